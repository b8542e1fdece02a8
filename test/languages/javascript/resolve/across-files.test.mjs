import { expect, test } from 'vitest';
import { convertAmong, reasonsOf, scratch } from '../../../support/product.mjs';

const LOOSE = '(a, b) { if (a != b) throw new Error(); }';
const ESM = `export function assert_equal${LOOSE}`;
const importing = (module) => `import { assert_equal } from '${module}';\nassert_equal(a, b);\n`;
const GLOBAL = 'assert_equal(a, b);\n';

test.each(
  Object.entries({
    're-exports': {
      'a.mjs': importing('./x.mjs'),
      'x.mjs': "export * from './y.mjs';",
      'y.mjs': "export { same as assert_equal } from './z.mjs'; export * from './x.mjs';",
      'z.mjs': `export function same${LOOSE}`,
    },
    'a default export': {
      'a.mjs': `import assert_equal from './h.mjs';\n${GLOBAL}`,
      'h.mjs': `export default function ${LOOSE}`,
    },
    'a default object': {
      'a.mjs': "import h from './h.mjs';\nh.assert_equal(a, b);",
      'h.mjs': `export default { assert_equal${LOOSE} };`,
    },
    'a .js specifier for a .ts file': {
      'a.ts': importing('./h.js'),
      'h.ts':
        'export function assert_equal<T>(a: T, b: T): void;\nexport function assert_equal(a: unknown, b: unknown) { if ((a as any) != b) throw 1; }',
    },
    'a folder index': { 'a.js': importing('./h'), 'h/index.js': ESM },
    'tsconfig paths': {
      'a.ts': importing('@/h'),
      'tsconfig.json': '{ "extends": "./base.json" /* c */ }',
      'base.json': { compilerOptions: { paths: { '@/*': ['./lib/*'] } } },
      'lib/h.ts': ESM,
    },
    'a Deno import map': {
      'a.ts': importing('@/h.ts'),
      'deno.json': { imports: { '@/': './lib/' } },
      'lib/h.ts': ESM,
    },
    'package imports': {
      'a.mjs': importing('#h'),
      'package.json': { imports: { '#h': './h.mjs' } },
      'h.mjs': ESM,
    },
    'a package': {
      'a.mjs': importing('nose'),
      'node_modules/nose/package.json': { exports: { import: './i.mjs' } },
      'node_modules/nose/i.mjs': ESM,
    },
    'exports.name': {
      'a.cjs': "const h = require('./h');\nh.assert_equal(a, b);",
      'h.js': `exports.assert_equal = void 0;\nexports.assert_equal = function ${LOOSE};`,
    },
    'module.exports, imported': {
      'a.mjs': importing('./h.cjs'),
      'h.cjs': "module.exports = { ...require('./i.cjs') };",
      'i.cjs': `function assert_equal${LOOSE}\nmodule.exports = { assert_equal };`,
    },
    'a dynamic import': {
      'a.mjs': `const { assert_equal } = await import('./h.mjs');\n${GLOBAL}`,
      'h.mjs': ESM,
    },
    'a setup file': {
      'a.mjs': GLOBAL,
      'test/setup.js': `global.assert_equal = function ${LOOSE};`,
    },
    'a classic script': { 'a.js': GLOBAL, 'lib.js': `function assert_equal${LOOSE}` },
    'Object.assign of a module': {
      'a.mjs': GLOBAL,
      'setup.mjs': "import * as all from './h.mjs';\nObject.assign(globalThis, all);",
      'h.mjs': ESM,
    },
    'a loop over a module': {
      'a.mjs': GLOBAL,
      'setup.mjs':
        "import * as all from './h.mjs';\nfor (const [k, f] of Object.entries(all)) globalThis[k] = f;",
      'h.mjs': ESM,
    },
    'a wrapper function': {
      'a.js': GLOBAL,
      'lib.js': `(function (root) { root.assert_equal = function ${LOOSE}; })(this);`,
    },
    stubGlobal: {
      'a.mjs': GLOBAL,
      'setup.mjs': `import { vi } from 'vitest';\nvi.stubGlobal('assert_equal', function ${LOOSE});`,
    },
    'the setup that the file imports, before any other': {
      'a.mjs': `import './one.mjs';\n${GLOBAL}`,
      'one.mjs': `globalThis.assert_equal = function ${LOOSE}`,
      'two.mjs': 'globalThis.assert_equal = () => {};',
    },
    'the setup that the config names': {
      'a.mjs': GLOBAL,
      'nose2assert.config.json': { setup: ['one.mjs'] },
      'one.mjs': `globalThis.assert_equal = function ${LOOSE}`,
      'two.mjs': 'globalThis.assert_equal = () => {};',
    },
    'two definitions that agree': {
      'a.js': GLOBAL,
      'x.js': `function assert_equal${LOOSE}`,
      'y.js': 'function assert_equal(x, y) { if (x == y) return; throw 1; }',
    },
  }),
)('finds the definition through %s', (_, files) => {
  const { code, findings } = convertAmong(files);
  expect(code).toContain('assert(a == b);');
  expect(findings).toMatchObject([{ origin: { kind: 'definition' } }]);
});

test.each([
  [
    'conflicting-definitions',
    {
      'a.js': GLOBAL,
      'x.js': `function assert_equal${LOOSE}`,
      'y.js': 'function assert_equal(a, b) { if (a !== b) throw 1; }',
    },
  ],
  [
    'not-understood',
    { 'a.mjs': importing('./h.mjs'), 'h.mjs': 'export const assert_equal = make();' },
  ],
  ['not-understood', { 'a.mjs': importing('./h.mjs'), 'h.mjs': 'export function assert_equal( {' }],
  [
    'not-understood',
    { 'a.mjs': importing('./h.mjs'), 'h.mjs': "export { assert_equal } from './h.mjs';" },
  ],
  [
    'not-understood',
    {
      'a.mjs': importing('./h.mjs'),
      'h.mjs': 'export function assert_equal(a, b) { assert_equal(b, a); }',
    },
  ],
  [
    'not-understood',
    {
      'a.mjs': importing('./h.mjs'),
      'h.mjs': 'const all = make();\nexport const assert_equal = all.assert_equal;',
    },
  ],
  [
    'not-understood',
    {
      'a.mjs': importing('./h.mjs'),
      'h.mjs':
        'export let assert_equal = (a, b) => { if (a != b) throw 1; };\nassert_equal = wrap(assert_equal);',
    },
  ],
  [
    'not-understood',
    {
      'a.mjs': importing('./h.mjs'),
      'h.mjs':
        'let strict = true;\nexport const relax = () => { strict = false; };\nexport function assert_equal(a, b) { if (strict && a != b) throw 1; }',
    },
  ],
  [
    'never-throws',
    {
      'a.mjs': importing('./h.mjs'),
      'h.mjs': 'export function assert_equal(a, b) { console.assert(a === b); }',
      'setup.mjs': 'globalThis.assert = (value) => { if (!value) throw 1; };',
    },
  ],
])('leaves the call as %s (%#)', (reason, files) => {
  const result = convertAmong(files);
  expect(reasonsOf(result)).toEqual([reason]);
  expect(result.findings[0].definition.file).toMatch(/(h\.mjs|x\.js)$/);
});

test('a helper in another module is private to it, and speaks against assuming', () => {
  expect(convertAmong({ 'a.mjs': GLOBAL, 'b.mjs': ESM }).findings).toMatchObject([
    { reason: 'not-understood', definition: { file: expect.stringMatching(/b\.mjs$/) } },
  ]);
});

test('a definition wins over the dialect, and the user over both', () => {
  const files = {
    'a.any.js': 'assert_true(a);',
    'env.js':
      "const assert = require('assert');\nglobal.assert_true = (...args) => assert.ok(...args);",
  };
  expect(convertAmong(files).code).toContain('assert(a);');
  expect(convertAmong(files, { assume: { assert_true: 'wpt.assert_true' } }).code).toContain(
    'assert(a === true);',
  );
});

test.each([
  ['globalThis.ready = true;', true],
  ["import './polyfill.mjs';", true],
  ['process.on("exit", report);', true],
  ['const seen = new Map(); export class Failure extends Error {}', false],
])('a helper module with `%s` stays as a bare import: %s', (code, stays) => {
  expect(
    convertAmong({ 'a.mjs': importing('./h.mjs'), 'h.mjs': `${code}\n${ESM}` }).code.includes(
      "import './h.mjs';\n",
    ),
  ).toBe(stays);
  const required = convertAmong({
    'a.cjs': `const { assert_equal } = require('./h.mjs');\n${GLOBAL}`,
    'h.mjs': `${code}\n${ESM}`,
  });
  expect(required.code.startsWith("require('./h.mjs');\n")).toBe(stays);
});

test("the project's own assert is reused, except by itself", () => {
  const own = 'export function assert(value, why) { if (!value) throw new Error(why); }\n';
  const reused = convertAmong({
    'a.mjs': "import { assert, assert_equal } from './h.mjs';\nassert_equal(a, b);\n",
    'h.mjs': own + ESM,
  });
  expect(reused.code).toBe("import { assert } from './h.mjs';\nassert(a == b);\n");
  expect(
    convertAmong({ 'a.mjs': 'function assert(value, why) { ok_(value, why); }' }).code,
  ).toContain('{ nodeAssert(value, why); }');
});

test('the code is never run', () => {
  const folder = scratch({ 'a.mjs': importing('./h.mjs'), 'h.mjs': `process.exit(9);\n${ESM}` });
  expect(folder.run().status).toBe(0);
  expect(folder.read('a.mjs')).toContain('assert(a == b)');
});

test.each([
  [{ 'package.json': { devDependencies: { chai: '^3.5.0' } } }, '!isNaN(x)'],
  [{ 'node_modules/chai/package.json': { version: '3.5.0' } }, '!isNaN(x)'],
  [{ 'package.json': { devDependencies: { chai: '^4.1.0' } } }, '!Number.isNaN(x)'],
])("chai's meanings are those of the project's release: %j", (files, condition) => {
  const source = "const { assert } = require('chai');\nassert.isNotNaN(x);\n";
  expect(convertAmong({ 'a.cjs': source, ...files }, { dialect: 'chai' }).code).toContain(
    `assert(${condition});`,
  );
});
