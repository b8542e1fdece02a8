export const DIALECT_NAMES = ['nose', 'wpt', 'deno', 'unittest', 'node', 'chai'] as const;
export type DialectName = (typeof DIALECT_NAMES)[number];

export const EQUALITY_MODES = ['auto', 'strict', 'deep'] as const;
export type EqualityMode = (typeof EQUALITY_MODES)[number];

export const RUNNERS = ['pytest', 'node', 'vitest', 'mocha'] as const;
export type Runner = (typeof RUNNERS)[number];

export interface Options {
  dialect?: DialectName;
  equality?: EqualityMode;
  /** Helper name to another name, a template, or templates told apart by argument count. */
  assume?: Record<string, string | string[]>;
  /** The module that `assert` comes from, or `none` for a global. */
  assertModule?: string;
  assertName?: string;
  /** Import predicates from this module instead of adding them to the file. */
  helpersFrom?: string;
  /** Also convert helpers that count or log a failure instead of throwing. */
  harden?: boolean;
  /** Also move the suite's structure to this runner. */
  runner?: Runner;
}

export const CONFIG_NAME = 'nose2assert.config.json';

export const FORMATS = ['text', 'json', 'sarif', 'github'] as const;
export type Format = (typeof FORMATS)[number];

/** What both a flag and the config can say. */
export interface Settings extends Options {
  types?: boolean;
  check?: boolean;
  diff?: boolean;
  force?: boolean;
  verbose?: boolean;
  format?: Format;
  baseline?: string;
  ignore?: string[];
}

export interface Config extends Settings {
  include?: string[];
  exclude?: string[];
  setup?: string[];
}

/** One key of the config. Its check, its entry in schema.json and its flag are all made from this. */
export interface OptionSpec {
  description: string;
  /** A kind of value, or the choices. */
  value: 'flag' | 'text' | 'list' | 'meanings' | readonly string[];
  /** For editors; the language's own check words the complaint. */
  pattern?: string;
  flag?: { syntax: string; help: string; group?: string };
}

export type OptionTable = Readonly<Record<string, OptionSpec>>;

export const MEANING_GROUP = 'What calls mean:';
export const OUTPUT_GROUP = 'What is written:';

/** `--runner`, with the choices that one language adds. */
export const runnerOption = (choices: readonly Runner[]): OptionSpec => ({
  description: "Also move the suite's structure to this test runner.",
  value: choices,
  flag: {
    syntax: '--runner <name>',
    help: "also move the suite's structure to this runner",
    group: OUTPUT_GROUP,
  },
});
