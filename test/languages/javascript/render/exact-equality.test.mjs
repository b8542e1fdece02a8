// A helper that hands its arguments to a library keeps that library's equality.
import { expect, test } from 'vitest';
import { convert } from '../../../support/product.mjs';
import {
  convertedVerdicts,
  disagreements,
  product,
  programOf,
  runProgram,
  spellings,
} from '../../../support/verdicts.mjs';

const VALUES = ['0', '-0', "'0'", 'NaN', '[0]', "['0']", '({})', 'Object.create(null)'];

test.each([
  ["const lib = require('node:assert');", 'deepEqual'],
  ["const lib = require('node:assert');", 'notDeepEqual'],
  [
    "const lib = require('node:assert'); const assert = require('node:assert/strict');",
    'deepEqual',
  ],
  ["const lib = require('chai').assert;", 'deepEqual'],
  ["const lib = require('chai').assert;", 'notDeepEqual'],
])('%s %s', (load, method) => {
  const prelude = `${load}\nfunction assert_equal(a, b) { lib.${method}(a, b); }`;
  const calls = spellings('assert_equal', product(VALUES, VALUES));
  const expected = runProgram(programOf(calls, prelude));
  expect(disagreements(calls, expected, convertedVerdicts(calls, {}, prelude))).toEqual([]);
});

const DEEP =
  "import assert from 'node:assert';\nconst assert_equal = (a, b) => assert.deepStrictEqual(a, b);\n";

test.each([
  ['let out = null;', 'assert(out === want)'],
  ['const out = null; eval(code);', 'assert(out === want)'],
  ['let out = null; eval(code);', 'assert.deepStrictEqual(out, want)'],
  ['let out = null; f(() => eval(code));', 'assert.deepStrictEqual(out, want)'],
])('after %s', (setup, form) => {
  expect(convert(`${DEEP}${setup}\nassert_equal(out, want);\n`, 'a.mjs').code).toContain(form);
});

test('another script can assign a top-level variable of a classic script', () => {
  const formIn = (source) => convert(source, 'a.js', { dialect: 'wpt', assertModule: 'none' }).code;
  expect(formIn("var a = 'x'; assert_equals(a, b);")).toContain('Object.is(a, b)');
  expect(formIn("{ let a = 'x'; assert_equals(a, b); }")).toContain('a === b');
});

test.each([
  ['assert_equal /* why */ (a, 1);', 'assert /* why */ (a === 1);'],
  ['assert_equal // why\n(a, b);', 'assert.deepStrictEqual // why\n(a, b);'],
])('a comment before the parenthesis stays in %j', (before, after) => {
  expect(convert(before, 'a.mjs').code).toContain(after);
});

test.each(['Object', 'Math'])('a form does not use a shadowed %s', (name) => {
  const source = `function f(${name}) { assert_is(a, NaN); assert_almost_equal(a, 1); }`;
  expect(/function f.*/.exec(convert(source, 'a.mjs').code)[0]).not.toContain(`${name}.`);
});

test('an object that starts the body of a callback gets parentheses', () => {
  const assume = { has: '(want, list) => list.some((x) => want === x)' };
  expect(convert('has({}, [1]);', 'a.mjs', { assume }).code).toContain('=> ({}) === x');
});

test('the summary counts the predicates that compare deeply too', () => {
  const { notes } = convert('assert_equal(a, b); assert_in(a, b); assert_equal(a, 1);', 'a.mjs');
  expect(notes).toContainEqual({ kind: 'deep-equality', calls: 2 });
});
