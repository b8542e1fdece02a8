// nose2assert.config.json, and the flags over it.
import { dirname, resolve } from 'node:path';
import { LANGUAGES } from '../languages';
import type { Disk } from '../model/disk';
import { SourceError, UsageError, messageOf } from '../model/errors';
import type { Config, Options, Settings } from '../model/options';
import { relativePath } from '../system/disk';
import { parseJsonc } from '../system/json';
import { LANGUAGE_KEYS } from './config-keys';
import { checkSettings } from './config-schema';

/** The part of the settings that languages read. Throws a UsageError if one of them objects. */
export function checkedOptionsOf(settings: Settings): Options {
  const options = Object.fromEntries(
    Object.entries(settings).filter(([key]) => Object.hasOwn(LANGUAGE_KEYS, key)),
  );
  for (const language of LANGUAGES) language.checkOptions(options);
  return options;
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

/** Reads a JSON file that the user wrote or keeps, and names it in any complaint. */
export function readJsonFile<Content>(
  disk: Disk,
  path: string,
  interpret: (data: unknown) => Content,
): Content {
  try {
    const content = disk.readText(path);
    if (content === undefined) throw new UsageError('no such file');
    return interpret(parseJsonc(content));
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
    checkedOptionsOf(merged(config, { assume: flags.assume }));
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
