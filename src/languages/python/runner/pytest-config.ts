// The pytest config that a project has already.
import { join } from 'node:path';
import type * as Toml from 'smol-toml' with { 'resolution-mode': 'import' };
import type { Disk } from '../../../model/disk';
import { SourceError } from '../../../model/errors';
import { iniSection } from './ini';

/** In pytest's order, with the section that makes each a config. */
const PLACES = [
  ['pytest.toml', 'pytest'],
  ['.pytest.toml', 'pytest'],
  ['pytest.ini', 'pytest'],
  ['.pytest.ini', 'pytest'],
  ['pyproject.toml', 'tool.pytest'],
  ['tox.ini', 'pytest'],
  ['setup.cfg', 'tool:pytest'],
] as const;

export interface PytestConfig {
  path: string;
  /** Lists are joined by line breaks. */
  values: ReadonlyMap<string, string>;
}

function tomlTable(path: string, text: string, name: string): Map<string, string> | undefined {
  if (!text.includes('pytest')) return undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { parse } = require('smol-toml') as typeof Toml;
  let table: Record<string, unknown> | undefined;
  try {
    table = parse(text.replace(/^\ufeff/, ''));
  } catch {
    throw new SourceError(path, 'is not valid TOML');
  }
  for (const key of name.split('.')) table = table?.[key] as typeof table;
  const entries = table && Object.entries(table.ini_options ?? table);
  return entries && new Map(entries.map(([key, value]) => [key, [value].flat().join('\n')]));
}

/** Throws a SourceError for a file that cannot be read. */
export function pytestConfigIn(disk: Disk, root: string): PytestConfig | undefined {
  for (const [name, section] of PLACES) {
    const path = join(root, name);
    const text = disk.readText(path);
    if (text === undefined) continue;
    const values = name.endsWith('.toml')
      ? tomlTable(path, text, section)
      : iniSection(text, section);
    if (!values && name === 'setup.cfg' && iniSection(text, 'pytest'))
      throw new SourceError(
        path,
        'has a [pytest] section, which pytest refuses unless it is named [tool:pytest]',
      );
    if (values || name.includes('pytest')) return { path, values: values ?? new Map() };
  }
  return undefined;
}
