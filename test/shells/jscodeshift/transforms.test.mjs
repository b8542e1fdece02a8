import { expect, test } from 'vitest';
import { fixtures } from '../../support/fixtures.mjs';
import { IMPORT, require, root, scratch } from '../../support/product.mjs';

const { applyTransform } = require('jscodeshift/dist/testUtils');
const transform = (name) => `${root}dist/transforms/${name}.js`;
const jscodeshift = (folder, name, ...args) =>
  folder.node([
    require.resolve('jscodeshift/bin/jscodeshift.js'),
    '-t',
    transform(name),
    // Babel would compile our build, since it is not in node_modules here.
    '--no-babel',
    '--extensions=js,mjs,cjs,ts,cts',
    '.',
    ...args,
  ]);

test.each([
  ['nose', 'assert_true(a);', 'assert(a);'],
  ['wpt', 'assert_true(a);', 'assert(a === true);'],
  ['deno', 'assertExists(a);', 'assert(a != null);'],
  ['unittest', 'this.assertFalse(a);', 'assert(!a);'],
  ['node', `${IMPORT}assert.equal(a, 1);`, 'assert(a == 1);'],
  ['chai', "import { assert } from 'chai';\nassert.isNull(a);", 'assert(a === null);'],
])('%s, under the test utilities', (name, source, expected) => {
  expect(
    applyTransform(
      require(transform(name)),
      {},
      { source, path: scratch({ 'package.json': {} }).path('a.mjs') },
    ),
  ).toContain(expected);
});

test("the runner gives the command's bytes, and reports what is left", () => {
  const plain = fixtures.filter(({ input }) => !input.startsWith('// options'));
  // A repository for each, or one fixture's helper would speak against assuming another's meaning.
  const files = plain.flatMap(({ name, input }, index) => [
    [`${index}/${name}`, input],
    [`${index}/.git/HEAD`, ''],
    [`${index}/package.json`, {}],
  ]);
  const [folder, byCommand] = [0, 1].map(() => scratch(Object.fromEntries(files)));
  for (const index of plain.keys()) byCommand.run(['--force', `${index}`]);
  const { stdout, status } = jscodeshift(folder, 'nose', '--fail-on-error');
  expect(status).toBe(0);
  expect(stdout).toMatch(/REP .*left\/calls\.input\.mjs 3:1 assert_equal is left: a spread/);
  for (const [path] of files) expect(folder.read(path), path).toBe(byCommand.read(path));
});

test("the runner passes the command's flags", () => {
  const folder = scratch({ 'a.mjs': 'same(a, b); check(1, c);\n' });
  jscodeshift(
    folder,
    'nose',
    '--equality=strict',
    '--assume=same=eq_',
    '--assume',
    'check=(a, b) => b > a',
    '--assert-module',
    'none',
    '--assert-name=verify',
  );
  expect(folder.read('a.mjs')).toBe('verify(a === b); verify(c > 1);\n');
});

test('a file that the runner would damage is refused', () => {
  const bytes = Buffer.from('// café\nok_(a);\n', 'latin1');
  const folder = scratch({ 'a.mjs': bytes });
  expect(jscodeshift(folder, 'nose').stdout).toContain('is not UTF-8');
  expect(folder.read('a.mjs', null)).toEqual(bytes);
});
