// The line length that a project's formatter or linter is set to.
import { dirname, join } from 'node:path';
import { cached } from '../../../model/collections';
import type { Disk } from '../../../model/disk';
import type { ProjectView } from '../../../model/language';
import type { Style } from '../render/layout';

type Table = Record<string, unknown>;

const FORMATTER_LINE_LENGTH = 88;
const UNSTATED: Style = { isFormatted: false };

export const STYLE_FILES = [
  'pyproject.toml',
  'ruff.toml',
  '.ruff.toml',
  'setup.cfg',
  'tox.ini',
  '.flake8',
  '.pre-commit-config.yaml',
];

// eslint-disable-next-line @typescript-eslint/no-require-imports
const toml = (): { parse(text: string): Table } => require('smol-toml');

/** A file that we only consult says nothing when it does not parse. */
function tableOf(text: string | undefined): Table | undefined {
  try {
    return text === undefined ? undefined : toml().parse(text.replace(/^\ufeff/, ''));
  } catch {
    return undefined;
  }
}

function statedIn(disk: Disk, folder: string): Style | undefined {
  const read = (name: string): string | undefined => disk.readText(join(folder, name));
  const project = read('pyproject.toml');
  const tools = (/black|ruff/.test(project ?? '') && tableOf(project)?.tool) as Table | undefined;
  const formatters = [
    tools?.black,
    tableOf(read('.ruff.toml') ?? read('ruff.toml')),
    tools?.ruff,
  ].filter(Boolean) as Table[];
  if (
    formatters.length ||
    /id: (black|ruff-format)\b/.test(read('.pre-commit-config.yaml') ?? '')
  ) {
    const stated = formatters.map((one) => Number(one['line-length'] ?? one.line_length));
    return { isFormatted: true, lineLength: stated.find(Boolean) ?? FORMATTER_LINE_LENGTH };
  }
  const linters = ['setup.cfg', 'tox.ini', '.flake8'].map(read).join('\n');
  const stated = /^max[-_]line[-_]length\s*[=:]\s*(\d+)/m.exec(linters)?.[1];
  return stated ? { isFormatted: false, lineLength: Number(stated) } : undefined;
}

const styles = new WeakMap<ProjectView, Map<string, Style>>();

/** As the nearest folder that says anything has it, up to the top of the repository. */
export function styleOf(project: ProjectView | undefined, path: string): Style {
  if (!project) return UNSTATED;
  const { disk } = project;
  const folder = dirname(path);
  const known = cached(styles, project, () => new Map<string, Style>());
  return cached(known, folder, () => {
    const isTop = dirname(folder) === folder || disk.stat(join(folder, '.git'));
    return statedIn(disk, folder) ?? (isTop ? UNSTATED : styleOf(project, folder));
  });
}
