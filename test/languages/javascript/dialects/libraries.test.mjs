// Each row runs against the real library, over values that lie on its edges.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { DIALECTS } from '../../../../src/languages/javascript/dialects';
import { convert, require } from '../../../support/product.mjs';
import {
  convertedVerdicts,
  disagreements,
  product,
  programOf,
  runProgram,
  spellings,
} from '../../../support/verdicts.mjs';

const ANY = ['0', '-0', '1', 'NaN', "'1'", "''", 'true', 'false', 'null', 'undefined', '[]', '1n'];
const NUMBERS = ['0', '1', '2', 'NaN', 'Infinity', "'1'", 'null', '1n'];
const ARRAYS = [
  '[]',
  '[0]',
  '[-0]',
  '[NaN]',
  '[{}]',
  '[, 1]',
  '[undefined, 1]',
  'Uint8Array.of(0)',
  "''",
  '[1.05]',
];
const ERRORS = ['TypeError', 'Error', 'Custom'];
const THROWERS = [
  'thrower(new TypeError())',
  'thrower(new Error())',
  'thrower(new Custom())',
  'thrower(null)',
  '() => 1',
];
const TEXTS = product(["'ab'", "'b'", '1', 'undefined'], ['/^a/', '/1|undef/']);

function harness() {
  const scope = {};
  const code = readFileSync(require.resolve('wpt-runner/testharness/testharness.js'), 'utf8');
  // With no timers of its own and no document, it takes itself to be in a shell.
  new Function('self', 'setTimeout', code)(scope, undefined);
  return Object.fromEntries(Object.entries(scope).filter(([name]) => name.startsWith('assert_')));
}

/** The copy in wpt-runner is older than the rule that operands are all numbers or all bigints. */
const ordered =
  (holds) =>
  (...operands) => {
    const types = new Set(operands.map((operand) => typeof operand));
    const isAlike = types.size === 1 && (types.has('number') || types.has('bigint'));
    if (!isAlike || !holds(...operands)) throw new Error('out of order');
  };

const TODAYS_ORDERINGS = {
  assert_less_than: ordered((a, b) => a < b),
  assert_less_than_equal: ordered((a, b) => a <= b),
  assert_greater_than: ordered((a, b) => a > b),
  assert_greater_than_equal: ordered((a, b) => a >= b),
  assert_between_inclusive: ordered((a, low, high) => low <= a && a <= high),
  assert_between_exclusive: ordered((a, low, high) => low < a && a < high),
};

/** That copy is also too new to have this one. */
function assert_throws(like, run) {
  let thrown;
  try {
    run();
  } catch (error) {
    thrown = error;
  }
  if (thrown?.name !== like.name) throw new Error('not thrown');
}

const BY_PARAMS = {
  a: product(ANY),
  'a b': product(ANY, ANY),
  'a re': TEXTS,
  'a C': product(['new Custom()', '[]', 'null', "'a'"], ['Error', 'Array', 'String']),
  'a low high': product(NUMBERS, ['0', '1', '0n', 'null'], ['1', '2', '2n']),
  'a b epsilon': product([...NUMBERS, '1.05'], ['1', 'Infinity', 'NaN'], ['0.1', 'Infinity']),
  'a key': product(
    ['{ a: undefined }', '[1]', 'Object.create(null)', 'null'],
    ["'a'", '0', "'toString'"],
  ),
  'a name': product(['[]', 'null', 'new Map()'], ["'Array'", "'Null'"]),
  'E f': product(ERRORS, [...THROWERS, 'undefined']),
  'value f': product(
    ['null', 'NaN', 'undefined'],
    ['thrower(null)', 'thrower(NaN)', 'thrower(undefined)', '() => 1'],
  ),
  '': [[], ["'why'"]],
};
const BY_NAME = {
  assert_array_equals: product(ARRAYS, ARRAYS),
  assert_array_approx_equals: product(
    [...ARRAYS.slice(0, 5), "['1']", '[1.05]'],
    ['[]', '[1]', '[0]', '[0n]'],
    ['0.1'],
  ),
  assert_in_array: product(ANY, ['[1, NaN]', '[, 0]', "'1'"]),
  isAbove: product([...NUMBERS, 'new Date(1)', 'new Number(1)'], [...NUMBERS, 'new Date(0)']),
};
for (const name of ['less_than', 'less_than_equal', 'greater_than', 'greater_than_equal'])
  BY_NAME[`assert_${name}`] = product([...NUMBERS, '2n'], [...NUMBERS, '0n']);
for (const name of ['isAtLeast', 'isBelow', 'isAtMost']) BY_NAME[name] = BY_NAME.isAbove;

describe.each([
  { dialect: 'wpt', prefix: '', helpers: { ...harness(), ...TODAYS_ORDERINGS, assert_throws } },
  { dialect: 'node', prefix: 'assert.', prelude: "const assert = require('node:assert');" },
  { dialect: 'node', prefix: 'assert.', prelude: "const assert = require('node:assert/strict');" },
  { dialect: 'chai', prefix: 'assert.', prelude: "const { assert } = require('chai');" },
])('$dialect $prelude', ({ dialect, prefix, prelude, helpers }) => {
  test.each([...DIALECTS[dialect].meanings])('%s', (name, { params }) => {
    const calls =
      name === 'assert_throws'
        ? product(["{ name: 'TypeError' }", 'new TypeError()'], THROWERS).map(
            (args) => `${name}(${args})`,
          )
        : spellings(prefix + name, BY_NAME[name] ?? BY_PARAMS[params.slice(0, -1).join(' ')]);
    const expected = runProgram(programOf(calls, prelude), helpers);
    expect([...new Set(expected)].sort()).toEqual(
      name === 'assert_unreached' ? [false] : [false, true],
    );
    expect(disagreements(calls, expected, convertedVerdicts(calls, { dialect }, prelude))).toEqual(
      [],
    );
  });
});

test('the wpt table names every assertion of the harness', () => {
  const { meanings, left } = DIALECTS.wpt;
  expect(Object.keys(harness()).filter((name) => !meanings.has(name) && !left.has(name))).toEqual(
    [],
  );
});

test.each(
  ['equal(b)', 'eql(b)', 'deep.equal(b)', 'be.ok', 'be.true', 'be.false', 'be.null', 'be.undefined']
    .concat('exist', 'be.an.instanceof(Array)', 'match(/1/)')
    .flatMap((ending) => [`to.${ending}`, `to.not.${ending}`]),
)('a helper that is expect(a).%s keeps its verdicts', (chain) => {
  const params = chain.endsWith('(b)') ? ['a', 'b'] : ['a'];
  const prelude = `const { expect } = require('chai');
    function assert_is(${params}) { expect(a).${chain}; }`;
  const pool = ['0', '-0', '1', 'NaN', 'true', 'false', 'null', 'undefined', '[]'];
  const calls = product(...params.map(() => pool)).map(
    (args) => `assert_is(${args.map((one) => `id(${one})`)})`,
  );
  const source = programOf(calls, prelude);
  const { code } = convert(source, 'a.test.cjs');
  expect(code).not.toContain('assert_is(id');
  expect(disagreements(calls, runProgram(source), runProgram(code))).toEqual([]);
});
