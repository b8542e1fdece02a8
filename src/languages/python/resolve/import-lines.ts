// Imports as a pattern finds them, to decide which files are worth parsing. It may find too many.

export interface ImportLine {
  module: string;
  /** After `from … import`, with `*`. A plain `import` has none. */
  names?: string[];
  isIndented?: boolean;
}

/** It starts with the keyword and looks back from there, since a search for a word is fast. */
const IMPORT =
  /import\b(?<=((?:^|[;:])[ \t\f\ufeff]*)(?:from[ \t]*([.\w]+)[ \t\\\r\n]*)?import)[ \t]*(\([^)]*|(?:\\\r?\n|[^\r\n;])*)/gm;

const FIRST_WORD = /(?<=(?:^|,)[^\w.*,]*)[\w.*]+/g;

export function importLinesOf(text: string): ImportLine[] {
  const lines: ImportLine[] = [];
  for (const [, before, module, list] of text.matchAll(IMPORT)) {
    const names = list!.replace(/#.*/g, '').match(FIRST_WORD) ?? [];
    const isIndented = before !== '';
    if (module) lines.push({ module, names, isIndented });
    else for (const name of names) lines.push({ module: name, isIndented });
  }
  return lines;
}

export const submodule = (module: string, name: string): string =>
  module.endsWith('.') ? module + name : `${module}.${name}`;

export const mentions = (text: string, name: string): boolean =>
  text.includes(name) && new RegExp(`(?<!\\w)${name}(?!\\w)`).test(text);
