// @std/assert is not on npm, so its verdicts are written out here: first what passes, then what fails.
import assert from 'node:assert';
import { expect, test } from 'vitest';
import { DIALECTS } from '../../../../src/languages/javascript/dialects';
import { convert, convertAmong } from '../../../support/product.mjs';
import { disagreements, programOf } from '../../../support/verdicts.mjs';

const CASES = {
  assertEquals: [
    ['id(-0), 0', 'id(NaN), NaN', '[1], [1]'],
    ["id(1), '1'", '[1], [2]'],
  ],
  assertNotEquals: [
    ["id(1), '1'", '[1], [2]'],
    ['id(-0), 0', 'id(NaN), NaN', '[1], [1]'],
  ],
  assertStrictEquals: [
    ['id(NaN), NaN', 'id(1), 1'],
    ['id(-0), 0', '[], []'],
  ],
  assertNotStrictEquals: [['id(-0), 0', '[], []'], ['id(NaN), NaN']],
  assertFalse: [['0', "''"], ['[]']],
  assertExists: [
    ['0', 'false'],
    ['null', 'undefined'],
  ],
  assertGreater: [['2, 1', "'b', 'a'"], ['1, 1']],
  assertGreaterOrEqual: [['1, 1'], ['NaN, 1']],
  assertLess: [['1, 2'], ['1, 1']],
  assertLessOrEqual: [['1, 1'], ['2, 1']],
  assertAlmostEquals: [
    [
      '1e9 + 1, 1e9',
      'NaN, NaN',
      'id(1n), id(1n)',
      '1.05, 1, 0.1',
      "1e9 + 1, 1e9, undefined, 'why'",
      '1e9 + 1, 1e9, id(undefined)',
      'Infinity, Infinity, 0.1',
    ],
    ['1e-9, 2e-9', '1e-20, 0', '1.2, 1, 0.1'],
  ],
  assertInstanceOf: [['new Custom(), Error'], ["'a', String"]],
  assertNotInstanceOf: [["'a', String"], ['[], Array']],
  assertMatch: [["'ab', /b/", "id('ab'), id(/b/)"], ["'a', /b/"]],
  assertNotMatch: [["'a', /b/"], ["id('ab'), id(/b/)"]],
  assertStringIncludes: [["'ab', 'b'"], ["'b', 'ab'"]],
  assertArrayIncludes: [
    ['[1, [2]], [[2]]', '[NaN], [NaN]', '[0], [-0]'],
    ['[1], [1, 2]', 'new Set([1]), [1]'],
  ],
};

test('every row has cases', () => {
  expect(Object.keys(CASES).sort()).toEqual([...DIALECTS.deno.meanings.keys()].sort());
});

/** Enough of `equal` for these cases. */
const equal = (a, b) =>
  Array.isArray(a) && Array.isArray(b)
    ? a.length === b.length && a.every((item, index) => equal(item, b[index]))
    : a === b || Object.is(a, b);

function expectVerdicts(module, name, [passing, failing]) {
  const calls = [...passing, ...failing].map((args) => `${name}(${args})`);
  const expected = calls.map((_, index) => index < passing.length);
  const source = programOf(calls, `const { ${name} } = require('${module}');`);
  const { code, findings } = convert(source, 'verdicts.cjs');
  expect(findings.map(({ status }) => status)).toEqual(calls.map(() => 'converted'));
  const library = (id) => (id === module ? { assert, equal } : undefined);
  expect(disagreements(calls, expected, new Function('require', code)(library))).toEqual([]);
}

test.each(Object.entries(CASES))('%s', (name, cases) => expectVerdicts('@std/assert', name, cases));

const ABSOLUTE = [
  ['1e-9, 2e-9', '1e-20, 0', 'id(1e-20), id(0), id(undefined)', 'id(Infinity), id(Infinity)'],
  ['1e9 + 1, 1e9', 'id(1e9 + 1), id(1e9)', 'id(1e9 + 1), id(1e9), id(undefined)'],
];
const onDenoLand = (version) => `https://deno.land/std${version}/testing/asserts.ts`;

test.each([
  ['jsr:@std/assert@^0.226.0', 'assertAlmostEquals', ABSOLUTE],
  ['https://jsr.io/@std/assert/0.225.3/mod.ts', 'assertAlmostEquals', ABSOLUTE],
  [onDenoLand(''), 'assertAlmostEquals', ABSOLUTE],
  ['jsr:@std/assert@1.0.0', 'assertAlmostEquals', CASES.assertAlmostEquals],
  [onDenoLand('@0.141.0'), 'assertAlmostEquals', [['id(NaN), id(NaN)'], []]],
  [onDenoLand('@0.140.0'), 'assertAlmostEquals', [[], ['id(NaN), id(NaN)']]],
  [onDenoLand('@0.141.0'), 'assertStrictEquals', CASES.assertStrictEquals],
  [onDenoLand('@0.140.0'), 'assertStrictEquals', [['id(-0), 0'], ['id(NaN), NaN']]],
  [onDenoLand('@0.140.0'), 'assertNotStrictEquals', [['id(NaN), NaN'], ['id(-0), 0']]],
])('%s has its own %s', expectVerdicts);

test.each([
  ['@0.120.0', 'assert(f() === 0)'],
  ['@0.119.0', 'assert(equal(f(), 0))'],
])('std%s decides whether -0 equals 0', (version, form) => {
  const source = `import { assertEquals } from '${onDenoLand(version)}';\nassertEquals(f(), 0);\n`;
  expect(convert(source, 'a.mjs').code).toContain(form);
});

test('the plainest forms are no findings', () => {
  const source = `import { assertThrows, assertRejects, fail, unreachable } from '@std/assert';
    assertThrows(f, TypeError, 'a'); await assertRejects(f); fail(); unreachable();`;
  expect(convert(source, 'a.mjs').findings).toEqual([]);
});

test('a call stays when later code needs its narrowing and no form gives it', () => {
  const statusBefore = (use) =>
    convert(
      `import { assertStrictEquals } from '@std/assert';\nassertStrictEquals(a, b);\n${use};`,
      'a.ts',
    ).findings[0].status;
  expect(['a.remove()', 'a === c'].map(statusBefore)).toEqual(['left', 'converted']);
});

test.each([
  'jsr:@std/assert@^1.0.0/equals',
  '@std/assert/equals',
  'https://deno.land/std@0.100.0/testing/asserts.ts',
  'https://jsr.io/@std/assert/1.0.0/mod.ts',
  './deps.ts',
])('is known by its module %s', (module) => {
  const { findings } = convertAmong({
    'a.ts': `import { assertEquals } from '${module}';\nassertEquals(a, 1);\n`,
    'deps.ts': "export * from 'jsr:@std/path';\nexport * from 'jsr:@std/assert';\n",
  });
  expect(findings).toMatchObject([
    { origin: { kind: 'dialect', dialect: 'deno', detected: true } },
  ]);
});

test("another library's assertEquals is not Deno's", () => {
  const source = "import { assertEquals, fail } from 'junit';\nassertEquals(1, a); fail();";
  expect(convert(source, 'a.mjs').code).toBe(source);
});

test("Node's equality stands in for a stated meaning where std is not at hand", () => {
  const { code } = convert('same(a, b);', 'a.mjs', { assume: { same: 'deno.assertEquals' } });
  expect(code).toContain('assert.deepStrictEqual(a, b);');
});
