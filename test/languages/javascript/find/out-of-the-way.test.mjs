// Calls in places, under names and behind definitions that are easy to overlook.
import { describe, expect, test } from 'vitest';
import { convertAmong, reasonsOf } from '../../../support/product.mjs';

const GUARD = "(a, b) { if (a !== b) throw new Error('differ'); }";
const LOOSE = "(a, b) { if (a != b) throw new Error('differ'); }";
const reasons = (code, others) => reasonsOf(convertAmong({ 'test/a.js': code, ...others }));

const HOMES = {
  'its own': (name, code) => reasons(`function ${name}${GUARD}\n${code}`),
  'an imported': (name, code) =>
    reasons(`import { ${name} } from './h.js';\n${code}`, {
      'test/h.js': `export function ${name}${GUARD}`,
    }),
  'a global': (name, code) =>
    reasons(code, { 'test/h.js': `globalThis.${name} = function ${GUARD};` }),
};

describe.each(Object.entries(HOMES))('%s helper', (_, reasonsFor) => {
  test.each([
    ['f(), NAME(f(), 1);', 'converted'],
    ['x?NAME(f(), 1):0;', 'converted'],
    ['x ? 0: NAME(f(), 1);', 'converted'],
    ['once: NAME(f(), 1);', 'converted'],
    ['const all = [NAME(f(), 1)];', 'result-used'],
    ['const all = { one: NAME(f(), 1) };', 'result-used'],
    ['console.log(NAME(f(), 1));', 'result-used'],
  ])('is found in %s', (code, reason) => {
    for (const name of ['same', 'want'])
      expect(reasonsFor(name, code.replace('NAME', name))).toEqual([reason]);
  });

  test.each(['prüfe', 'égal', '相等', 'равно', 'assertÉgal'])('may be called %s', (name) => {
    expect(reasonsFor(name, `${name}(f(), 1);`)).toEqual(['converted']);
  });
});

test('a predicate in a list or in arguments is no finding', () => {
  expect(reasons('const same = (a, b) => a === b;\nlog([same(f(), 1)], equal(f(), 1));')).toEqual(
    [],
  );
});

describe("a helper on mocha's context", () => {
  const hook = (body = GUARD) => `before(function () { this.eq = function ${body}; });`;
  const TEST = "it('adds', function () { this.eq(f(), 1); });";
  const suite = (...parts) => `describe('sums', function () {\n${parts.join('\n')}\n});\n`;

  test('is converted under its hook', () => {
    const { code } = convertAmong({ 'test/a.js': suite(hook(), suite(TEST)) });
    expect(code).toContain("it('adds', function () { assert(f() === 1); });");
  });

  test.each([
    ['its hook is in another suite', suite(hook()) + suite(TEST)],
    ['two hooks disagree', suite(hook(), suite(hook(LOOSE), TEST))],
    ['it is set only sometimes', suite(hook().replace('this.eq', 'if (x) this.eq'), TEST)],
    ['another function may replace it', suite(hook(), 'function patch(c) { c.eq = g; }', TEST)],
    ['its hook is in another file', TEST, { 'test/setup.js': hook() }],
    [
      'a root hook sets it',
      TEST,
      {
        'test/setup.mjs': `export const mochaHooks = { beforeAll() { this.eq = function ${GUARD}; } };`,
      },
    ],
  ])('is reported when %s', (_, code, others) => {
    expect(reasons(code, others)).toEqual(['not-understood']);
  });
});

describe('a parameter that is named like an assertion', () => {
  test.each(['assertEquals', 'assert_equal'])('is reported as %s', (name) => {
    expect(reasons(`run(function (${name}) { ${name}(a, b); });`)).toEqual(['not-understood']);
  });

  test('is no finding where it hides the helper', () => {
    const code = `function assertEquals${GUARD}\nrun((assertEquals) => { assertEquals(a, b); });`;
    expect(reasons(code)).toEqual([]);
  });
});
