import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { DIALECT_NAMES, EQUALITY_MODES } from '../../model/types';
import { FORMATS, parseAssumptions, type Settings } from '../../run/config';
import { packageVersion } from '../../system/package';
import { printable } from '../../system/terminal';

export interface Invocation {
  paths: string[];
  flags: Settings;
  configPath?: string;
  updateBaseline?: boolean;
  stdinFilename?: string;
  lines?: [number, number];
  lsp?: boolean;
}

type Parsed = Omit<Settings, 'assume'> &
  Omit<Invocation, 'paths' | 'flags' | 'configPath'> & { assume?: string[]; config?: string };

const EXAMPLES = `
Examples:
  nose2assert --diff test             show what would change
  nose2assert test                    convert in place
  nose2assert --check                 fail while legacy calls remain
  nose2assert --assume same=assert_equal
  nose2assert --assume 'check=(want, got, msg) => got === want'
  nose2assert --dialect wpt --assert-module none 'tests/**/*.any.js'

Exit status: 0 finished, 1 --check found calls, 2 bad usage or a file failed.`;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function parseLines(value: string): [number, number] {
  const [, first, last = first] = /^(\d+)(?::(\d+))?$/.exec(value) ?? [];
  if (!(Number(first) >= 1 && Number(first) <= Number(last)))
    throw new InvalidArgumentError('Give FIRST:LAST, counted from 1.');
  return [Number(first), Number(last)];
}

export function createCommand(): Command {
  return (
    new Command('nose2assert')
      .description('Turn nose-style assertion calls in JS and TS tests into raw asserts.')
      .argument('[paths...]', 'files, folders or globs (default: the current folder)')
      .option('--diff', 'print a patch and write nothing')
      .option('--check', 'write nothing, and exit 1 while a legacy call remains')
      .addOption(new Option('--format <name>', 'how to report').choices(FORMATS))
      .option('--baseline <file>', 'with --check, allow the calls counted in this file')
      .option('--update-baseline', 'write the current counts to the baseline file')
      .option('--force', 'also overwrite files with uncommitted changes')
      .option('--ignore <glob>', 'skip these files (repeatable)', collect)
      .option('--config <file>', 'use this config instead of the nearest one')
      .option('-v, --verbose', 'list every converted call')
      .optionsGroup('What calls mean:')
      .addOption(new Option('--dialect <name>', 'the vocabulary to convert').choices(DIALECT_NAMES))
      .option(
        '--assume <name=meaning>',
        "state a helper's meaning, as another name or a template (repeatable)",
        collect,
      )
      .addOption(
        new Option(
          '--equality <mode>',
          'write value equality as === always (strict), never (deep), or where provable (auto)',
        ).choices(EQUALITY_MODES),
      )
      .option('--types', 'ask the TypeScript checker, for plainer output')
      .optionsGroup('What is written:')
      .option('--assert-module <spec>', 'where assert comes from, or "none" (default: node:assert)')
      .option('--assert-name <name>', 'what assert is called (default: assert)')
      .option('--helpers-from <spec>', 'import predicates from this module instead of adding them')
      .optionsGroup('Editors:')
      .addOption(
        new Option(
          '--stdin-filename <name>',
          'convert stdin as this file, and print the code',
        ).conflicts(['diff', 'baseline', 'updateBaseline']),
      )
      .option(
        '--lines <first:last>',
        'with --stdin-filename, convert only calls that start on these lines',
        parseLines,
      )
      .option('--lsp', 'run the language server on stdio')
      // Language clients append these two of their own accord.
      .addOption(new Option('--stdio').hideHelp())
      .addOption(new Option('--clientProcessId <pid>').hideHelp())
      .optionsGroup('Options:')
      .version(packageVersion())
      .addHelpText('after', EXAMPLES)
      .showHelpAfterError('Run nose2assert --help for the options.')
      .configureOutput({
        outputError: (text, write) => write(text.split('\n').map(printable).join('\n')),
      })
      .exitOverride()
  );
}

/** Throws a CommanderError after it has printed help, the version or a complaint. */
export function parseArguments(argv: string[]): Invocation {
  const command = createCommand().parse(argv, { from: 'user' });
  const { config, updateBaseline, stdinFilename, lines, lsp, assume, baseline, ...rest } =
    command.opts<Parsed>();
  const flags: Settings = {
    ...rest,
    assume: assume && parseAssumptions(assume),
    baseline: baseline && resolve(baseline),
  };
  return {
    paths: command.args,
    flags,
    configPath: config && resolve(config),
    updateBaseline,
    stdinFilename,
    lines,
    lsp,
  };
}
