import { basename } from 'node:path';
import type { Runner } from '../../../model/options';
import { shellWord } from '../../../system/terminal';

/** A file whose tests now belong to a runner. */
export interface MovedNote {
  kind: 'moved';
  runner: Runner;
  needsGlobals: boolean;
  /** It ended the process itself. */
  hadExit: boolean;
  /** Files that run it by loading it. */
  loaders: string[];
}

const MAX_NAMED_FILES = 8;
/** What each runner finds when it is given no files. */
const COLLECTS: Partial<Record<Runner, RegExp>> = {
  node: /(?:(?:^|\/)test\/.*|(?:^|\/)test(?:-[^/]*)?|[._-]test)\.[mc]?js$/,
  mocha: /^test\/[^/]*\.[mc]?js$/,
  vitest: /\.(?:test|spec)\.[mc]?[jt]sx?$/,
};
/** Run by hand, a test had no time limit. */
const COMMANDS: Partial<Record<Runner, string>> = {
  node: 'node --test',
  mocha: 'npx mocha --timeout 0',
  vitest: 'npx vitest run --testTimeout=0',
};

const FORCE_EXIT: Partial<Record<Runner, string>> = { node: '--test-force-exit', mocha: '--exit' };

export function howToRun(
  moved: { file: string; note: MovedNote }[],
  list: (names: string[]) => string,
): string[] {
  if (!moved.length) return [];
  const { runner } = moved[0]!.note;
  const files = moved.map(({ file }) => file);
  const missed = files.filter((file) => !COLLECTS[runner]!.test(file));
  const globals = moved.some(({ note }) => note.needsGlobals) ? ' --globals' : '';
  const namesFiles = runner !== 'vitest' && files.length <= MAX_NAMED_FILES;
  const command = [COMMANDS[runner]! + globals, ...(namesFiles ? files.map(shellWord) : [])].join(
    ' ',
  );
  const remedy = runner === 'vitest' ? 'list them under test.include' : 'add them to the command';
  const loaders = [...new Set(moved.flatMap(({ note }) => note.loaders))].map((path) =>
    basename(path),
  );
  const forceExit = moved.some(({ note }) => note.hadExit) && FORCE_EXIT[runner];
  return [
    `Run the moved tests with: ${command}`,
    ...(forceExit
      ? [`  They no longer call process.exit. If the run does not end, add ${forceExit}.`]
      : []),
    ...(loaders.length
      ? [`  Delete what loads them, or they may run twice: ${list(loaders)}`]
      : []),
    ...(missed.length && !namesFiles
      ? [`  It does not find these by name, so ${remedy}: ${list(missed)}`]
      : []),
  ];
}
