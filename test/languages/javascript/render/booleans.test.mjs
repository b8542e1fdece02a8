import { expect, test } from 'vitest';
import { IMPORT, convertAmong } from '../../../support/product.mjs';

const HELPERS = `import assert from 'node:assert';
export const same = (a, b) => assert.strictEqual(a, b);
export const isTruthy = (a) => assert.strictEqual(!!a, true);
export const isFalsy = (a) => assert.strictEqual(!!a, false);`;

test.each([
  ['same(a > b, true)', 'assert(a > b)'],
  ['same(false, a in b)', 'assert(!(a in b))'],
  ['same(Array.isArray(a), false)', 'assert(!Array.isArray(a))'],
  ['isTruthy(f())', 'assert(f())'],
  ['isFalsy(a || b)', 'assert(!(a || b))'],
  ['same(!!f(), false)', 'assert(!!f() === false)'],
  ['same(f(), true)', 'assert(f() === true)'],
  ['same(a > b || c, true)', 'assert((a > b || c) === true)'],
  ['same(a > b, /* why */ true)', 'assert((a > b) === /* why */ true)'],
])('%s becomes %s', (call, raw) => {
  const name = /\w+/.exec(call)[0];
  const { code } = convertAmong({
    'a.test.mjs': `${IMPORT}import { ${name} } from './h.mjs';\n${call};\n`,
    'h.mjs': HELPERS,
  });
  expect(code).toBe(`${IMPORT}${raw};\n`);
});
