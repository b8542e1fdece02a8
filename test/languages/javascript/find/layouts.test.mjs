import { expect, test } from 'vitest';
import { convertAmong, reasonsOf } from '../../../support/product.mjs';

const GUARD = "(a, b) { if (a !== b) throw new Error('differ'); }";
const OWN = `function eq${GUARD}\neq(f(), 1);`;
const EXPORTED = `exports.eq = function ${GUARD};`;
const API = `const api = { equal${GUARD} };`;
const TAKES_API = "import { test } from './h.js';\ntest('sum', (t) => { t.equal(f(), 1); });";
const reasonsAmong = (files) =>
  reasonsOf(convertAmong({ ...files, 'package.json': { main: 'index.js' }, 'index.js': '' }));

test.each(
  Object.entries({
    'that a runner hands to its callback': {
      'test/a.js': TAKES_API,
      'test/h.js': `${API}\nexport function test(title, run) { run(api); }`,
    },
    'that is required by a joined path': {
      'test/a.js': "const { eq } = require(path.join(__dirname, 'lib', 'h.js'));\neq(f(), 1);",
      'test/lib/h.js': EXPORTED,
    },
    'that is required from __dirname': {
      'test/a.js': "const h = require(__dirname + '/h');\nh.eq(f(), 1);",
      'test/h.js': EXPORTED,
    },
    "that is imported from the server's root": {
      'test/a.js': "import { eq } from '/test/h.js';\neq(f(), 1);",
      'test/h.js': `export function eq${GUARD}`,
    },
    'of AMD, some folders up': {
      'test/unit/deep/a.js': "define(['support/h'], function (h) { h.eq(f(), 1); });",
      'test/support/h.js': `define(function () { return { eq${GUARD} }; });`,
    },
    'in a global namespace': {
      'test/a.ts': 'Assert.same(f(), 1);',
      'test/h.ts': `namespace Assert { export function same${GUARD} } // throws`,
    },
    'that is bound to its object': {
      'test/a.js': `const T = { same${GUARD} };\nconst eq = T.same.bind(T);\neq(f(), 1);`,
    },
    'among the sources, in a module that does not ship': {
      'test/a.js': "const { eq } = require('../lib/helpers');\neq(f(), 1);",
      'lib/helpers.js': EXPORTED,
    },
    'in a script that verifies': { 'scripts/verify-totals.mjs': OWN },
    'in a folder named t': { 't/a.js': `${OWN}\nexport {};` },
    'named expect': { 'test/a.js': `const expect = function ${GUARD};\nexpect(f(), 1);` },
    'named test': { 'test/a.js': 'test(f(), 1);', 'test/h.js': `function test${GUARD}` },
    'on the next line': { 'test/a.js': `const T = { same${GUARD} };\nT\n  .same(f(), 1);` },
  }),
)('a helper %s is converted', (_, files) => {
  expect(reasonsAmong(files)).toEqual(['converted']);
});

test.each(
  Object.entries({
    'that a runner hands in later': {
      'test/a.js': TAKES_API,
      'test/h.js': `${API}\nexport function test(title, run) { run(api); queue.push(run); }`,
    },
    'that an exported test is given': {
      'test/a.js': 'module.exports = function ({ eq }) { eq(f(), 1); };',
      'test/run.js': `function eq${GUARD}\nfor (const file of files) require(file)({ eq });`,
    },
    'that records its verdict': {
      'test/a.js': "function check(name, ok) { results.push({ name, ok }); }\ncheck('sum', f());",
    },
    'that logs a cross': {
      'test/a.js':
        "const t = (name, ok) => { if (!ok) console.log('✗ ' + name); };\nt('sum', f());",
    },
  }),
)('a helper %s is reported', (_, files) => {
  expect(convertAmong(files).findings).toMatchObject([
    { status: 'left', definition: { file: expect.any(String) } },
  ]);
});

test.each(
  Object.entries({
    "a method of a library's runner": {
      'test/a.js': "const test = require('tape');\ntest('sum', (t) => { t.equal(f(), 1); });",
      'test/h.js': API,
    },
    'a check in a release script': { 'scripts/release.mjs': OWN },
  }),
)('%s is no finding', (_, files) => {
  expect(reasonsAmong(files)).toEqual([]);
});

test('require takes a folder before a .cjs file of the same name', () => {
  const { code } = convertAmong({
    'test/a.js': "const { eq } = require('./h');\neq(f(), 1);",
    'test/h/index.js': EXPORTED,
    'test/h.cjs': EXPORTED.replace('!==', '!='),
  });
  expect(code).toContain('assert(f() === 1);');
});

test('assert_array_equals on a string is left until the user names the dialect', () => {
  const files = {
    'test/a.js': "assert_array_equals(decode(bytes), 'a');",
    'test/a.html': '<script src="/testharness.js"></script><script src="a.js"></script>',
  };
  expect(convertAmong(files).findings[0].nextStep).toContain('--dialect wpt');
  expect(reasonsOf(convertAmong(files, { dialect: 'wpt' }))).toEqual(['converted']);
});
