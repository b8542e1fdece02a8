import { AssertionError } from 'node:assert';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { localAssert } from '../../../../src/languages/javascript/imports/functions';
import { PRELUDE, SEED, expression, trivia } from '../../../support/expressions.mjs';
import { built } from '../../../support/product.mjs';
import { runProgram } from '../../../support/verdicts.mjs';

const { instrumentForNode } = built('languages/javascript/instrument/for-node');
built('languages/javascript/instrument/in-vitest').install(globalThis);
const HEAD = "const assert = require('node:assert'); const tools = require('nose2assert/tools');\n";
// With no message Node 24 tokenises the call's first line, and throws a SyntaxError if that ends in a comment.
const UNQUOTING =
  "const assert = (value, message) => require('node:assert')(value, message ?? 'failed'); assert.ok = assert;\n";
const instrumented = (code) =>
  instrumentForNode(HEAD + code, '/project/a.cjs')?.code ?? HEAD + code;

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
      expect(runProgram(changed)).toEqual(runProgram(UNQUOTING + code));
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

const withOwn = (definition, code) =>
  runProgram(instrumented(`{ const log = []; ${definition}\nconst n = 0;\n${code} }`));
const MESSAGE_OF =
  "const run = () => assert(n > 0, 'why'); try { run(); } catch (e) { return e.message; }";

test.each([
  "function assert(holds, message) { if (!holds) throw new Error(message ?? 'failed'); }",
  "function assert(expr, msg = '') { if (!expr) { throw new RangeError(msg); } }",
  'const assert = (x, text) => { if (x) return; const error = new Error(text); throw error; };',
  'function assert(x, text) { log.push(1); if (x !== true) throw new Error(text); return x; }',
  'const fail = (text) => { throw new Error(text); }; function assert(x, text) { if (!x) fail(text); }',
  'const { assert } = { assert(x, text) { if (!x) throw new Error(text); } };',
])("a project's own shows values: %s", (definition) => {
  expect(withOwn(definition, MESSAGE_OF)).toBe("why\n\nassert(n > 0, 'why')\n\n  n  →  0");
});

test.each([
  'function assert(x, text) { if (!x) log.push(text); }',
  'function assert(x, text) { if (!x) { log.push(text); if (log.length > 1) throw new Error(text); } }',
  "function assert(x, text) { if (x) log.push('passed'); else log.push(text); }",
  'function assert(x, text) { if (!x) { log.push(text); return 7; } }',
  'function assert(x, text) { log.push(text); if (x === true) return; if (n) throw new Error(); }',
])("a project's own that does not throw runs once: %s", (definition) => {
  const code = "return [assert(n > 0, 'why'), log];";
  const plain = runProgram(`const log = [], n = 0; ${definition}\n${code}`);
  expect(plain[1]).toEqual(['why']);
  expect(withOwn(definition, code)).toEqual(plain);
});

test.each(['assert', 'rawAssert'])(
  'the local %s that the converter writes shows values',
  (name) => {
    const source = `${localAssert(name, false)}\nconst n = 0, run = () => ${name}(n > 0);\ntry { run(); } catch (e) { return e.message; }`;
    expect(runProgram(instrumentForNode(source, '/project/a.cjs').code)).toContain('n  →  0');
  },
);

test('an assert that compares two values keeps its own error', () => {
  const definition = "function assert(a, b) { if (a !== b) throw new Error('differ'); }";
  expect(withOwn(definition, MESSAGE_OF)).toBe('differ');
});

test.each([
  "const f = () => assert(0, 'why'); assert.throws(f, { message: 'why' });",
  "return assert.rejects(async () => { await 1; assert(0, 'why'); }, { message: 'why' });",
  "try { assert(0, 'why'); } catch (e) { assert.equal(e.message, 'why'); }",
  "function f() { assert(0, 'why'); } try { f(); } catch (e) { assert.equal(e.message, 'why'); }",
  "return Promise.resolve().then(() => assert(0, 'w' + 'hy')).catch((e) => assert.equal(e.message, 'why'));",
])('a message that a test compares stays: %s', async (code) => {
  expect(instrumented(code)).not.toBe(HEAD + code);
  await expect((async () => runProgram(instrumented(code)))()).resolves.toBeUndefined();
});

test('code under test keeps its messages, and shows values in the stack', () => {
  const { code } = instrumentForNode(
    `${HEAD}const exports = 0; assert(exports, 'why');`,
    'lib/a.cjs',
  );
  expect(() => runProgram(code)).toThrow(
    expect.objectContaining({ message: 'why', stack: expect.stringContaining('exports  →  0') }),
  );
});

test('values are let go after the assert', () => {
  expect(runProgram(instrumented("const o = {}; assert(o); return eval('_n2' + 'av');"))).toEqual(
    [],
  );
});
