import { CommanderError } from 'commander';
import { SourceError, UsageError, messageOf } from '../../model/errors';
import { EXIT } from '../../report/print';
import { displayPath, printable } from '../../system/terminal';
import { parseArguments, type Invocation } from './arguments';
import { runOnPaths } from './run';

/* eslint-disable @typescript-eslint/no-require-imports -- most runs need neither */
const loadFilter = (): typeof import('./filter') => require('./filter');
const loadServer = (): typeof import('../lsp/server') => require('../lsp/server');
/* eslint-enable @typescript-eslint/no-require-imports */

async function readInvocation(argv: string[]): Promise<Invocation> {
  try {
    return parseArguments(argv);
  } catch (error) {
    // Even a mistyped flag must not cost the editor its buffer.
    const isFilter = argv.some((argument) => argument.startsWith('--stdin-filename'));
    if (isFilter && (error as CommanderError).exitCode !== 0) await loadFilter().echoInput();
    throw error;
  }
}

async function main(argv: string[]): Promise<number | undefined> {
  const invocation = await readInvocation(argv);
  const { lsp, stdinFilename, lines, flags, configPath } = invocation;
  if (lsp) return void loadServer().startServer({ flags, configPath });
  if (stdinFilename !== undefined) return loadFilter().runFilter(stdinFilename, invocation);
  if (lines) throw new UsageError('--lines needs --stdin-filename');
  return runOnPaths(invocation);
}

function complain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.trouble;
  const text =
    error instanceof SourceError
      ? `${displayPath(error.file)}: ${error.problem}`
      : messageOf(error);
  process.stderr.write(`error: ${printable(text)}\n`);
  return EXIT.trouble;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // `nose2assert --diff | head` closes the pipe on purpose.
  if (error.code !== 'EPIPE')
    process.exit(complain(new Error(`cannot write the output: ${error.message}`)));
});

void main(process.argv.slice(2))
  .catch(complain)
  .then((status) => {
    process.exitCode = status;
  });
