// Each fault here really happens to the built command.
import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { IMPORT, cli, scratch } from '../../support/product.mjs';

const OLD = 'ok_(a);\n';
const NEW = `${IMPORT}\nassert(a);\n`;

/** Runs the command with some code of ours called before each call of an fs function. */
function runWithHook(folder, method, code, args = []) {
  folder.write(
    '.hook',
    `const fs = require('fs'); const real = fs.${method}; let calls = 0;
    fs.${method} = (...args) => { calls++; ${code}; return real(...args); };`,
  );
  return folder.node(['-r', './.hook', cli, ...args]);
}

test('the mode and a symlink are kept', () => {
  const folder = scratch({ 'real/a.mjs': OLD });
  chmodSync(folder.path('real/a.mjs'), 0o751);
  symlinkSync('real/a.mjs', folder.path('link.mjs'));
  folder.run(['link.mjs']);
  expect(folder.read('real/a.mjs')).toBe(NEW);
  expect(statSync(folder.path('real/a.mjs')).mode & 0o777).toBe(0o751);
  expect(lstatSync(folder.path('link.mjs')).isSymbolicLink()).toBe(true);
});

test('a read-only file is reported and kept', () => {
  const folder = scratch({ 'a.mjs': OLD, 'b.mjs': OLD });
  chmodSync(folder.path('a.mjs'), 0o444);
  expect(folder.run()).toMatchObject({
    status: 2,
    stderr: 'error: a.mjs: is read-only\n',
    stdout: expect.stringContaining('Converted 1 call'),
  });
  expect([folder.read('a.mjs'), folder.read('b.mjs')]).toEqual([OLD, NEW]);
});

test('a write that runs out of room leaves the old file and no litter', () => {
  const big = OLD + '// filler\n'.repeat(2000);
  const folder = scratch({ 'a.mjs': big, 'b.mjs': OLD });
  // A size limit makes the kernel fail the write half way, as a full disk does, and needs no privileges.
  const result = folder.spawn('sh', [
    '-c',
    'trap "" XFSZ; ulimit -f 4; exec "$0" "$1"',
    process.execPath,
    cli,
  ]);
  expect(result).toMatchObject({
    status: 2,
    stderr: 'error: a.mjs: cannot be written: file too large\n',
  });
  expect([folder.read('a.mjs'), folder.read('b.mjs')]).toEqual([big, NEW]);
  expect(readdirSync(folder.dir)).toEqual(['a.mjs', 'b.mjs']);
});

test.each(['writeFileSync', 'fchmodSync', 'renameSync'])(
  'a kill at %s leaves each file old or new, and a second run finishes',
  (method) => {
    const folder = scratch({ 'a.mjs': OLD, 'b.mjs': OLD });
    expect(
      runWithHook(folder, method, "if (calls === 2) process.kill(process.pid, 'SIGKILL')").signal,
    ).toBe('SIGKILL');
    expect([folder.read('a.mjs'), folder.read('b.mjs')]).toEqual([NEW, OLD]);
    expect(folder.run().stdout).toContain('Converted 1 call in 1 file.');
  },
);

test('a file that changed since it was read is not overwritten', () => {
  const folder = scratch({ 'a.mjs': OLD });
  const result = runWithHook(folder, 'fchmodSync', "fs.writeFileSync('a.mjs', 'ok_(b);\\n')");
  expect(result).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('a.mjs: changed while'),
  });
  expect(folder.read('a.mjs')).toBe('ok_(b);\n');
});

function repository() {
  const folder = scratch({ 'repo/a.mjs': OLD, 'repo/[b] é.mjs': OLD, 'repo/notes.txt': '' });
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'start']])
    folder.git('-C', 'repo', ...args);
  return folder;
}

test.each(['modified', 'staged', 'untracked'])(
  'a file that is %s in its own repository stops all writing, unless forced',
  (state) => {
    const folder = repository();
    const name = state === 'untracked' ? 'repo/new/c.mjs' : 'repo/[b] é.mjs';
    folder.write(name, 'ok_(b);\n');
    if (state === 'staged') folder.git('-C', 'repo', 'add', '.');
    expect(folder.run(['repo'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`${name}: has uncommitted changes`),
    });
    expect(folder.read('repo/a.mjs')).toBe(OLD);
    expect(folder.run(['--diff']).status).toBe(0);
    expect(folder.run(['--force']).status).toBe(0);
    expect(folder.read(name)).toContain('assert(b)');
  },
);

test('changes to files that it does not write are no obstacle', () => {
  const folder = repository();
  folder.write('repo/notes.txt', 'edited');
  expect(folder.run().status).toBe(0);
  expect(folder.read('repo/a.mjs')).toBe(NEW);
});
