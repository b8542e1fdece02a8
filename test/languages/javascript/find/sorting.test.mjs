import { describe, expect, test } from 'vitest';
import { convertAmong, reasonsOf } from '../../../support/product.mjs';

const GUARD = "(a, b) { if (a !== b) throw new Error('differ'); }";
const ASSERT = "import assert from 'node:assert';\n";
const inTest = (source, others, options) =>
  convertAmong({ 'test/a.js': source, ...others }, options);
const imported = (name, definition, call = `${name}(f(), 1);`, options = {}) =>
  inTest(`import { ${name} } from './h.js';\n${call}\n`, { 'test/h.js': definition }, options);

describe('a function that only compares is converted', () => {
  test.each(['assertEquals', 'same', 'check', 't', 'want', 'testEqual'])('as %s', (name) => {
    const { code, findings } = imported(name, `export function ${name}${GUARD}`);
    expect(code).toContain('assert(f() === 1);');
    expect(findings).toMatchObject([{ name, origin: { kind: 'definition' } }]);
  });

  test.each(
    Object.entries({
      'a method of a local object': `const T = { eq${GUARD} };\nT.eq(f(), 1);`,
      'a method of an instance': `class T { areEqual${GUARD} }\nconst t = new T();\nt.areEqual(f(), 1);`,
      'a method on a prototype': `function T() {}\nT.prototype.same = function ${GUARD};\nconst t = new T();\nt.same(f(), 1);`,
      'a property of a function': `function T() {}\nT.is = function ${GUARD};\nT.is(f(), 1);`,
      'a member of a namespace': `namespace T { export function same${GUARD} }\nT.same(f(), 1);`,
      'an assert that compares': `function assert${GUARD}\nassert(f(), 1);`,
      'the assignment that is in force': `var t = function (a, b) { if (a != b) throw Error('differ'); };\nt = function ${GUARD};\nt(f(), 1);`,
      'the last of two declarations': `same(f(), 1);\nfunction same() {}\nfunction same${GUARD}`,
    }),
  )('as %s', (_, source) => {
    const { code } = convertAmong({
      [source.includes('namespace') ? 'a.test.ts' : 'a.test.js']: source,
    });
    expect(code).toMatch(/[aA]ssert\(f\(\) === 1\);/);
  });

  test.each([
    "var assertEquals = require('assert').equal;\nassertEquals(f(), 'a');",
    "import { equal as eq } from 'node:assert';\neq(f(), 'a');",
    `${ASSERT}const is = assert.equal;\nis(f(), 'a');`,
  ])('as an alias of node:assert: %s', (source) => {
    expect(inTest(source).code).toContain("assert(f() == 'a');");
  });

  test('when it compares the same fields of both', () => {
    const definition =
      "export function eqPos(a, b) { if (a.line !== b.line) throw Error('differ'); }";
    expect(imported('eqPos', definition, 'eqPos(f(), end);').findings).toMatchObject([
      { status: 'converted' },
    ]);
  });

  test('under a name that another module gave it', () => {
    const { code } = inTest("import { t } from './h.js';\nt(f(), 1);", {
      'test/h.js': "export { assert_equal as t } from './base.js';",
      'test/base.js': `export function assert_equal${GUARD}`,
    });
    expect(code).toContain('assert(f() === 1);');
  });
});

describe('what cannot be converted is reported', () => {
  test('with its definition, and an --assume that works', () => {
    const definition = 'export function assertEqual(a, b) { compare(a, b); }';
    const [finding] = imported('assertEqual', definition).findings;
    expect(finding).toMatchObject({ reason: 'not-understood', definition: { line: 1, column: 8 } });
    const [, name, meaning] = /--assume (\w+)=(\w+)/.exec(finding.nextStep);
    const { code } = imported(name, definition, undefined, { assume: { [name]: meaning } });
    expect(code).toContain('assert(f() === 1);');
  });

  test.each([
    ['assertEquals(2, f());', 'assertEquals'],
    ['equal(2, f());', 'equal'],
    ['Y.Assert.assertSame(2, f());', 'assertSame'],
    ["import { assertNear } from 'numbers';\nassertNear(2, f());", 'assertNear'],
    ['run((test) => { test.assertEquals(2, f()); });', 'test.assertEquals'],
  ])('with no definition: %s', (source, name) => {
    const [finding] = inTest(source).findings;
    expect(finding.nextStep).toContain(`--assume '${name}=`);
    const assume = { [name]: 'assert_is' };
    expect(inTest(source, {}, { assume }).code).toContain('assert(2 === f());');
  });

  test('one that counts, until it is hardened', () => {
    const soft = 'let failures = 0;\nexport function same(a, b) { if (a !== b) failures++; }';
    expect(imported('same', soft).findings).toMatchObject([
      { reason: 'never-throws', nextStep: expect.stringContaining('--harden') },
    ]);
    expect(imported('same', soft, undefined, { harden: true }).findings).toMatchObject([
      { origin: { hardened: true } },
    ]);
  });

  test('an assumption that the definition contradicts', () => {
    const definition = 'export function assertTrue(why, ok) { if (!ok) throw Error(why); }';
    const options = { assume: { assertTrue: 'assert_true' } };
    expect(reasonsOf(imported('assertTrue', definition, "assertTrue('a', b);", options))).toEqual([
      'contradicts-definition',
    ]);
  });

  test.each([
    ["import { eq_ } from './h.js';\n[1].forEach((x) => eq_(x, 1));", 'export const eq_ = make();'],
    ["import { eq_ } from './h.js';\neq_(a, 1);", 'export const eq_ = (a, b) => compare(a, b);'],
    ["let { eq_: same } = require('nose');\nsame = wrap(same);\nsame(a, 1);", ''],
  ])('a listed name that is not understood: %s', (source, definition) => {
    expect(reasonsOf(inTest(source, { 'test/h.js': definition }))).toContain('not-understood');
  });

  test('a call in an attribute of a page', () => {
    const page = `<script>function same${GUARD}</script>\n<body onload="same(f(), &quot;a&quot;)">`;
    expect(convertAmong({ 'test/a.html': page })).toMatchObject({
      code: page,
      findings: [{ name: 'same', reason: 'runs-elsewhere', line: 2, column: 15 }],
    });
  });

  test('a call in an attribute is reported once, whatever scripts the page has', () => {
    const bare = '<body onload="assert_true(ready)">';
    for (const scripts of ['', '<script>a()</script><script type="module">b()</script>'])
      expect(reasonsOf(convertAmong({ 'test/a.html': bare + scripts }))).toEqual([
        'runs-elsewhere',
      ]);
  });
});

test.each([
  "import * as ns from 'nose';\nimport e = ns.assert_equal;\ne(f(), 1);",
  "import * as ns from 'nose';\nns[`assert_equal`](f(), 1);",
  "import * as ns from 'nose';\nns['assert_\\x65qual'](f(), 1);",
  'assert_\\u0065qual(f(), 1);',
])('a listed name is found however it is written: %s', (source) => {
  expect(convertAmong({ 'a.ts': source }).code).toContain('assert(f() === 1);');
});

test.each(
  Object.entries({
    'a check of the domain': `${ASSERT}function assertValidUser(u) { assert(u.id > 0); }\nassertValidUser(f());`,
    'a wrapper around the code under test': `${ASSERT}import { add } from '../src/add.js';\nfunction check(a, b) { assert(add(a) === add(b)); }\ncheck(1, 2);`,
    'a parameterised test': `${ASSERT}function test_less(a, b) { assert(a < b); }\ntest_less(1, 2);`,
    'a raw assert of its own':
      'function assert(ok, why) { if (!ok) throw Error(why); }\nassert(f());',
    "node:assert's own methods": `import { equal, strictEqual as deepEqual } from 'node:assert';\nequal(a, 1);\ndeepEqual(a, 1);`,
    'a short name for deepStrictEqual':
      "import { deepStrictEqual as eql } from 'node:assert';\neql(a, b);",
    "a runner's methods": "test('a', (t) => { t.equal(a, 1); t.ok(a); expect(a).toBe(1); });",
    "another library's methods":
      "import * as assert from 'uvu/assert';\nassert.is(a, 1);\nassert.equal(a, 1);",
    'a comparison of the domain by expect':
      'function expectTreeEqual(a, b) { expect(a.root).toBe(b.root); }\nexpectTreeEqual(a, b);',
    'a function that builds an expected message':
      'function assertErrorMatches(a, b) { return new Report(a, b).text; }\nuse(assertErrorMatches(a, b));',
    'a predicate':
      'function isEqual(a, b) { return a === b; }\nuse(isEqual(a, 1));\nisEqual(a, 1);',
    'a callback that passes an error on':
      'function finish(error, why) { if (error) throw error; }\nfinish(a, b);',
    'a function that is meant to throw': `function limit(a, b) { if (a > b) throw Error('high'); }\nlimit(1, 2);\nexpect(() => limit(2, 1)).toThrow();`,
    'spies, snapshots and types':
      'assertSpyCalls(a, 1);\nassertSnapshot(t, a);\nutil.assertEqual<A, B>(true);',
    'the function that the file tests':
      "import { assertEqual } from '../src/add.js';\nassertEqual(1, 1);",
  }),
)('%s is no finding', (_, source) => {
  const library = `export const add = (a) => a + 1;\nexport function assertEqual${GUARD}`;
  expect(convertAmong({ 'test/a.ts': source, 'src/add.js': library }).findings).toEqual([]);
});

test('a broken file is an error only if it surely holds an assertion', () => {
  expect(inTest('same(1, 2); )').findings).toEqual([]);
  expect(() => inTest('assertEqual(1, 2); )')).toThrow('cannot be parsed');
});

test("an undeclared fail is reported only beside one of the tests' own", () => {
  expect(inTest("fail('no');").findings).toEqual([]);
  const own = { 'test/h.js': 'export function fail(why) { throw Error(why); }' };
  expect(reasonsOf(inTest("fail('no');", own))).toEqual(['not-understood']);
});

test.each([
  'it("", () => eq /* why */ (f(), 1));',
  '/* first */ eq(f(), 1);',
  'switch (a) { case 1: eq(f(), 1); }',
  'a ? eq(f(), 1) : b();',
  'eq?.(f(), 1);',
])('the only call of a file is found in %s', (call) => {
  expect(imported('eq', `export function eq${GUARD}`, call).findings).toHaveLength(1);
});

test('a predicate that is built on other predicates is no finding', () => {
  const source = `function itemsEqual(a, b) { return valuesEqual(a.value, b.value); }
function membersEqual(a, b) { return itemsEqual(a, b); }
const pairs = (a, b) => itemsEqual(a, b);
report(itemsEqual(f(), g()));`;
  expect(inTest(source).findings).toEqual([]);
});

test.each([
  ['assertEquivalent(msg, expected, actual)', "'size', 1, f()", "assert(1 === f(), 'size');"],
  ['assert_string_equals(actual, expected)', "f(), 'a'", "assert(f() === 'a');"],
])('the next step for %s can be pasted', (signature, args, expected) => {
  const [name] = signature.split('(');
  const definition = `export function ${signature} { compare(actual, expected); }`;
  const run = (options) => imported(name, definition, `${name}(${args});`, options);
  const [, meaning] = /--assume '?\w+=([^';]+)/.exec(run().findings[0].nextStep);
  expect(run({ assume: { [name]: meaning } }).code).toContain(expected);
});

test("the next step for Closure's assertEquals covers calls with and without a comment", () => {
  const source = "goog.setTestOnly();\nassertEquals(1, f());\nassertEquals('size', 2, g());";
  const templates = [...inTest(source).findings[0].nextStep.matchAll(/'assertEquals=([^']+)'/g)];
  const assume = { assertEquals: templates.map(([, template]) => template) };
  expect(inTest(source, {}, { assume }).code).toContain(
    "assert(1 === f());\nassert(2 === g(), 'size');",
  );
});

test('a check whose parameters say that it compares is reported when it is not understood', () => {
  const definition =
    "export function check(got, want) { while (step(got, want)) throw Error('differ'); }";
  expect(reasonsOf(imported('check', definition))).toEqual(['not-understood']);
});

test('a check that provokes an error of the domain is no finding', () => {
  const definition = `export function assertThrowsOnLocked(door, key) {
    try { door.open(key); } catch (error) { return audit(error); }
    throw Error('opened');
  }`;
  expect(imported('assertThrowsOnLocked', definition).findings).toEqual([]);
});

test('a method that fails through another is read on a global object too', () => {
  const { code } = inTest("import './h.js';\nT.same(f(), 1);", {
    'test/h.js': `globalThis.T = {
      same(a, b) { if (a !== b) this.fail('differ'); },
      fail(text) { throw Error(text); },
    };`,
  });
  expect(code).toContain('assert(f() === 1);');
});

test('a helper that was left out of an import is to be imported', () => {
  const definitions = `export function same${GUARD}\nexport function assertEqual${GUARD}`;
  const [finding] = imported('same', definitions, 'assertEqual(f(), 1);').findings;
  expect(finding.nextStep).toMatch(/^import assertEqual from there; or, .*--assume/);
});
