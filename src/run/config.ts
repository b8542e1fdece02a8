// nose2assert.config.json. schema.json describes the same keys for editors, and a test keeps the two in step.
import { dirname, resolve } from 'node:path';
import { SourceError, UsageError, messageOf } from '../model/errors';
import { DIALECT_NAMES, EQUALITY_MODES, type Options } from '../model/types';
import { vocabularyOf } from '../languages/javascript/resolve/vocabulary';
import { relativePath, type Disk } from '../system/disk';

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

interface Check {
  expected: string;
  accepts(value: unknown): boolean;
}

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isTextList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const text: Check = { expected: 'a string', accepts: isText };
const flag: Check = { expected: 'true or false', accepts: (value) => typeof value === 'boolean' };
const list: Check = { expected: 'a list of strings', accepts: isTextList };
const oneOf = (choices: readonly string[]): Check => ({
  expected: `one of ${choices.join(', ')}`,
  accepts: (value) => choices.includes(value as string),
});

export const CONFIG_KEYS: Record<keyof Config | '$schema', Check> = {
  $schema: text,
  dialect: oneOf(DIALECT_NAMES),
  equality: oneOf(EQUALITY_MODES),
  assume: { expected: 'an object', accepts: isRecord },
  assertModule: text,
  assertName: text,
  helpersFrom: text,
  types: flag,
  include: list,
  exclude: list,
  ignore: list,
  setup: list,
  check: flag,
  diff: flag,
  force: flag,
  verbose: flag,
  format: oneOf(FORMATS),
  baseline: text,
};

export function optionsOf({
  dialect,
  equality,
  assume,
  assertModule,
  assertName,
  helpersFrom,
}: Settings): Options {
  return { dialect, equality, assume, assertModule, assertName, helpersFrom };
}

/** Flags win over the config, name by name. */
export function merged(config: Config, flags: Settings): Config {
  const given = Object.fromEntries(
    Object.entries(flags).filter(([, value]) => value !== undefined),
  );
  return {
    ...config,
    ...given,
    ignore: config.ignore,
    assume: { ...config.assume, ...flags.assume },
  };
}

/** `--assume NAME=MEANING`, any number of times. */
export function parseAssumptions(pairs: readonly string[]): Record<string, string | string[]> {
  const assume = new Map<string, string[]>();
  for (const pair of pairs) {
    const [, name, meaning] = /^\s*([^=\s]+)\s*=(?!>)(.+)$/s.exec(pair) ?? [];
    if (!name) throw new UsageError(`--assume takes NAME=OTHER or NAME=TEMPLATE, not "${pair}"`);
    assume.set(name, [...(assume.get(name) ?? []), meaning!]);
  }
  return Object.fromEntries(assume);
}

export function checkSettings(data: unknown): Config {
  if (!isRecord(data)) throw new UsageError('must hold an object');
  for (const [key, value] of Object.entries(data)) {
    if (!Object.hasOwn(CONFIG_KEYS, key))
      throw new UsageError(
        `unknown key "${key}"; the keys are ${Object.keys(CONFIG_KEYS).slice(1).join(', ')}`,
      );
    const { accepts, expected } = CONFIG_KEYS[key as keyof Config];
    if (value !== undefined && !accepts(value))
      throw new UsageError(`"${key}" must be ${expected}, not ${JSON.stringify(value)}`);
  }
  for (const [name, meaning] of Object.entries(data.assume ?? {})) {
    const isValid = isText(meaning) || (isTextList(meaning) && (meaning as string[]).length > 0);
    if (!isValid)
      throw new UsageError(`assume "${name}" must be a name, a template or a list of templates`);
  }
  return data as Config;
}

/** Reads a JSON file that the user wrote or keeps, and names it in any complaint. */
export function readJsonFile<Content>(
  disk: Disk,
  path: string,
  interpret: (data: unknown) => Content,
): Content {
  try {
    const content = disk.readText(path);
    if (content === undefined) throw new UsageError('no such file');
    return interpret(JSON.parse(content.replace(/^\ufeff/, '')));
  } catch (error) {
    const problem =
      error instanceof SourceError
        ? error.problem
        : error instanceof SyntaxError
          ? `not valid JSON: ${error.message}`
          : messageOf(error);
    throw new UsageError(`${relativePath(process.cwd(), path)}: ${problem}`);
  }
}

export function readConfig(disk: Disk, path: string, flags: Settings): Config {
  return readJsonFile(disk, path, (data) => {
    const config = checkSettings(data);
    // The config's own chains may end in a name that a flag defines.
    vocabularyOf(optionsOf(merged(config, { assume: flags.assume })));
    const absolute = (file: string): string => resolve(dirname(path), file);
    const missing = config.setup?.find((file) => !disk.stat(absolute(file))?.isFile());
    if (missing) throw new UsageError(`"setup" names ${missing}, which is no file`);
    return {
      ...config,
      setup: config.setup?.map(absolute),
      baseline: config.baseline && absolute(config.baseline),
    };
  });
}
