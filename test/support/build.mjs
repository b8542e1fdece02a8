// Tests of the command and the package exercise the build, as users do, so a stale one is replaced first.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const cli = join(root, 'dist/src/shells/cli/main.js');

const LOCK = join(root, '.building');
const ABANDONED_MS = 180_000;
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isStale() {
  const sources = ['src', 'transforms'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true })
      .filter((name) => /(?<!\.generated)\.m?ts$/.test(name))
      .map((name) => join(root, folder, name)),
  );
  return Math.max(...sources.map(changedAt)) > changedAt(cli);
}

/** Test files run side by side, and only one of them may build. */
function lock() {
  for (;;) {
    try {
      return mkdirSync(LOCK);
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
      const since = changedAt(LOCK);
      if (since && Date.now() - since > ABANDONED_MS)
        rmSync(LOCK, { recursive: true, force: true });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    }
  }
}

let isBuilt = false;

export function needBuild() {
  if (isBuilt) return;
  lock();
  try {
    if (isStale())
      execFileSync(process.execPath, [join(root, 'scripts/build.mjs')], { stdio: 'inherit' });
    isBuilt = true;
  } finally {
    rmSync(LOCK, { recursive: true, force: true });
  }
}
