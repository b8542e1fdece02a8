import { expect, test } from 'vitest';
import { convert, convertAmong, reasonsOf } from '../../../support/product.mjs';

const LOOSE = "function (a, b) { if (a != b) throw new Error('differ'); }";
const STRICT = LOOSE.replace('!=', '!==');
const named = (definition, name = 'same') => definition.replace('function ', `function ${name}`);
const page = (...scripts) => scripts.map((src) => `<script src="${src}"></script>`).join('\n');
const umd = (body) => `(function (root, factory) {
  if (typeof define === 'function') define(['exports'], factory);
  else if (typeof exports === 'object') factory(exports);
  else factory((root.T = {}));
})(this, function (exports) { ${body} });`;
const inTests = (files) =>
  convertAmong(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`test/${name}`, text])),
  );

const SETUP = "require('./setup');\nsame(a, b);";
const METHOD = "const T = require('./h');\nT.same(a, b);";

test.each(
  Object.entries({
    'a UMD root': {
      'a.js': SETUP,
      'setup.js': `(function (root) { root.same = ${LOOSE}; })(typeof window === 'object' ? window : global);`,
    },
    'a UMD factory, required': { 'a.js': METHOD, 'h.js': umd(`exports.same = ${LOOSE};`) },
    'a UMD factory, in a page': {
      'a.js': 'T.same(a, b);',
      'h.js': umd(`exports.same = ${LOOSE};`),
      'index.html': page('h.js', 'a.js'),
    },
    "a factory's result": {
      'a.js': SETUP,
      'setup.js': `const make = () => ({ same: ${LOOSE} });\nObject.assign(global, make());`,
    },
    'an installer': {
      'a.js': "require('./h').install(global);\nsame(a, b);",
      'h.js': `exports.install = (target) => { target.same = ${LOOSE}; };`,
    },
    'an installer in a setup file': {
      'a.js': 'same(a, b);',
      'setup.js': "require('./h')(globalThis);",
      'h.js': `module.exports = (target) => Object.assign(target, { same: ${LOOSE} });`,
    },
    'a namespace': {
      'a.js': 'T.same(a, b);',
      'setup.js': "global.T = require('./h');",
      'h.js': `exports.same = ${LOOSE};`,
    },
    'a namespace that two scripts fill': {
      'a.js': 'T.same(a, b);',
      'one.js': 'var T = T || {};',
      'two.js': `var T = T || {};\nT.same = ${LOOSE};`,
    },
    'an undeclared name called test': {
      'a.js': "if (typeof test === 'undefined') require('./setup');\ntest.areEqual(a, b);",
      'setup.js': `test = (function () { function test() {} test.areEqual = ${LOOSE}; return test; })();`,
    },
    'the later of two setup files': {
      'a.js': "require('./one');\nrequire('./two');\nsame(a, b);",
      'one.js': `global.same = ${STRICT};`,
      'two.js': `global.same = ${LOOSE};`,
    },
    'the later of two exports': {
      'a.js': METHOD,
      'h.js': `exports.same = ${STRICT};\nmodule.exports = { same: ${LOOSE} };`,
    },
    'an assignment after a spread': {
      'a.js': METHOD,
      'h.js': `const all = { ...require('./base') };\nall.same = ${LOOSE};\nmodule.exports = all;`,
      'base.js': `exports.same = ${STRICT};`,
    },
    "the test's own patch": {
      'a.js': `const T = require('./h');\nT.same = ${LOOSE};\nT.same(a, b);`,
      'h.js': `exports.same = ${STRICT};`,
    },
    "the setup, and not another test's function": {
      'a.js': 'same(a, b);',
      'b.js': `${named(STRICT)}\nsame(1, 1);`,
      'setup.js': `global.same = ${LOOSE};`,
    },
    "its own page's script": {
      'a.js': 'same(a, b);',
      'index.html': page('one.js', 'two.js', 'a.js'),
      'one.js': named(STRICT),
      'two.js': named(LOOSE),
      'three.js': named(STRICT),
    },
    'a script that it loads': {
      'a.js': "importScripts('two.js');\nsame(a, b);",
      'one.js': named(STRICT),
      'two.js': named(LOOSE),
    },
    AMD: {
      'a.js': "define(['h'], function (T) { T.same(a, b); });",
      'h.js': `define(function () { return { same: ${LOOSE} }; });`,
    },
    "AMD's CommonJS wrapper": {
      'a.js': "define(function (require) { require('./h').same(a, b); });",
      'h.js': `define(function (require, exports) { exports.same = ${LOOSE}; });`,
    },
    'goog.module': {
      'a.js': "goog.module('x.a');\nconst { same } = goog.require('x.h');\nsame(a, b);",
      'h.js': `goog.module('x.h');\nexports = { same: ${LOOSE} };`,
    },
    'goog.provide': {
      'a.js': "goog.require('x.h');\nx.h.same(a, b);",
      'h.js': `goog.provide('x.h');\nx.h.same = ${LOOSE};`,
    },
  }),
)('finds the definition through %s', (_, files) => {
  const { code, findings } = inTests(files);
  expect(findings).toMatchObject([{ origin: { kind: 'definition' } }]);
  expect(code).toContain('assert(a == b)');
});

test.each(
  Object.entries({
    'a setup file that is loaded on a condition': {
      'a.js': "require('./one');\nif (strict) require('./two');\nsame(a, b);",
      'one.js': `global.same = ${LOOSE};`,
      'two.js': `global.same = ${STRICT};`,
    },
    'an assignment on a condition': {
      'a.js': METHOD,
      'h.js': `exports.same = ${LOOSE};\nif (strict) exports.same = ${STRICT};`,
    },
    'a method that replaces it': {
      'a.js': METHOD,
      'h.js': `module.exports = { same: ${LOOSE}, tighten() { this.same = ${STRICT}; } };`,
    },
    'a loop that wraps each method': {
      'a.js': METHOD,
      'h.js': `exports.same = ${LOOSE};\nfor (const key in exports) exports[key] = counted(exports[key]);`,
    },
    'a loop over names': {
      'a.js': METHOD,
      'h.js': `exports.same = ${LOOSE};\n['same'].forEach((key) => { exports[key] = other(key); });`,
    },
    'an assignment after the call': {
      'a.js': `${SETUP}\nglobal.same = ${STRICT};`,
      'setup.js': `global.same = ${LOOSE};`,
    },
    'two pages': {
      'a.js': 'same(a, b);',
      'one.html': page('one.js', 'a.js'),
      'two.html': page('two.js', 'a.js'),
      'one.js': named(LOOSE),
      'two.js': named(STRICT),
    },
    'a script that replaces its own function': {
      'a.js': `${named(LOOSE)}\ntry { load('two.js'); } catch {}\nsame(a, b);`,
      'two.js': named(STRICT),
    },
    'a subclass that overrides it': {
      'a.js': `class A { ${LOOSE.replace('function ', 'same')} run() { this.same(a, b); } }\nclass B extends A { ${STRICT.replace('function ', 'same')} }`,
    },
    eval: {
      'a.js': `${named(LOOSE, 'assertSame')}\neval('assertSame = other');\nassertSame(a, b);`,
    },
  }),
)('leaves the call when %s may give another definition', (_, files) => {
  expect(inTests(files).findings).toMatchObject([
    { status: 'left', definition: { file: expect.any(String) } },
  ]);
});

test.each(
  Object.entries({
    "another test's function": {
      'a.js': 'assert_equal(a, b);',
      'b.js': `${named(LOOSE, 'assert_equal')}\nassert_equal(1, 1);`,
    },
    'an installer that nothing is seen to call': {
      'a.js': 'assert_equal(a, b);',
      'h.js': `module.exports = (target) => { target.assert_equal = ${LOOSE}; };`,
    },
    'a missing module of the project': { 'a.js': "import { eq_ } from './built.js';\neq_(a, b);" },
    "what may be a bundler's alias": {
      'a.js': "import { eq_ } from 'helpers';\neq_(a, b);",
      'h.js': `export const eq_ = ${LOOSE};`,
    },
    "a string in the condition's place": { 'a.js': "assert_true('is ready', ready);" },
    'a string before two values': { 'a.js': "assert_equal('sum', 2, add(1, 1));" },
  }),
)("nose's meaning is not assumed against %s", (_, files) => {
  expect(reasonsOf(inTests(files))).toEqual(['not-understood']);
});

test('one message in front speaks for the whole file, and its next step works', () => {
  const source = "assert_true('is ready', ready);\nassert_true(why, done);";
  const { findings } = convert(source, 'a.mjs');
  expect(findings).toMatchObject([{ status: 'left' }, { status: 'left' }]);
  const [, name, meaning] = /--assume '(\w+)=(.*)'/.exec(findings[0].nextStep);
  expect(convert(source, 'a.mjs', { assume: { [name]: meaning } }).code).toContain(
    "assert(ready, 'is ready');\nassert(done, why);",
  );
});

test('a script beside testharness.js speaks its dialect', () => {
  const files = {
    'a.js': 'assert_true(a);',
    'index.html': page('/resources/testharness.js', 'a.js'),
  };
  expect(inTests(files).code).toContain('assert(a === true);');
});

test.each([
  ["var out = null;\neval('out = [1]');", false],
  ['var out = null;\neval(code);', false],
  ['var out = null;\nwith (box) out = [1];', false],
  ['const out = null;\neval(code);', true],
])('after `%s` the value is known to be primitive: %s', (head, isPrimitive) => {
  const { code } = convert(`${head}\nassert_equal(out, f());`, 'a.cjs');
  expect(code.includes('assert(out === f())')).toBe(isPrimitive);
});
