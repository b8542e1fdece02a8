import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { languageNames } from '../../languages';
import { MEANING_GROUP, OUTPUT_GROUP, type Settings } from '../../model/options';
import { parseAssumptions } from '../../run/config';
import { CONFIG_KEYS } from '../../run/config-keys';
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
  nose2assert --dialect wpt --assert-module none 'tests/**/*.any.*'

Exit status: 0 finished, 1 --check found calls, 2 bad usage or a file failed.`;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function parseLines(value: string): [number, number] {
  const [, first, last = first] = /^(\d+)(?::(\d+))?$/.exec(value) ?? [];
  if (!(Number(first) >= 1 && Number(first) <= Number(last)))
    throw new InvalidArgumentError('Give FIRST:LAST, counted from 1.');
  return [Number(first), Number(last)];
}

function addSettings(command: Command, group: string | undefined): void {
  if (group) command.optionsGroup(group);
  for (const { flag, value } of Object.values(CONFIG_KEYS)) {
    if (!flag || flag.group !== group) continue;
    const option = new Option(flag.syntax, flag.help);
    if (typeof value !== 'string') option.choices(value);
    if (value === 'list' || value === 'meanings') option.argParser(collect);
    command.addOption(option);
  }
}

export function createCommand(): Command {
  const command = new Command('nose2assert')
    .description(
      `Turn nose-style assertion calls in ${languageNames('and')} tests into raw asserts.`,
    )
    .argument('[paths...]', 'files, folders or globs (default: the current folder)');
  addSettings(command, undefined);
  command
    .option('--update-baseline', 'record the current calls in the baseline file')
    .option('--config <file>', 'use this config instead of the nearest one');
  addSettings(command, MEANING_GROUP);
  addSettings(command, OUTPUT_GROUP);
  return (
    command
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
