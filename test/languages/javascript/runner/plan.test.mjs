import { expect, test } from 'vitest';
import { classTitleOf, titleOf } from '../../../../src/languages/javascript/runner/names';
import { convert, convertAmong } from '../../../support/product.mjs';

const IT = "import { it } from 'node:test';\n\n";
const move = (source, path = 'a.test.mjs', runner = 'node') => convert(source, path, { runner });
const A = 'function test_a() {\n  a();\n}\n';
const B = 'function test_b() {\n  b();\n}\n';
const RUN = 'function run(name, body) { body(); }\n';
const [IT_A, IT_B] = ['a', 'b'].map((name) => `it('${name}', () => {\n  ${name}();\n});\n`);

test.each([
  ['test_has_four_sides', 'has four sides'],
  ['testParsesJSONFast', 'parses JSON fast'],
  ['test_toString_pads_', 'toString pads'],
  ['sorting_test', 'sorting'],
  ['test2', 'test 2'],
])('%s is titled "%s"', (name, title) => expect(titleOf(name)).toBe(title));

test('a class is titled as a noun', () => {
  expect(['TestShape', 'ShapeTests', 'Shape_'].map(classTitleOf)).toEqual([
    'Shape',
    'Shape',
    'Shape',
  ]);
});

test.each([
  'test_a();\ntest_b();\nconsole.log(`ok`);\n',
  'function runAll() { test_a(); test_b(); }\nrunAll();\n',
  'function test() { test_a(); test_b(); }\ntest();\n',
  '(async () => { await test_a(); await test_b(); })().catch(console.error);\n',
  'try { test_a(); test_b(); } catch (error) { console.error(error); process.exit(1); }\n',
  '[test_a, test_b].forEach((run) => run());\n',
  'const all = [test_a, test_b];\nfor (const run of all) { run(); console.log(run.name); }\n',
  'function run(all) { for (const one of all) one(); }\nrun([test_a, test_b]);\n',
  'const isMain = import.meta.main;\nif (isMain) test_a(), test_b();\n',
  'export function runTests() { test_a(); test_b(); }\n',
  'function run(one) { one(); console.log(one.name); }\n[test_a, test_b].forEach(run);\n',
  "if (typeof process !== 'undefined' && import.meta.main) { test_a(); test_b(); }\n",
  'export { test_a, test_b };\n',
  '',
])('the calls by hand go: %j', (driver) => {
  expect(move(`${A}\n${B}\n${driver}`).code).toBe(`${IT}${IT_A}\n${IT_B}`);
});

test('tests run in the order of their calls, with their comments', () => {
  expect(move(`let x;\n\n// first\n${A}\n${B}\ntest_b();\ntest_a();\n`).code).toBe(
    `${IT}let x;\n\n${IT_B}\n// first\n${IT_A}`,
  );
});

test('no test starts while the module still waits', () => {
  expect(move(`${A}const db = await open();\ntest_a();\n`).code).toBe(
    `${IT}const db = await open();\n\n${IT_A}`,
  );
});

test('a statement between two tests stays between them', () => {
  expect(move(`${A}${B}test_a();\nlevel = 2;\ntest_b();\n`).code).toContain(
    "it('b', () => {\n  level = 2;\n  return test_b();\n});",
  );
});

test('a variable among the tests is declared above them, and set where it was', () => {
  expect(move(`${A}${B}test_a();\nconst db = open();\ntest_b();\n`).code).toMatch(
    /\nlet db;\n[^]*it\('b', \(\) => \{\n {2}db = open\(\);\n/,
  );
});

test('a setup above the calls becomes a hook, like its teardown', () => {
  expect(move(`${A}setUp();\ntest_a();\ntearDown();\n`).code).toMatch(
    /before\(\(\) => \{\s+setUp\(\);[^]*after\(\(\) => \{\s+tearDown\(\);/,
  );
});

test('generators that share a table are one test for each row', () => {
  const generator = (name) =>
    `export function* test_${name}() { for (const [n] of ROWS) yield [${name}, n]; }\n`;
  const { code } = move(
    `const ROWS = [[1]];\n${generator('a')}${generator('b')}`,
    'a.test.mjs',
    'mocha',
  );
  expect(code).toMatch(/it\(`a \$\{n\}`[^]*it\(`b \$\{n\}`/);
});

test('a loop over tests keeps what it sets on each', () => {
  const { code } = move('for (const one of loadTests()) {\n  one.seen = [];\n  one.run();\n}\n');
  expect(code).toMatch(/async \(\) => \{\s+one\.seen = \[\];\s+await one\.run\(\);/);
});

test('a loop over the file’s own exports declares them, except where vitest would add one', () => {
  const source = 'exports.test_a = () => a();\nfor (const name in exports) exports[name]();\n';
  expect(move(source, 'a.test.cjs').code).toContain('  it(name, () => exports[name]());\n');
  expect(move(source, 'a.test.cjs', 'vitest').findings).toMatchObject([{ reason: 'cannot-move' }]);
});

test('a test that other code calls stays a function', () => {
  const { code } = move(`${A}function test_b() { test_a(); b(); }\ntest_a();\ntest_b();\n`);
  expect(code).toBe(`${IT}${A}\nit('a', () => test_a());\n\nit('b', () => { test_a(); b(); });\n`);
});

test('what another file imports stays, and that file runs it', () => {
  const files = {
    'test/a.mjs': `export ${A}`,
    'test/all.mjs': "import { test_a } from './a.mjs';\ntest_a();\n",
  };
  expect(convertAmong(files, { runner: 'node' }).findings).toEqual([]);
  const reversed = Object.fromEntries(Object.entries(files).reverse());
  expect(convertAmong(reversed, { runner: 'node' }).code).toContain("it('a', () => test_a());");
  files['test/all.mjs'] =
    "import * as all from './a.mjs';\nfor (const run of Object.values(all)) run();\n";
  expect(convertAmong(files, { runner: 'node' }).findings).toEqual([]);
  const loop = { 'test/all.mjs': files['test/all.mjs'], ...files };
  expect(convertAmong(loop, { runner: 'node' }).code).toContain(
    'for (const run of Object.values(all)) {\n  it(run.name, () => run());\n}',
  );
  expect(convertAmong(loop, { runner: 'vitest' }).findings[0].message).toContain('another order');
  files['test/all.mjs'] = "import * as all from './a.mjs';\nstart(all);\n";
  expect(convertAmong(files, { runner: 'node' }).findings[0].message).toContain(
    'all.mjs loads this file',
  );
});

test('a driver that another file calls stays, since that file may run in a browser', () => {
  const files = {
    'test/all.mjs': `${A}export function runTests() { test_a(); }\n`,
    'index.mjs': "import { runTests } from './test/all.mjs';\nrunTests();\n",
  };
  expect(convertAmong(files, { runner: 'node' }).findings).toMatchObject([
    { reason: 'cannot-move', nextStep: expect.stringContaining('its import from index.mjs') },
  ]);
});

test('comments among the calls go with their test or statement', () => {
  const main =
    'function main() {\n  // ready\n  open();\n  // Run the tests\n  test_a(); // quick\n\n  // slow\n  test_b();\n}\nmain();\n';
  expect(move(`${A}${B}${main}`).code).toMatch(
    /Run the tests[^]*\/\/ ready\n +open\(\)[^]*\/\/ quick\n +it\('a'[^]*\/\/ slow\n +it\('b'/,
  );
});

test('a generator in a class is one test for each case, on that test’s instance', () => {
  const source = (list) =>
    `export class TestN {\n  setUp() { this.all = [1]; }\n  isOdd(n) { f(this, n); }\n  *test_odd() { for (const n of ${list}) yield [this.isOdd, n]; }\n}\n`;
  expect(move(source('[1, 3]')).code).toContain('it(`is odd ${n}`, () => self.isOdd(n))');
  // Subtests would run the setup a second time.
  expect(move(source('this.all')).code).toContain('await check(...args)');
});

test.each([
  [`${A}${B}test_a();\nclass Db extends base() {}\ntest_b();\n`, 'runs among the tests'],
  [`${A}test_a();\nprocess.exit(failures);\n`, 'exit status'],
  [`${A}run([test_a]);\n`, 'not understood'],
  [`${A}if (module.parent === null) test_a();\n`, 'not understood'],
  [`${A}function run(testFn) { testFn({}); }\nrun(test_a);\n`, 'not understood'],
  [`import * as std from 'std';\n${A}test_a();\n`, 'another engine'],
  ['for (const one of load(tests)) if (!one()) failed++;\n', 'the loop that runs'],
  [`${A}test_a();\nfill(tests);\nfor (const one of tests) one();\n`, 'among the tests'],
  [
    `${RUN}run('a', () => a());\nconst all = 'a b'.split(' ');\nfor (const n of all) run(n, () => b());\n`,
    'among the tests',
  ],
  [
    'function test_a() { try { assert(a); } catch (e) { console.log(e); } }\ntest_a();\n',
    'without throwing',
  ],
  ['function test_a() { console.assert(a); }\ntest_a();\n', 'without throwing'],
  ['export function test_a(done) {}\n', 'takes arguments'],
  ['export class TestA { test_a(done) {} }\n', 'takes arguments'],
  ['export function test_a() { if (a) return false; }\n', 'returns false'],
  ["import { Base } from 'b';\nexport class TestA extends Base { test_a() {} }\n", 'base class'],
  ['export default { test_a() {} };\n', 'methods of an object'],
  ['const describe = 1;\nclass TestA { test_a() {} }\n', 'its own `describe`'],
])('%j is left and reported', (source, detail) => {
  expect(move(source)).toMatchObject({
    code: source,
    findings: [{ reason: 'cannot-move', message: expect.stringContaining(detail) }],
  });
});

test.each([
  ['src/net.mjs', 'export function testConnection() { ping(); }\n'],
  ['a.test.mjs', 'export function testData() { return [1]; }\n'],
  ['a.test.mjs', `${IT}${A}it('x', test_a);\n`],
  ['test/data.mjs', 'function fill() { assert(a); }\nfill();\nexport const b = 1;\n'],
  ['a.test.mjs', 'for (const one of testHooks) one();\n'],
  ['a.test.mjs', 'const pattern = /a/;\npattern.test("a");\n'],
])('%s with %j has no suite to move', (path, source) => {
  expect(move(source, path).findings).toEqual([]);
});

test('a script keeps its line ends, its quotes and the strictness of its class', () => {
  const source = '\ufeffclass TestA {\r\n\ttest_b() {\r\n\t\tf("c")\r\n\t}\r\n}\r\n';
  expect(move(source, 'a.test.cjs', 'mocha').code).toBe(
    '\ufeffdescribe("A", () => {\r\n\t"use strict"\r\n\r\n\tit("b", () => {\r\n\t\tf("c")\r\n\t})\r\n})\r\n',
  );
});

test('in TypeScript the instance has a type, and private members keep the class whole', () => {
  const source = (modifier) =>
    `export class TestA {\n  ${modifier}n = 1;\n  test_b(): void {\n    f(this.n);\n  }\n}\n`;
  expect(move(source(''), 'a.test.ts', 'vitest').code).toMatch(/let self: TestA;[^]*f\(self\.n\)/);
  expect(move(source('private '), 'a.test.ts', 'vitest').code).toContain(
    "it('b', () => self.test_b());",
  );
});
