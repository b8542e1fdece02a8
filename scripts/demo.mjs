// Converts a copy of the demo suite, shows the change, and runs the converted tests.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const cli = fromRoot('dist/src/shells/cli/main.js');
const cwd = mkdtempSync(join(tmpdir(), 'nose2assert-demo-'));
cpSync(fromRoot('fixtures/demo'), cwd, { recursive: true });

for (const [title, args, stderr] of [
  ['nose2assert --diff', [cli, '--diff'], 'ignore'],
  ['nose2assert', [cli], 'inherit'],
  ['node --test', ['--test', '--test-reporter=spec'], 'inherit'],
]) {
  console.log(`\n$ ${title}`);
  if (spawnSync(process.execPath, args, { cwd, stdio: ['ignore', 'inherit', stderr] }).status !== 0)
    process.exitCode = 1;
}
rmSync(cwd, { recursive: true });
