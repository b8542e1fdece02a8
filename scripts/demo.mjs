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

const node = process.execPath;
const hasPython = spawnSync('python3', ['--version']).status === 0;

for (const [title, [command, ...args], stderr] of [
  ['nose2assert --diff', [node, cli, '--diff'], 'ignore'],
  ['nose2assert', [node, cli], 'inherit'],
  ['node --test', [node, '--test', '--test-reporter=spec'], 'inherit'],
  ...(hasPython ? [['python3 -m unittest', ['python3', '-m', 'unittest'], 'inherit']] : []),
]) {
  console.log(`\n$ ${title}`);
  if (spawnSync(command, args, { cwd, stdio: ['ignore', 'inherit', stderr] }).status !== 0)
    process.exitCode = 1;
}
rmSync(cwd, { recursive: true });
