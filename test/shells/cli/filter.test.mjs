import { expect, test } from 'vitest';
import { IMPORT, scratch } from '../../support/product.mjs';

const filter = (folder, input, ...args) =>
  folder.run(['--stdin-filename', 'test/a.mjs', ...args], { input });

test("converts the buffer, not the file, with the project's config and setup", () => {
  const folder = scratch({
    'test/a.mjs': 'saved();',
    'nose2assert.config.json': { assume: { same: 'assert_is' } },
    'setup.mjs': 'globalThis.eq_ = (a, b) => { if (a != b) throw 1; };',
  });
  expect(filter(folder, 'same(a, b);\r\neq_(a, b);')).toMatchObject({
    status: 0,
    stderr: '',
    stdout: `${IMPORT.trim()}\r\n\r\nassert(a === b);\r\nassert(a == b);`,
  });
  expect(folder.read('test/a.mjs')).toBe('saved();');
});

test('--lines takes the calls that start there, and keeps the import for the rest', () => {
  const head = "import { ok_ } from 'nose';\n";
  expect(filter(scratch(), `${head}ok_(\na);\nok_(\nb);\n`, '--lines', '3:4').stdout).toBe(
    `${head}${IMPORT}ok_(\na);\nassert(\nb);\n`,
  );
});

test('a call that is left is reported on stderr, as a comment', () => {
  expect(filter(scratch(), 'ok_(...a);\n')).toMatchObject({
    status: 0,
    stdout: 'ok_(...a);\n',
    stderr: expect.stringMatching(/^\/\/ nose2assert: test\/a\.mjs:1:1: .*spread.*\n$/),
  });
});

test.each([
  ['a parse error', 'ok_(a', [], {}],
  ['a wrong flag', 'ok_(a);', ['--lines', 'x'], {}],
  ['a wrong config', 'ok_(a);', [], { 'nose2assert.config.json': '{' }],
])('the buffer comes back after %s', (_, input, args, files) => {
  expect(filter(scratch(files), input, ...args)).toMatchObject({ status: 2, stdout: input });
});
