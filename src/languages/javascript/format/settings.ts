// What a formatter is told, in Prettier's words. The other formatters' configs are translated to them.

export type Formatter = 'prettier' | 'deno' | 'biome';

export interface Rules {
  printWidth: number;
  tabWidth: number;
  useTabs: boolean;
  singleQuote: boolean;
  semi: boolean;
  trailingComma: 'all' | 'es5' | 'none';
  bracketSpacing: boolean;
  arrowParens: 'always' | 'avoid';
  quoteProps: 'as-needed' | 'consistent' | 'preserve';
  objectWrap: 'preserve' | 'collapse';
  experimentalOperatorPosition: 'start' | 'end';
  experimentalTernaries: boolean;
  jsxSingleQuote: boolean;
  bracketSameLine: boolean;
  singleAttributePerLine: boolean;
}

export const DEFAULT_RULES: Rules = {
  printWidth: 80,
  tabWidth: 2,
  useTabs: false,
  singleQuote: false,
  semi: true,
  trailingComma: 'all',
  bracketSpacing: true,
  arrowParens: 'always',
  quoteProps: 'as-needed',
  objectWrap: 'preserve',
  experimentalOperatorPosition: 'end',
  experimentalTernaries: false,
  jsxSingleQuote: false,
  bracketSameLine: false,
  singleAttributePerLine: false,
};

export interface Settings extends Rules {
  formatter: Formatter;
  /** Options of `deno fmt` that Prettier has no word for, in dprint's. */
  dprint?: Record<string, unknown>;
}

/** What the project says about one file. */
export interface Configured {
  formatter: Formatter;
  /** What holds where the config is silent, if not `DEFAULT_RULES`. */
  defaults?: Partial<Rules>;
  stated: Partial<Rules>;
  /** Some of the config could not be read, so the file's own style comes before the defaults. */
  isPartial?: boolean;
  /** The config says nothing of formatting, so the project may not use this formatter at all. */
  isTacit?: boolean;
  /** Only a file with this pragma is formatted. */
  requiresPragma?: boolean;
  dprint?: Record<string, unknown>;
}

/** A formatter's config in one folder. Answers nothing for a file that it leaves out. */
export type FormatterConfig = (file: string) => Configured | undefined;

const CHOICES: Partial<Record<keyof Rules, readonly unknown[]>> = {
  trailingComma: ['all', 'es5', 'none'],
  arrowParens: ['always', 'avoid'],
  quoteProps: ['as-needed', 'consistent', 'preserve'],
  objectWrap: ['preserve', 'collapse'],
  experimentalOperatorPosition: ['start', 'end'],
};
const MAX_TAB_WIDTH = 32;

function isValid(key: keyof Rules, value: unknown): boolean {
  if (key === 'printWidth') return Number(value) >= 1 && typeof value === 'number';
  if (key === 'tabWidth')
    return Number.isInteger(value) && Number(value) >= 1 && Number(value) <= MAX_TAB_WIDTH;
  return CHOICES[key]?.includes(value) ?? typeof value === 'boolean';
}

/** The entries that are rules and have a value that the rule allows. */
export const validRules = (options: Record<string, unknown>): Partial<Rules> =>
  Object.fromEntries(
    (Object.keys(DEFAULT_RULES) as (keyof Rules)[])
      .filter((key) => isValid(key, options[key]))
      .map((key) => [key, options[key]]),
  );

export const indentUnit = ({ useTabs, tabWidth }: Rules): string =>
  useTabs ? '\t' : ' '.repeat(tabWidth);

/** The columns that leading white space takes. */
export function indentWidth(indent: string, { tabWidth }: Rules): number {
  let width = 0;
  for (let index = 0; index < indent.length; index++)
    width += indent[index] === '\t' ? tabWidth : 1;
  return width;
}
