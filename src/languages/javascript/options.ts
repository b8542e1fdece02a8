import {
  DIALECT_NAMES,
  EQUALITY_MODES,
  MEANING_GROUP,
  OUTPUT_GROUP,
  runnerOption,
  type OptionTable,
} from '../../model/options';

export const OPTIONS: OptionTable = {
  dialect: {
    description: 'The vocabulary to convert.',
    value: DIALECT_NAMES,
    flag: { syntax: '--dialect <name>', help: 'the vocabulary to convert', group: MEANING_GROUP },
  },
  assume: {
    description:
      'What your helpers mean: another name, a template, or templates told apart by argument count.',
    value: 'meanings',
    flag: {
      syntax: '--assume <name=meaning>',
      help: "state a helper's meaning, as another name or a template (repeatable)",
      group: MEANING_GROUP,
    },
  },
  equality: {
    description:
      'Write value equality as === where provable (auto), always (strict) or never (deep).',
    value: EQUALITY_MODES,
    flag: {
      syntax: '--equality <mode>',
      help: 'write value equality as === always (strict), never (deep), or where provable (auto)',
      group: MEANING_GROUP,
    },
  },
  harden: {
    description:
      'Also convert helpers that count or log a failure, so that the first failure stops the test.',
    value: 'flag',
    flag: {
      syntax: '--harden',
      help: 'also convert helpers that count or log a failure instead of throwing',
      group: MEANING_GROUP,
    },
  },
  types: {
    description: 'Ask the TypeScript checker.',
    value: 'flag',
    flag: {
      syntax: '--types',
      help: 'ask the TypeScript checker, for plainer output',
      group: MEANING_GROUP,
    },
  },
  assertModule: {
    description: 'The module that assert comes from, or "none" for a global.',
    value: 'text',
    flag: {
      syntax: '--assert-module <spec>',
      help: 'where assert comes from, or "none" (default: chosen for each file)',
      group: OUTPUT_GROUP,
    },
  },
  assertName: {
    description: 'What assert is called.',
    value: 'text',
    pattern: '^[A-Za-z_$][\\w$]*$',
    flag: {
      syntax: '--assert-name <name>',
      help: 'what assert is called (default: assert)',
      group: OUTPUT_GROUP,
    },
  },
  helpersFrom: {
    description: 'Import predicates from this module instead of adding them to each file.',
    value: 'text',
    flag: {
      syntax: '--helpers-from <spec>',
      help: 'import predicates from this module instead of adding them',
      group: OUTPUT_GROUP,
    },
  },
  runner: runnerOption(['node', 'vitest', 'mocha']),
};
