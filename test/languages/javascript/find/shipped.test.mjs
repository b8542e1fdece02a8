import { expect, test } from 'vitest';
import { convertAmong, reasonsOf, scratch } from '../../../support/product.mjs';

const GUARD = "(a, b) { if (a !== b) throw new Error('differ'); }";
const LISTED = "import { ok_ } from 'nose';\nexport function open(name) { ok_(name); }\n";
const UNLISTED = `function assertEqual${GUARD}\nexport function open(a) { assertEqual(a, 1); }\n`;
const REACHES = "export * from './inner/open';";

const SHIPPED = Object.entries({
  main: ['open.js', { 'package.json': { main: 'open' } }],
  'conditions of exports': [
    'lib/open.js',
    { 'package.json': { exports: { '.': { import: './lib/open.js' } } } },
  ],
  'a pattern of exports': ['lib/open.js', { 'package.json': { exports: { './*': './lib/*.js' } } }],
  bin: ['cli.js', { 'package.json': { bin: { tool: 'cli.js' } } }],
  'an import of the entry': [
    'inner/open.js',
    { 'package.json': { name: 'a' }, 'index.js': REACHES },
  ],
  'an entry that is not built': [
    'src/inner/open.ts',
    { 'package.json': { main: 'dist/index.js' }, 'src/index.ts': REACHES },
  ],
  "Deno's exports, in a folder named for tests": [
    'testing/mock.ts',
    { 'deno.json': { exports: './testing/mock.ts' } },
  ],
});

test.each(SHIPPED)('code that ships through %s is not rewritten', (_, [name, others]) => {
  expect(convertAmong({ [name]: LISTED, ...others })).toMatchObject({
    code: LISTED,
    findings: [{ reason: 'shipped-code' }],
  });
  expect(convertAmong({ [name]: UNLISTED, ...others }).findings).toEqual([]);
});

test.each([
  ['src/open.js', ''],
  ['scripts/release.js', ''],
  ['open.js', ''],
  ['test/fixtures/open.js', ''],
  ['test/vendor/open.js', ''],
  ['test/open.min.js', ''],
])('an argument check in %s is no finding', (name) => {
  expect(convertAmong({ [name]: UNLISTED }).findings).toEqual([]);
});

test.each([
  ['test/open.js', ''],
  ['src/__tests__/open.js', ''],
  ['src/open.spec.js', ''],
  ['src/OpenTest.js', ''],
  ['tests.js', ''],
  ['src/open.js', "import { it } from 'node:test';\n"],
  ['checks/open.js', "describe('open', run);\n"],
])('%s is a test: %s', (name, head) => {
  const files = { [name]: head + UNLISTED, 'package.json': { main: 'tests.js' } };
  expect(reasonsOf(convertAmong(files))).toEqual(['converted']);
});

test("a copy of a test framework is not the project's to convert", () => {
  const harness = 'function check(a) { assert_true(a); }';
  expect(convertAmong({ 'resources/testharness.js': harness }).findings).toEqual([]);
});

test('nor is a bundle among the tests', () => {
  const bundle = `/*! lib 1.0 */\n${UNLISTED}${'// padding\n'.repeat(10_000)}`;
  expect(convertAmong({ 'test/speed/lib.js': bundle }).findings).toEqual([]);
});

test('a file that the user names is converted', () => {
  const folder = scratch({ 'package.json': { main: 'open.mjs' }, 'open.mjs': LISTED });
  expect(folder.run().output).toContain('open.mjs');
  expect(folder.read('open.mjs')).toBe(LISTED);
  folder.run(['open.mjs']);
  expect(folder.read('open.mjs')).toContain('assert(name);');
});

const ASSERTIONS = `export function assertEqual${GUARD}`;
const usingAssertions = (from) => `import { assertEqual } from '${from}';\nassertEqual(f(), 1);\n`;

test("what an application's page imports ships, but not through its tests", () => {
  const application = {
    'index.html': '<script type="module" src="/main.js"></script>',
    'main.js': "import './ui/open.js';\nimport './tests/all.js';",
    'ui/open.js': usingAssertions('../util/assert.js'),
    'util/assert.js': ASSERTIONS,
    'tests/all.js': "import '../checks/sums.js';",
    'checks/sums.js': usingAssertions('../util/assert.js'),
  };
  const reasonsIn = (name) =>
    reasonsOf(convertAmong({ [name]: application[name], ...application }));
  expect(reasonsIn('ui/open.js')).toEqual([]);
  expect(reasonsIn('checks/sums.js')).toEqual(['converted']);
});

test.each([
  ['an inner module', 'test/sums.js', '', 'shop', ['converted']],
  ['the module that it tests', 'test/guards.test.js', '', 'shop', []],
  ['an assertion library', 'test/sums.js', '', 'tiny-assert', []],
  [
    'a module that it provokes',
    'test/sums.js',
    'assert.throws(() => assertEqual(1, 2));',
    'shop',
    [],
  ],
])('a test that takes assertEqual from %s', (_, name, more, product, reasons) => {
  const result = convertAmong({
    [name]: usingAssertions('../src/guards.js') + more,
    'package.json': { name: product, main: 'src/index.js' },
    'src/index.js': "import './guards.js';",
    'src/guards.js': ASSERTIONS,
  });
  expect(reasonsOf(result)).toEqual(reasons);
});

test("a workspace's own @std/assert is that library to its other packages, also by path", () => {
  const workspace = {
    'deno.json': { workspace: ['assert', 'http'] },
    'assert/deno.json': { name: '@std/assert', exports: './mod.ts' },
    'assert/mod.ts': 'export function assertEquals(a, b) { compare(a, b); }',
    'http/deno.json': { name: '@std/http', exports: './mod.ts' },
  };
  const source = "import { assertEquals } from '../assert/mod.ts';\nassertEquals(f(), 1);\n";
  const reasonsIn = (name) => reasonsOf(convertAmong({ [name]: source, ...workspace }));
  expect(reasonsIn('http/a_test.ts')).toEqual(['converted']);
  expect(reasonsIn('assert/a_test.ts')).toEqual([]);
});

test("a Closure module that does not call itself a test is the product's", () => {
  const source = `goog.module('door');\n${UNLISTED.replace('export ', '')}exports = { open };`;
  expect(convertAmong({ 'door.js': source }).findings).toEqual([]);
});
