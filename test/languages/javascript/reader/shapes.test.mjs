// What the calls of real helpers' shapes come to, and which definitions are left.
import { describe, expect, test } from 'vitest';
import { convert, convertAmong } from '../../../support/product.mjs';

/** The calls after their conversion, or why each was left. */
function outcomes(definition, calls, options) {
  const head = `${definition}\n// calls\n`;
  const source = `${head}${calls.map((call) => `${call};\n`).join('')}`;
  const { code, findings } = convert(source, 'a.test.mjs', options);
  const written = code.split('// calls\n')[1].split('\n');
  const firstLine = head.split('\n').length;
  return calls.map((_, index) => {
    const finding = findings.find(({ line }) => line === firstLine + index);
    return finding?.status === 'converted'
      ? written[index].slice(0, -1)
      : (finding?.reason ?? 'no finding');
  });
}

const each = (title, options, rows) =>
  describe(title, () => {
    for (const [name, [definition, expected]] of Object.entries(rows)) {
      test(name, () => {
        expect(outcomes(definition, Object.keys(expected), options)).toEqual(
          Object.values(expected),
        );
      });
    }
  });

const FAIL = "throw new Error('differ');";
const NODE = "import assert from 'node:assert';\n";

each(
  'a throwing helper',
  {},
  {
    'with an optional first message': [
      `function assertEquals(why, want, got) { if (arguments.length < 3) { got = want; want = why; } if (want !== got) ${FAIL} }`,
      {
        'assertEquals(1, x)': 'assert(1 === x)',
        "assertEquals('why', 1, x)": "assert(1 === x, 'why')",
      },
    ],
    'that tells a message by its type': [
      `function assertTrue(why, value) { if (typeof why !== 'string') value = why; if (!value) ${FAIL} }`,
      { 'assertTrue(a < b)': 'assert(a < b)', "assertTrue('why', ok)": "assert(ok, 'why')" },
    ],
    'that knows NaN and both zeros': [
      `function assertSame(a, b) {
      if (typeof a === typeof b) {
        if (a === b && (a !== 0 || 1 / a === 1 / b)) return;
        if (typeof a === 'number' && isNaN(a) && isNaN(b)) return;
      }
      ${FAIL}
    }`,
      {
        'assertSame(f(), 3)': 'assert(f() === 3)',
        'assertSame(f(), -0)': 'assert(Object.is(f(), -0))',
        'assertSame(f(), NaN)': 'assert(Number.isNaN(f()))',
        'assertSame(null, null)': 'assert(null === null)',
      },
    ],
    'that spells out Object.is': [
      `const same = (x, y) => (x === y ? x !== 0 || 1 / x === 1 / y : x !== x && y !== y);
    function assertSame(a, b) { if (!same(a, b)) ${FAIL} }`,
      { 'assertSame(f(), g())': 'assert(Object.is(f(), g()))' },
    ],
    'with an operator as an argument': [
      `function assertOrder(a, op, b) { switch (op) { case '<': if (a < b) return; break; case '>': if (a > b) return; } ${FAIL} }`,
      { "assertOrder(x, '<', y)": 'assert(x < y)', "assertOrder(x, '>', y)": 'assert(x > y)' },
    ],
    'that formats its message before the check': [
      `const show = (v) => (Array.isArray(v) ? '[' + v.map(show).join() + ']' : String(v));
    function verify(ok, text) { if (!ok) throw new Error(text); }
    function assertEqual(a, b, why) { verify(a === b, \`\${why}: \${show(a)} and \${b}\`); }`,
      { 'assertEqual(x, 1)': 'assert(x === 1)', 'assertEqual(x, Symbol())': 'not-understood' },
    ],
    'that does anything on its way to the throw': [
      `function assertEqual(a, b) { if (a === b) return; const lines = []; while (more(a)) lines.push(next(a)); print(lines); ${FAIL} }`,
      { 'assertEqual(x, y)': 'assert(x === y)' },
    ],
    'that sets a flag in a catch': [
      `${NODE}function assertDeep(a, b) { let ok = true; try { assert.deepStrictEqual(a, b); } catch { ok = false; } if (!ok) ${FAIL} }`,
      {
        'assertDeep(x, [1])': 'assert.deepStrictEqual(x, [1])',
        'assertDeep(x, 1)': 'assert(x === 1)',
      },
    ],
    'that expects a throw': [
      `function assertThrows(run, Type) {
      try { if (typeof run === 'string') eval(run); else run(); } catch (e) { if (Type && !(e instanceof Type)) ${FAIL} return; }
      ${FAIL}
    }`,
      {
        'assertThrows(() => f())': 'assert.throws(() => f())',
        'assertThrows(() => f(), TypeError)': 'assert.throws(() => f(), TypeError)',
        "assertThrows('f(')": 'not-understood',
      },
    ],
    'that expects no throw': [
      'function assertNoThrow(run, why) { try { run(); } catch { throw new Error(why); } }',
      {
        "assertNoThrow(() => f(), 'why')": "assert.doesNotThrow(() => f(), 'why')",
        'assertNoThrow(() => f(), why)': 'assert.doesNotThrow(() => f(), Error, why)',
      },
    ],
    'that expects a rejection': [
      `async function assertRejects(run, text) { try { await run(); } catch (e) { if (e.message === text) return; } ${FAIL} }`,
      {
        "await assertRejects(async () => f(), 'no')":
          "await assert.rejects(async () => f(), (error) => error.message === 'no')",
      },
    ],
    'that calls an assertion for each item': [
      `${NODE}function assertAllEqual(list, one) { for (const item of list) assert.strictEqual(item, one); }`,
      { 'assertAllEqual([x, y], 1)': 'assert([x, y].every((item) => item === 1))' },
    ],
    'whose formatter hides a check': [
      `const show = (v) => String(v) + suffix(v);
      function suffix(v) { if (v === null) ${FAIL} return ''; }
      function assertEqual(a, b) { const text = show(a); if (a !== b) throw new Error(text); }`,
      { 'assertEqual(x, y)': 'assert(x !== null && x === y)' },
    ],
    'that wraps assert.throws': [
      `${NODE}const assertRaises = (Type, run, why) => assert.throws(run, Type, why);`,
      { "assertRaises(TypeError, () => f(), 'why')": "assert.throws(() => f(), TypeError, 'why')" },
    ],
    'that searches a list': [
      `const x = f(); function assertAmong(item, list) { for (const one of list) if (one === item) return; ${FAIL} }`,
      {
        'assertAmong(x, [1, 2])': 'assert([1, 2].some((one) => one === x))',
        'assertAmong(x, items())': 'not-understood',
      },
    ],
    'that refuses another number of arguments': [
      `function assertTrue() { if (arguments.length > 2 || !arguments[arguments.length - 1]) ${FAIL} }`,
      { 'assertTrue(x)': 'assert(x)', "assertTrue('why', x)": "assert(x, 'why')" },
    ],
    'whose callback may change a later argument': [
      `let n = 0; const next = () => n++;
      function assertEquals(run, value) { if (run() !== value) ${FAIL} }`,
      {
        'assertEquals(next, n)': 'assert(passesEquals(next, n))',
        'assertEquals(next, 1)': 'assert(next() === 1)',
      },
    ],
    'with a default for its tolerance': [
      `function assertClose(a, b, within) { if (!(Math.abs(a - b) < (within || 1e-6))) ${FAIL} }`,
      {
        'assertClose(x, y)': 'assert(Math.abs(x - y) < 1e-6)',
        'assertClose(x, y, 0.5)': 'assert(Math.abs(x - y) < 0.5)',
        'assertClose(x, y, 0)': 'assert(Math.abs(x - y) < (0 || 1e-6))',
        'assertClose(x, y, z)': 'assert(Math.abs(x - y) < (z || 1e-6))',
      },
    ],
    'that would let an undeclared name pass': [
      `let x; function assertUndefined(a) { if (typeof a !== 'undefined') ${FAIL} }
      function assertDefined(a) { if (typeof a === 'undefined') ${FAIL} }`,
      {
        'assertUndefined(x)': "assert(typeof x === 'undefined')",
        'assertUndefined(typo)': 'assert(passesUndefined(typo))',
        'assertDefined(typo)': "assert(typeof typo !== 'undefined')",
      },
    ],
    'that only explains a difference after its first test': [
      `import { assertStrictEquals } from '@std/assert'; ${NODE}function assertSame(a, b) {
        if (a === b) return assertStrictEquals(true, true);
        for (let i = 0; i < a.length; i++) assertStrictEquals(a.at(i), b.at(i));
        assert.ok(false);
      }`,
      { 'assertSame(x, y)': 'assert(x === y)' },
    ],
    "that is a chain of chai's expect": [
      `import { assert, expect } from 'chai';
      function assert_equal(a, b, why) { expect(a, why).to.deep.equal(b); }
      const assert_is_not = (a, b, why) => expect(a).not.to.equal(b, why);
      function assert_true(a) { expect(a).to.be.true; }
      function assert_is(a, b) { expect(a).to.equal; }
      function assert_in(a, b) { expect(a).to.equal(b).and.be.ok; }`,
      {
        'assert_equal(x, [1])': 'assert.deepEqual(x, [1])',
        "assert_is_not(x, y, 'why')": "assert(x !== y, 'why')",
        'assert_true(x)': 'assert(x === true)',
        'assert_is(x, y)': 'not-understood',
        'assert_in(x, y)': 'not-understood',
      },
    ],
    'that is given too much or too little': [
      `function assertEqual(a, b) { if (a !== b) ${FAIL} }`,
      {
        "assertEqual(x, y, 'why')": "assert(x === y, 'why')",
        'assertEqual(x, y, 3)': 'argument-count',
        'assertEqual(x)': 'argument-count',
      },
    ],
    "that is the project's own assert": [
      `function assert(got, want) { if (arguments.length === 1) want = true; if (got !== want) ${FAIL} }`,
      { 'assert(f(), 1)': 'assert(f() === 1)', 'assert(f())': 'assert(f() === true)' },
    ],
  },
);

test.each([
  ['a getter', 'a.should.be.ok;'],
  ['a read that may throw', 'const size = a.length;'],
  ['a method in the message', 'const text = `got ${a.toFixed(2)}`;'],
  ['a callback that checks', '[a, b].map(validate);'],
  ['a statement that is there to throw', 'JSON.stringify(a);'],
  ['a change to an argument', 'a.seen = true;'],
  ['a call made out of turn', 'const first = a.next(); if (b.next() !== first) throw 1;'],
  ['a copy that is used twice', 'const all = Array.from(a); if (all[0] !== all[1]) throw 1;'],
  ['a setting that can change', 'if (isLoose) return;'],
  ['a pattern with state', 'const word = /a/g; if (word.test(a) && word.test(b)) return;'],
  ['a function that replaces a parameter', 'function b() {}'],
  ['an error that skips the test', 'if (a === null) throw new SkipTest();'],
  ['a skip before the throw', 'if (a === null) { context.skip(); throw 1; }'],
  ['finally', 'try { if (!a) throw 1; } finally { done(); }'],
])('%s makes a definition unknown', (_, code) => {
  const definition = `let isLoose; export const loosen = () => { isLoose = true; };
    function assertEqual(a, b) { ${code} if (a !== b) ${FAIL} }`;
  expect(outcomes(definition, ['assertEqual(x, y)'])).toEqual(['not-understood']);
});

describe('a helper that does not throw', () => {
  test.each([
    ['counts', 'total++; if (a === b) passed++; else failed++;'],
    ['counts only passes', 'if (a === b) passed++;'],
    ['counts before it throws', `if (a !== b) { failed++; ${FAIL} }`],
    ['logs', "console.log(`${a === b ? 'ok' : 'not ok'} ${show(a)}`.trim());"],
    ['logs through an unknown function', "if (a !== b) write('Failed: ' + a);"],
    ['records', 'if (a !== b) errors.push({ a, b });'],
    ['records its verdict', 'results.push({ a, passed: a === b });'],
    ['exits', 'if (a !== b) process.exit(1);'],
    ['sets a flag', 'if (a !== b) allPassed = false;'],
    ['returns', 'return a === b;'],
  ])('%s', (_, body) => {
    const definition = `const show = (v) => String(v);\nfunction assertEqual(a, b) { ${body} }`;
    expect(outcomes(definition, ['assertEqual(x, y)'])).toEqual(['never-throws']);
    expect(outcomes(definition, ['assertEqual(x, y)'], { harden: true })).toEqual([
      'assert(x === y)',
    ]);
  });

  test.each([
    ['hands its values to other code', 'if (a !== b) compareDeeply(a, b);'],
    ['does not say which side fails', 'if (a === b) left++; else right++;'],
    ['counts only the passes of two checks', 'if (a) passed++; if (a === b) passed++;'],
    [
      'returns early, and has a count of failures',
      "if (typeof a !== 'function') return; if (a) passed++; else failed++;",
    ],
    ['checks what it records', `if (seen.has(a) || a !== b) ${FAIL} seen.add(a);`],
    ['exits with success', 'if (a === b) process.exit(0);'],
  ])('is not hardened if it %s', (_, body) => {
    const definition = `function assertEqual(a, b) { ${body} }`;
    expect(outcomes(definition, ['assertEqual(x, y)'], { harden: true })).toEqual([
      'not-understood',
    ]);
  });
});

each(
  'no finding',
  { harden: true },
  {
    'a check of fields': [
      `function verifyUser(user, id) { if (user.id !== id) ${FAIL} }`,
      { 'verifyUser(load(), 1)': 'no finding' },
    ],
    'a check of the code under test': [
      `const add = (a, b) => a + b;\nfunction sums(a, b, sum) { if (add(a, b) !== sum) ${FAIL} }`,
      { 'sums(1, 2, 3)': 'no finding' },
    ],
    'a condition for skipping': [
      'function needs(feature, why) { if (!feature) throw { skipped: why }; }',
      { "needs(hasNetwork, 'offline')": 'no finding' },
    ],
    "a runner's own function": [
      "function check(name, run) { try { run(); passed++; } catch { failed++; console.log('FAIL', name); } }",
      { "check('adds', () => add())": 'no finding' },
    ],
  },
);

test("another module's function is called, never written out", () => {
  const { code } = convertAmong({
    'test/a.mjs': "import { assertSame } from './h.mjs';\nassertSame(x, y);\n",
    'test/h.mjs': `import { same } from '../lib.mjs';\nexport function assertSame(a, b) { if (!same(a, b)) ${FAIL} }`,
    'lib.mjs': 'export const same = (a, b) => a === b;',
  });
  expect(code).toContain("import { same } from '../lib.mjs';");
  expect(code).toContain('assert(same(x, y));');
});

test('a constant that an eval may hide is not taken for a primitive', () => {
  const { code } = convert(
    'const v = 1;\nfunction f() { eval(code); assert_equal(v, w); }\nmodule.exports = f;',
    'a.test.cjs',
  );
  expect(code).toContain('assert.deepStrictEqual(v, w)');
});

describe('--assume', () => {
  const check = (body, assumed, call) =>
    outcomes(`function helper${body}`, [call], { assume: { helper: assumed } })[0];

  test.each([
    ['the message first', `(why, ok) { if (!ok) ${FAIL} }`, 'assert_true', "helper('why', ok)"],
    ['the opposite sense', `(value) { if (value) ${FAIL} }`, 'assert_true', 'helper(x)'],
    ['the other order', `(a, b) { if (!(a > b)) ${FAIL} }`, 'assert_less', 'helper(x, y)'],
    ['an operand for a message', `(a, b) { if (a !== b) ${FAIL} }`, 'assert_true', 'helper(x, y)'],
  ])('is refused for %s', (_, body, assumed, call) => {
    expect(check(body, assumed, call)).toBe('contradicts-definition');
  });

  test('may choose another kind of equality', () => {
    expect(check(`(a, b) { if (a != b) ${FAIL} }`, 'assert_equal', 'helper(x, 1)')).toBe(
      'assert(x === 1)',
    );
  });
});

test('in TypeScript, what the helper cast is not written with the types of the call', () => {
  const { code } = convert(
    `function assertLength(a: unknown, n: number) { if ((a as string).length !== n) ${FAIL} }
    function assertAllEqual(a: unknown, b: number) { if (!(a as number[]).every((x) => x === b)) ${FAIL} }
    function assertThrows(run: () => void) { try { run(); } catch (e) { if ((e as any).code) return; } ${FAIL} }
    assertLength(value, 1);
    assertAllEqual(list(), one());
    assertThrows(() => f());`,
    'a.test.ts',
  );
  expect(code).toContain('assert(passesLength(value, 1));');
  expect(code).toContain('return a.every((x: any) => x === b);');
  expect(code).toContain('(error: any) => Boolean(error.code)');
});

each(
  'the error of a call of what may be no function',
  {},
  {
    'keeps its words where the callee keeps its name': [
      `function assertThrows(run, text) { try { run(); } catch (e) { if (e.message === text) return; } ${FAIL} }`,
      {
        "assertThrows(parse, 'bad')": "assert(throwsAsExpected(parse, 'bad'))",
        "assertThrows(() => f(), 'bad')":
          "assert.throws(() => f(), (error) => error.message === 'bad')",
      },
    ],
    'is not compared under another name': [
      `function assertThrows(...all) { const [run, text] = all; try { run(); } catch (e) { if (e < text) return; } ${FAIL} }`,
      { 'assertThrows(parse, text)': 'not-understood' },
    ],
    'has the same class and name anywhere': [
      `function assertThrows(...all) { const [run] = all; try { run(); } catch (e) { if (e.name === 'A') return; } ${FAIL} }`,
      { 'assertThrows(parse)': "assert.throws(() => parse(), (error) => error.name === 'A')" },
    ],
  },
);
