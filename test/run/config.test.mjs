import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { configSchema } from '../../src/run/config-schema';
import { require, scratch } from '../support/product.mjs';

const CONFIG = 'nose2assert.config.json';
const schema = require('nose2assert/schema.json');
const validate = new Ajv().compile(schema);

test('each file takes the nearest config, under the flags', () => {
  const folder = scratch({
    [CONFIG]: `\ufeff${JSON.stringify({ $schema: 'x', dialect: 'wpt', assertName: 'verify' })}`,
    [`sub/${CONFIG}`]: { include: ['*.mjs'], exclude: ['old/'] },
    'other.json': { assertName: 'other' },
    ...Object.fromEntries(
      ['a.mjs', 'sub/b.mjs', 'sub/old/c.mjs', 'sub/d.cjs'].map((name) => [
        name,
        'assert_true(a);\n',
      ]),
    ),
  });
  const added = (...args) => folder.run(['--diff', ...args]).stdout.match(/(?<=^\+)\w+\(.*/gm);
  expect(added()).toEqual(['verify(a === true);', 'assert(a);']);
  expect(added('--dialect', 'nose')).toEqual(['verify(a);', 'assert(a);']);
  expect(added('--config', 'other.json')).toEqual(Array(4).fill('other(a);'));
});

test('a wrong config stops the run before any file is written', () => {
  const folder = scratch({ 'a.mjs': 'ok_(a);', 'z/b.mjs': 'ok_(a);', [`z/${CONFIG}`]: '{ nope' });
  expect(folder.run()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`z/${CONFIG}: not valid JSON`),
  });
  expect(folder.read('a.mjs')).toBe('ok_(a);');
});

test.each([
  { dialekt: 'wpt' },
  { dialect: 'junit' },
  { types: 'yes' },
  { exclude: 'old' },
  { assume: { same: 1 } },
  { assume: { same: [] } },
  { assertName: 'a b' },
])('%j is refused by name, and by the schema', (config) => {
  const { status, stderr } = scratch({ 'a.mjs': '', [CONFIG]: config }).run();
  expect(status).toBe(2);
  expect(stderr).toMatch(new RegExp(`${CONFIG}: .*${Object.keys(config)[0]}`));
  expect(validate(config)).toBe(false);
});

test('schema.json is current; if not, run `npm run docs`', () => {
  expect(schema).toEqual(configSchema());
});

test('a relative module is found from each file, and its named assert is used', () => {
  const folder = scratch({
    'utils/check.mjs': 'export function assert(value, why) { if (!value) throw why; }\nok_(1);\n',
    'utils/tools.mjs': '',
    'a.mjs': 'ok_(a);\n',
    'test/deep/b.mjs': 'assert_in(a, b);\n',
  });
  folder.run(['--assert-module', './utils/check.mjs', '--helpers-from', './utils/tools.mjs']);
  expect(folder.read('utils/check.mjs')).toMatch(/^export.*\nassert\(1\);/);
  expect(folder.read('a.mjs')).toContain("import { assert } from './utils/check.mjs';");
  expect(folder.read('test/deep/b.mjs')).toContain(
    "import { assert } from '../../utils/check.mjs';\nimport { isIn } from '../../utils/tools.mjs';",
  );
});
