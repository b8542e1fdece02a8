// Imports as a pattern finds them, to decide which files are worth parsing. It may find too many.

export interface ImportLine {
  module: string;
  /** After `from … import`, with `*`. A plain `import` has none. */
  names?: string[];
  isIndented?: boolean;
}

const IMPORT =
  /(?:^|[;:])[ \t\f\ufeff]*(?:from[ \t]*([.\w]+)[ \t\\\r\n]*import\b[ \t]*(\([^)]*|(?:\\\r?\n|[^\r\n;])*)|import[ \t]+((?:\\\r?\n|[^\r\n;])*))/gm;

const firstWords = (list: string): string[] =>
  list
    .replace(/#.*/g, '')
    .split(',')
    .flatMap((item) => /[\w.*]+/.exec(item)?.[0] ?? []);

export const importLinesOf = (text: string): ImportLine[] =>
  [...text.matchAll(IMPORT)].flatMap(([line, module, names, plain]) =>
    module
      ? { module, names: firstWords(names!), isIndented: !line.startsWith('from') }
      : firstWords(plain!).map((one) => ({ module: one, isIndented: !line.startsWith('import') })),
  );

export const submodule = (module: string, name: string): string =>
  module.endsWith('.') ? module + name : `${module}.${name}`;

export const mentions = (text: string, name: string): boolean =>
  text.includes(name) && new RegExp(`(?<!\\w)${name}(?!\\w)`).test(text);
