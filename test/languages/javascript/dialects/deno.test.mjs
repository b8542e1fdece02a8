// @std/assert is not on npm, so its verdicts are written out here: first what passes, then what fails.
import { expect, test } from 'vitest';
import { DIALECTS } from '../../../../src/languages/javascript/dialects';
import { convert, convertAmong } from '../../../support/product.mjs';
import { convertedVerdicts, disagreements } from '../../../support/verdicts.mjs';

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
  assertArrayIncludes: [['[1, [2]], [[2]]', '[NaN], [NaN]', '[0], [-0]'], ['[1], [1, 2]']],
};

test('every row has cases', () => {
  expect(Object.keys(CASES).sort()).toEqual([...DIALECTS.deno.meanings.keys()].sort());
});

test.each(Object.entries(CASES))('%s', (name, [passing, failing]) => {
  const calls = [...passing, ...failing].map((args) => `${name}(${args})`);
  const expected = calls.map((_, index) => index < passing.length);
  expect(
    disagreements(
      calls,
      expected,
      convertedVerdicts(
        calls,
        { assertModule: 'node:assert' },
        `const { ${name} } = require('@std/assert');`,
      ),
    ),
  ).toEqual([]);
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
  expect(
    convert("import { assertEquals, fail } from 'junit';\nassertEquals(1, a); fail();", 'a.mjs')
      .findings,
  ).toEqual([]);
});
