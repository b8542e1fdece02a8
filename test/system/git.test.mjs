// What git could not give back is not overwritten, and the walk agrees with git.
import { expect, test } from 'vitest';
import { findTargets } from '../../src/run/targets';
import { LocalDisk } from '../../src/system/disk';
import { scratch } from '../support/product.mjs';

const OLD = 'ok_(a);\n';

function repository(files, prepare) {
  const folder = scratch({ 'other.mjs': '', ...files });
  folder.git('init', '-q');
  prepare?.(folder);
  folder.git('add', '.');
  folder.git('commit', '-qm', 'start');
  return folder;
}

test.each([
  ['info/exclude', (folder) => folder.write('.git/info/exclude', 'a.mjs\n')],
  [
    'the excludes file',
    (folder) => {
      folder.write('.git/mine', 'a.mjs\n');
      folder.git('config', 'core.excludesFile', folder.path('.git/mine'));
    },
  ],
])('a file in %s is skipped aloud, and needs --force', (_, exclude) => {
  const folder = repository({ 'a.mjs': OLD }, exclude);
  expect(folder.run()).toMatchObject({ status: 0, stdout: expect.stringMatching(/git.*: a\.mjs/) });
  expect(folder.run(['a.mjs'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('a.mjs: is ignored by git'),
  });
  expect(folder.read('a.mjs')).toBe(OLD);
  folder.run(['--force']);
  expect(folder.read('a.mjs')).toContain('assert(a)');
});

test('a tracked file is converted, whatever the excludes say', () => {
  const folder = repository({ 'a.mjs': OLD });
  folder.write('.git/info/exclude', '*.mjs\n');
  expect(folder.run().stdout).toContain('Converted 1 call');
});

test.each(['out', 'out/a.mjs'])('the ignored path %s is checked but not written', (path) => {
  const folder = repository({ '.gitignore': 'out/\n', 'out/a.mjs': OLD });
  expect([folder.run(['--check', path]).status, folder.run([path]).status]).toEqual([1, 2]);
  expect(folder.read('out/a.mjs')).toBe(OLD);
});

test.each(['--skip-worktree', '--assume-unchanged'])('edits hidden by %s are kept', (flag) => {
  const folder = repository({ 'a.mjs': OLD });
  folder.git('update-index', flag, 'a.mjs');
  folder.write('a.mjs', 'ok_(edited);\n');
  expect(folder.run().stderr).toContain('a.mjs: has uncommitted changes');
  expect(folder.read('a.mjs')).toBe('ok_(edited);\n');
  folder.write('a.mjs', OLD);
  expect(folder.run().stdout).toContain('Converted 1 call');
});

test.each(['.', 'p[1]', 'p[1]/build', 'p[1]/build/deep'])(
  'walking %s finds what git lists',
  (start) => {
    const sources = [
      'build/a',
      'p[1]/build/a',
      'p[1]/build/a.gen',
      'p[1]/build/deep/a',
      'p[1]/build/deep/tmp/a',
      'p[1]/x/build/a',
    ];
    const folder = repository({
      '.gitignore': 'build/\n*.gen.js\ntmp\n',
      'p[1]/.gitignore': '!/build/\n',
      ...Object.fromEntries(sources.map((name) => [`${name}.js`, ''])),
    });
    const listed = String(folder.git('--literal-pathspecs', 'ls-files', start)).match(/.*js$/gm);
    const { files } = findTargets([folder.path(start)], new LocalDisk());
    expect(files.map(({ path }) => path)).toEqual(listed.map(folder.path));
  },
);
