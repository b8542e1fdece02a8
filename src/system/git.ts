import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { groupBy } from '../model/collections';
import type { Disk } from '../model/disk';
import { UsageError } from '../model/errors';
import { relativePath } from './disk';
import { displayPath } from './terminal';

/** With more files than this, asking of the whole repository is quicker, and fits on a command line. */
const MAX_NAMED_FILES = 50;
const ALWAYS = ['--no-optional-locks', '--literal-pathspecs', '-c', 'core.fsmonitor=false'];

/** Why git could not give a file back. */
export type Risk = 'uncommitted' | 'ignored';

class GitError extends Error {}

function git(root: string, command: string, paths: string[] = []): string {
  // A git hook sets these for its own repository, which need not be this one.
  const unset = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const result = spawnSync('git', [...ALWAYS, ...command.split(' '), '--', ...paths], {
    cwd: root,
    env: { ...process.env, ...unset, LC_ALL: 'C' },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (result.status === 0) return result.stdout;
  throw new GitError(result.error ? 'git is not installed' : result.stderr.split('\n')[0]);
}

const entriesOf = (output: string): string[] => output.split('\0').slice(0, -1);

/** Git on macOS composes accents that the disk hands out in pieces. */
const keyOf = (name: string): string => name.normalize();

function risksIn(root: string, files: string[]): [string, Risk][] {
  const names = files.map((file) => relativePath(root, file));
  const named = files.length <= MAX_NAMED_FILES ? names : [];
  const status = 'status --porcelain -z --no-renames --untracked-files=all --ignore-submodules';
  const changed = new Set(entriesOf(git(root, status, named)).map((line) => keyOf(line.slice(3))));
  const index = new Map(
    entriesOf(git(root, 'ls-files --stage -v -z', named)).map((line) => {
      const [, tag, blob, name] = /^(\S+) \d+ (\w+) \d\t(.*)$/s.exec(line)!;
      return [keyOf(name!), { tag, blob }];
    }),
  );
  return names.flatMap((name, position): [string, Risk][] => {
    const entry = index.get(keyOf(name));
    // The status is blind to a file marked skip-worktree or assume-unchanged.
    const hidesEdits = (): boolean =>
      entry?.tag !== 'H' && git(root, 'hash-object', [name]).trim() !== entry?.blob;
    if (changed.has(keyOf(name)) || (entry && hidesEdits()))
      return [[files[position]!, 'uncommitted']];
    return entry ? [] : [[files[position]!, 'ignored']];
  });
}

/** The files whose bytes their own repository does not hold. Outside git there are none. */
export function unrecoverable(files: string[], disk: Disk): Map<string, Risk> {
  const byRepository = groupBy(files, (file) => disk.nearest('.git', dirname(file)));
  return new Map(
    [...byRepository].flatMap(([marker, members]) => {
      try {
        return marker ? risksIn(dirname(marker), members) : [];
      } catch (error) {
        if (!(error instanceof GitError)) throw error;
        if (error.message.includes('not a git repository')) return [];
        throw new UsageError(
          `cannot tell whether ${displayPath(dirname(marker!))} has uncommitted changes (${error.message}); --force converts anyway`,
        );
      }
    }),
  );
}

/** Untracked files and folders that git ignores by any rule, also those that no .gitignore shows. */
export function ignoredIn(root: string): string[] {
  try {
    const listed = git(root, 'ls-files --others --ignored --exclude-standard --directory -z');
    return entriesOf(listed).map((name) => join(root, name.replace(/\/$/, '')));
  } catch (error) {
    if (error instanceof GitError) return [];
    throw error;
  }
}
