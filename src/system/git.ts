import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { groupBy } from '../model/collections';
import type { Disk } from '../model/disk';
import { UsageError } from '../model/errors';
import { relativePath } from './disk';
import { displayPath } from './terminal';

/** With more files than this, one status of the whole repository is quicker, and fits on a command line. */
const MAX_NAMED_FILES = 50;

function changedIn(root: string, files: string[]): string[] {
  // A git hook sets these for its own repository, which need not be this one.
  const env = {
    ...process.env,
    GIT_DIR: undefined,
    GIT_WORK_TREE: undefined,
    GIT_INDEX_FILE: undefined,
  };
  const named =
    files.length <= MAX_NAMED_FILES ? files.map((file) => relativePath(root, file)) : [];
  const status = [
    'status',
    '--porcelain',
    '-z',
    '--no-renames',
    '--untracked-files=all',
    '--ignore-submodules',
  ];
  const args = [
    '--no-optional-locks',
    '--literal-pathspecs',
    '-c',
    'core.fsmonitor=false',
    ...status,
    '--',
    ...named,
  ];
  const result = spawnSync('git', args, {
    cwd: root,
    env: { ...env, LC_ALL: 'C' },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (/not a git repository/.test(result.stderr ?? '')) return [];
  if (result.status !== 0) {
    const cause = result.error ? 'git is not installed' : result.stderr.split('\n')[0];
    throw new UsageError(
      `cannot tell whether ${displayPath(root)} has uncommitted changes (${cause}); --force converts anyway`,
    );
  }
  const changed = new Set(result.stdout.split('\0').map((entry) => join(root, entry.slice(3))));
  return files.filter((file) => changed.has(file));
}

/** The files that git could not give back: modified, staged or untracked in their own repository. */
export function uncommitted(files: string[], disk: Disk): string[] {
  const byRepository = groupBy(files, (file) => disk.nearest('.git', dirname(file)));
  return [...byRepository].flatMap(([git, members]) =>
    git ? changedIn(dirname(git), members) : [],
  );
}
