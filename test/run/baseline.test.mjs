import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { scratch } from '../support/product.mjs';

function project(files) {
  const folder = scratch(files);
  return {
    ...folder,
    check: (...args) => folder.run(['--check', '--baseline', 'known.json', ...args]),
  };
}

test('moved and reformatted calls pass, and a swapped one fails alone', () => {
  const { check, write, run, path } = project({
    'a.mjs': "ok_(a);\neq_(a, 'x');\n",
    'sub/b.mjs': 'ok_(a);\n',
  });
  expect(check()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--update-baseline'),
  });
  expect(check('--update-baseline').status).toBe(0);
  write('a.mjs', '\r\n\r\neq_(\r\n  a,\r\n  "x",\r\n);\r\nok_(a);\r\n');
  expect(check()).toMatchObject({ status: 0, stdout: expect.not.stringContaining('Update') });
  expect(run(['--baseline', '../known.json'], { cwd: path('sub') }).status).toBe(0);

  write('a.mjs', "eq_(a, 'x');\nok_(b);\n");
  expect(check()).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^a\.mjs:2:1 {2}ok_\n\n/),
  });
  write('a.mjs', 'ok_(a);\nok_(a);\n');
  expect(check().stdout).toMatch(/^a\.mjs:1:1 {2}ok_\na\.mjs:2:1 {2}ok_\n\n/);
});

test('an update of some files keeps what format 1 knew of the others', () => {
  const { check, write, read, path } = project({
    'a.mjs': 'eq_(a, 1);\neq_(a, 2);\n',
    'b.mjs': 'ok_(a);\n',
    'gone.mjs': 'ok_(a);\n',
    'known.json': { version: 1, files: { 'b.mjs': { ok_: 1 }, 'gone.mjs': { ok_: 1 } } },
  });
  rmSync(path('gone.mjs'));
  check('--update-baseline', 'a.mjs');
  expect(JSON.parse(read('known.json'))).toEqual({
    version: 2,
    files: { 'a.mjs': { eq_: 2 }, 'b.mjs': { ok_: 1 } },
    calls: { 'a.mjs': [expect.stringMatching(/^[\da-f]{12}$/), expect.any(String)] },
  });
  expect(check()).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('nose2assert --baseline known.json --update-baseline'),
  });
  write('b.mjs', 'ok_(a);\nok_(b);\n');
  expect(check().status).toBe(1);
});

describe('under format 1, as the first release wrote it for this tree', () => {
  const strict = '(a, b) { if (a !== b) throw new Error(); }';
  const tree = {
    'test/helpers.mjs': `export function assert_equal${strict}\nexport function assertSame${strict}\n`,
    'test/setup.cjs': `const make = () => ({ assert_less${strict} });\nconst tools = make();\nglobal.assert_less = tools.assert_less;\n`,
    'test/plain.mjs':
      "import { assert_equal, assertSame } from './helpers.mjs';\nassert_equal(a, 1);\nassertSame(a, 1);\n",
    'test/members.mjs':
      "import * as h from './helpers.mjs';\nh.assert_equal(a, 1);\nh[`assert_equal`](a, 2);\n",
    'test/unread.mjs': 'const eq_ = (a, b) => compare(a, b);\neq_(a, 1);\n',
    'test/global.cjs': "require('./setup.cjs');\nassert_less(1, 2);\n",
    'test/broken.py': 'from nose.tools import eq_\neq_(a,\n',
    'test/page.html': '<script>assert_equal(a, 1);</script>\n',
    'test/test_a.py': 'from nose.tools import eq_\neq_(a, 1)\n',
    'known.json': {
      version: 1,
      files: { 'test/members.mjs': { assert_equal: 1 }, 'test/plain.mjs': { assert_equal: 1 } },
    },
  };

  test('calls that only later releases find pass', () => {
    const { check, run } = project(tree);
    expect(check()).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('--update-baseline'),
    });
    for (const path of Object.keys(tree).slice(2, -1))
      expect(run(['--check', path]).status, path).not.toBe(0);
  });

  test.each([
    ['test/plain.mjs', 'assert_equal(b, 2);\n'],
    ['test/members.mjs', 'h.assert_equal(b, 2);\nh[`assert_equal`](b, 3);\n'],
    ['test/new.mjs', "import { assert_equal } from './helpers.mjs';\nassert_equal(b, 2);\n"],
    ['test/new.ts', "import { assertEquals } from '@std/assert';\nassertEquals(b, 2);\n"],
  ])('a new call in %s fails', (path, more) => {
    const { status, stdout } = project({ ...tree, [path]: (tree[path] ?? '') + more }).check();
    expect([status, stdout]).toEqual([1, expect.stringContaining(path)]);
  });
});

test.each([
  ['{'],
  ['[]'],
  ['{ "version": 3, "files": {} }'],
  ['{ "version": 2, "files": {} }'],
  ['{ "version": 2, "files": {}, "calls": { "a": [1] } }'],
  ['{ "version": 1, "files": { "a": { "b": "c" } } }'],
])('the baseline %s is refused and kept', (content) => {
  const { check, read } = project({ 'a.mjs': 'ok_(a);', 'known.json': content });
  expect(check('--update-baseline')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: known\.json: /),
  });
  expect(read('known.json')).toBe(content);
});
