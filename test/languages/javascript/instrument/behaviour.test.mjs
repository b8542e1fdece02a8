import { AssertionError } from 'node:assert';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PRELUDE, SEED, expression, trivia } from '../../../support/expressions.mjs';
import { built } from '../../../support/product.mjs';
import { runProgram } from '../../../support/verdicts.mjs';

const { instrumentForNode } = built('languages/javascript/instrument/for-node');
const HEAD = "const assert = require('node:assert'); const tools = require('nose2assert/tools');\n";
const instrumented = (code) => instrumentForNode(HEAD + code, '/project/a.cjs', false);

async function failureOf(code) {
  try {
    await runProgram(instrumented(code));
  } catch (error) {
    return error;
  }
  throw new Error('it passed');
}

const rowsOf = async (code) =>
  (await failureOf(code)).message
    .match(/(?<=^ {2})\S.*→.*/gm)
    .map((row) => row.replace(/ +→ +/, ' = '));

test('verdicts, effects and lines are the same with and without instrumenting', () => {
  const places = fc.constantFrom(
    '%;',
    '(() => %)();',
    '[1].forEach((x) => (x && %));',
    'for (const _ of [1, 2]) if (n) %; else;',
    'new (class { constructor() { % } })',
  );
  const property = fc.property(
    expression,
    expression,
    trivia,
    places,
    fc.constantFrom('assert', 'assert.ok'),
    (condition, message, gap, place, callee) => {
      const call = place.replace(
        '%',
        () => `${callee}(${gap}${condition}${gap}, ${message}${gap})`,
      );
      const code = `${PRELUDE}let thrown;\ntry { ${call} } catch (error) { thrown = error.name; }\nreturn { thrown, log, n, list: o.list };`;
      const changed = instrumented(code);
      expect(changed).not.toBe(HEAD + code);
      expect(changed.split('\n')).toHaveLength((HEAD + code).split('\n').length);
      expect(runProgram(changed)).toEqual(runProgram(HEAD + code));
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 600 });
});

test.each([
  ['const a = 0, b = 1; assert(a && b);', ['a = 0', 'a && b = 0']],
  [
    'const o = { z: { y: 0 } }; assert(o?.z?.y);',
    ['o = { z: { y: 0 } }', 'o?.z = { y: 0 }', 'o?.z?.y = 0'],
  ],
  ['const o = null; assert(o?.z.y());', ['o = null', 'o?.z.y() = undefined']],
  [
    'const isIn = () => false, xs = [2]; assert(isIn(1 + 0, xs));',
    ['1 + 0 = 1', 'xs = [ 2 ]', 'isIn(1 + 0, xs) = false'],
  ],
  ['assert(typeof nowhere === "x");', ["typeof nowhere = 'undefined'"]],
  [
    'const xs = [1]; assert(xs.every((x) => { assert(x); return !x; }));',
    ['xs = [ 1 ]', 'xs.every((x) => { assert(x); return !x; }) = false'],
  ],
  [
    'for (const x of [0, 2]) assert(x ? x > 5 : !x);',
    ['x = 2', 'x > 5 = false', 'x ? x > 5 : !x = false'],
  ],
  [
    'const f = (n) => { if (n) assert(n + f(n - 1) < 2); return 0; }; f(2);',
    ['n = 2', 'n - 1 = 1', 'f(n - 1) = 0', 'n + f(n - 1) = 2'],
  ],
  [
    'const f = async (x, p) => assert(x === await p); return Promise.all([f(1, Promise.resolve(2)), f(3, 3)]);',
    ['x = 1', 'await p = 2'],
  ],
  [
    'function* g() { assert((yield) > 1); } const run = g(); run.next(); run.next(1);',
    ['yield = 1'],
  ],
  [
    'const loop = {}; loop.loop = loop; assert(!loop);',
    ['loop = <ref *1> { loop: [Circular *1] }'],
  ],
  ["const { strict: s } = require('assert'); const no = 0; s.ok(no);", ['no = 0']],
  ["const { assert: check } = require('chai'); const no = 0; check(no, 'why');", ['no = 0']],
])('%s', async (code, rows) => {
  expect(await rowsOf(code)).toEqual(rows);
});

test('a comparison sets actual, expected and operator on an AssertionError', async () => {
  const error = await failureOf("const a = 'x'; assert(a === 'y');");
  expect(error).toBeInstanceOf(AssertionError);
  expect(error).toMatchObject({
    actual: 'x',
    expected: 'y',
    operator: '===',
    code: 'ERR_ASSERTION',
    generatedMessage: true,
  });
  expect(error.stack).not.toContain('check.js');
});

test('an Error given as the message is thrown as it is', async () => {
  expect(await failureOf("assert(1 > 2, new RangeError('mine'));")).toEqual(new RangeError('mine'));
});

test('large values stay short', async () => {
  const { message } = await failureOf(
    "const big = Array(1e5).fill('x'.repeat(1e4)); assert(!big);",
  );
  expect(message.length).toBeLessThan(250);
});

test('a predicate explains the arguments that it rejected', async () => {
  const own =
    "const even = (n) => n % 2 === 0; even[Symbol.for('nose2assert.explain')] = (n) => `${n} is odd`;";
  expect((await failureOf(`${own} assert(even(3));`)).message).toMatch(/\n\n3 is odd$/);
  expect((await failureOf('assert(tools.approx(1, 1.5, { delta: 0.1 }));')).message).toContain(
    'differ by 0.5, which is more than 0.1',
  );
  expect((await failureOf('assert(tools.hasSameItems(...[[1, 2], [2, 3]]));')).message).toContain(
    'only in the first: [ 1 ]; only in the second: [ 3 ]',
  );
  expect(
    await failureOf(
      'const no = () => false; no[tools.explain] = () => { throw 1; }; assert(no());',
    ),
  ).toBeInstanceOf(AssertionError);
});

test('nothing is formatted while asserts pass', () => {
  const code =
    "let looked = 0; const o = { [Symbol.for('nodejs.util.inspect.custom')]: () => looked++ }; assert(o); return looked;";
  expect(runProgram(instrumented(code))).toBe(0);
});

test.each([
  'function f(assert) { assert(0); }',
  'console.assert(0);',
  'assert.equal(1, 1);',
  'assert(...args);',
  'assert(0',
])('leaves %s alone', (code) => {
  expect(instrumented(code)).toBe(HEAD + code);
});
