import { expect, test } from 'vitest';
import { PARTLY_COVERED, THROWING, placesIn } from '../../../support/covered.mjs';
import { require, scratch } from '../../../support/product.mjs';

const BODY = `
it('counts', () => {
  const cart = { items: ['tea', 'milk'] };
  assert_equal(
    cart.items.length, 3,
    'one is missing');
});
`;
const REPORT = [
  /one is missing/,
  /cart\.items\.length === 3/,
  /cart\.items +→ +\[ 'tea', 'milk' \]/,
  /cart\.items\.length +→ +2/,
];

/** Converts the suite first, and returns where its assert then is. */
function converted(name, head, files) {
  const folder = scratch({ [name]: head + BODY, ...files }).link('nose2assert', 'mocha', 'vitest');
  folder.run([name]);
  const line =
    folder
      .read(name)
      .split('\n')
      .findIndex((text) => text.includes('assert(')) + 1;
  return { folder, place: new RegExp(`${name}:${line}:\\d`) };
}

function expectReport({ status, output }, ...more) {
  expect(status).toBe(1);
  for (const part of [...REPORT, ...more]) expect(output).toMatch(part);
}

test.each([
  ['a.test.mjs', "import { it } from 'node:test';"],
  ['a.test.cjs', "#!/usr/bin/env node\n'use strict'\nconst { it } = require('node:test');"],
])('node:test runs %s', (name, head) => {
  const { folder, place } = converted(name, head);
  expectReport(
    folder.node(['--import', 'nose2assert/register', '--test', '--test-reporter=tap', name]),
    place,
    /actual: 2/,
    /expected: 3/,
    /operator: '==='/,
  );
  expect(folder.node(['--test', name])).toMatchObject({
    status: 1,
    output: expect.not.stringContaining('→'),
  });
});

test.each(['a.test.mjs', 'a.test.cjs'])('mocha runs %s', (name) => {
  const { folder, place } = converted(name, '');
  expectReport(
    folder.node(['--import', 'nose2assert/register', 'node_modules/mocha/bin/mocha.js', name]),
    place,
    /-2\s+\+3/,
  );
  expectReport(
    folder.node([
      'node_modules/mocha/bin/mocha.js',
      '--require',
      require.resolve('nose2assert/register'),
      name,
    ]),
    place,
  );
});

test.each(['a.test.js', 'a.test.ts'])('vitest runs %s', (name) => {
  const config =
    "import nose2assert from 'nose2assert/vitest';\nexport default { plugins: [nose2assert()] };";
  const { folder, place } = converted(
    name,
    `import { it } from 'vitest';${name.endsWith('ts') ? '\ninterface Gone {\n}' : ''}`,
    { 'vitest.config.mjs': config },
  );
  expectReport(folder.node(['node_modules/vitest/vitest.mjs', 'run']), place, /- 3\s+\+ 2/);
});

test("vitest's coverage and stack traces are the same, in a sandbox too", () => {
  const head = "import assert from 'node:assert';\nimport { it } from 'vitest';\n";
  const folder = scratch({
    'a.test.js': `${head}import './part.ts';${THROWING}it('fails', () => assert(one > 1));`,
    'part.ts': head + PARTLY_COVERED,
  }).link('nose2assert', 'vitest', '@vitest/coverage-v8');
  function run(plugins) {
    folder.write(
      'vitest.config.mjs',
      `import nose2assert from 'nose2assert/vitest';
export default { plugins: [${plugins}], test: { pool: 'vmForks', coverage: { reporter: 'lcovonly', reportOnFailure: true } } };`,
    );
    const result = folder.node(['node_modules/vitest/vitest.mjs', 'run', '--coverage']);
    return { ...result, coverage: folder.read('coverage/lcov.info') };
  }
  const [plain, shown] = [run(''), run('nose2assert()')];
  expect(shown.output).toMatch(/one +→ +1/);
  expect(plain.coverage).toMatch(/^DA:5,0$/m);
  expect(shown.coverage).toBe(plain.coverage);
  expect(placesIn(plain)).toHaveLength(12);
  expect(placesIn(shown)).toEqual(placesIn(plain));
});

test('node_modules is never touched', () => {
  const folder = scratch({
    'node_modules/lib/index.js':
      "const assert = require('assert'); const n = 0; assert(n, 'plain');",
  }).link('nose2assert');
  expect(
    folder.node([
      '--import',
      'nose2assert/register',
      '-e',
      "try { require('lib') } catch (e) { console.log(e.message) }",
    ]).output,
  ).toBe('plain\n');
});

test('output for power-assert gets its diagram under babel-plugin-espower', () => {
  const folder = scratch({
    'a.cjs':
      'const xs = [1, 2];\nassert_list_equal(xs, [1, 2]);\nassert_raises(SyntaxError, JSON.parse, "{");\nassert_equal(xs.length, 3);\n',
  }).link('power-assert');
  folder.run(['--assert-module', 'power-assert']);
  const options = {
    configFile: false,
    babelrc: false,
    plugins: [require.resolve('babel-plugin-espower')],
  };
  folder.write(
    'out.cjs',
    require('@babel/core').transformFileSync(folder.path('a.cjs'), options).code,
  );
  expect(folder.node(['out.cjs']).stderr).toMatch(
    /assert\(xs\.length === 3\)\n +\| +\| +\|[^]*\[1,2\]/,
  );
});
