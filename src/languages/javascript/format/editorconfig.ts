import { dirname, join } from 'node:path';
import { cached } from '../../../model/collections';
import type { Disk } from '../../../model/disk';
import { relativePath } from '../../../system/disk';
import { readLines } from './config-data';
import { matchesFile } from './patterns';
import { validRules, type Rules } from './settings';

type Properties = Record<string, string | undefined>;

interface Section {
  folder: string;
  glob: string;
  properties: Properties;
}

function rulesOf(properties: Properties): Partial<Rules> {
  const { indent_style: style, indent_size: size, tab_width: tab } = properties;
  const useTabs = style === 'tab' || (style === 'space' ? false : size === 'tab' || undefined);
  const { max_line_length: length, quote_type: quote } = properties;
  return validRules({
    useTabs,
    tabWidth: Number(style === 'space' && size !== 'tab' ? (size ?? tab) : (tab ?? size)),
    printWidth: length === 'off' ? Infinity : Number(length),
    singleQuote: quote === 'single' || (quote === 'double' ? false : undefined),
  });
}

export class EditorConfigs {
  private readonly sections = new Map<string, Section[]>();

  constructor(private readonly disk: Disk) {}

  rulesFor(file: string): Partial<Rules> {
    const properties: Properties = {};
    for (const section of this.sectionsAt(dirname(file))) {
      // Here `**` may stand inside a name.
      const glob = section.glob.replace(/\*\*(?=[^/])/g, '**/*');
      if (matchesFile(glob, relativePath(section.folder, file)))
        Object.assign(properties, section.properties);
    }
    return rulesOf(properties);
  }

  /** From the outermost file to the nearest. */
  private sectionsAt(folder: string): Section[] {
    return cached(this.sections, folder, () => {
      const preamble: Properties = {};
      const own: Section[] = [];
      for (const line of readLines(this.disk, join(folder, '.editorconfig')) ?? []) {
        const glob = /^\s*\[(.+)\]\s*(?:[#;].*)?$/.exec(line)?.[1];
        const [, key, value] = /^\s*(\w+)\s*=\s*([^\s#;]+)/.exec(line.toLowerCase()) ?? [];
        if (glob) own.push({ folder, glob, properties: {} });
        else if (key) (own.at(-1)?.properties ?? preamble)[key] = value;
      }
      const isRoot = preamble.root === 'true' || isProjectRoot(this.disk, folder);
      return isRoot ? own : [...this.sectionsAt(dirname(folder)), ...own];
    });
  }
}

/** No config above a repository speaks for the files in it. */
export const isProjectRoot = (disk: Disk, folder: string): boolean =>
  dirname(folder) === folder || ['.git', '.hg'].some((name) => disk.stat(join(folder, name)));
