// Every key of the config. The checks, schema.json and the flags are made from this table.
import { LANGUAGES } from '../languages';
import { FORMATS, type OptionSpec, type OptionTable } from '../model/options';

const RUN_KEYS: OptionTable = {
  diff: {
    description: 'Print a patch and write nothing.',
    value: 'flag',
    flag: { syntax: '--diff', help: 'print a patch and write nothing' },
  },
  check: {
    description: 'Write nothing, and exit 1 while a legacy call remains.',
    value: 'flag',
    flag: { syntax: '--check', help: 'write nothing, and exit 1 while a legacy call remains' },
  },
  format: {
    description: 'How to report.',
    value: FORMATS,
    flag: { syntax: '--format <name>', help: 'how to report' },
  },
  baseline: {
    description: 'The file of known calls that --check allows.',
    value: 'text',
    flag: {
      syntax: '--baseline <file>',
      help: 'with --check, allow the calls recorded in this file',
    },
  },
  force: {
    description: 'Also overwrite files that git could not give back.',
    value: 'flag',
    flag: { syntax: '--force', help: 'also overwrite files that git could not give back' },
  },
  ignore: {
    description: "The same as exclude, under the flag's name.",
    value: 'list',
    flag: { syntax: '--ignore <glob>', help: 'skip these files (repeatable)' },
  },
  verbose: {
    description: 'List every call.',
    value: 'flag',
    flag: { syntax: '-v, --verbose', help: 'list every call' },
  },
  include: { description: 'Take only files that match one of these globs.', value: 'list' },
  exclude: { description: 'Skip files that match one of these globs.', value: 'list' },
  setup: {
    description: 'Files that define global helpers. They are asked before any other.',
    value: 'list',
  },
};

function languageKeys(): OptionTable {
  const table: Record<string, OptionSpec> = {};
  for (const [key, spec] of LANGUAGES.flatMap(({ options }) => Object.entries(options))) {
    const known = table[key] ?? spec;
    table[key] =
      typeof known.value === 'string' || typeof spec.value === 'string'
        ? known
        : { ...known, value: [...new Set([...known.value, ...spec.value])] };
  }
  return table;
}

export const LANGUAGE_KEYS = languageKeys();
export const CONFIG_KEYS: OptionTable = { ...RUN_KEYS, ...LANGUAGE_KEYS };
