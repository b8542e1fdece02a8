import { expect, test } from 'vitest';
import { IMPORT, convert } from '../../../support/product.mjs';

test.each([
  ['assert_in(\n  a,\n  b,\n);', 'assert(isIn(\n  a,\n  b,\n));'],
  ["assert_in(\n  a,\n  b,\n  'why'\n);", "assert(isIn(\n  a,\n  b\n), 'why');"],
  ["assert_in(\n  a,\n  b,\n  'why');", "assert(isIn(\n  a,\n  b),\n  'why');"],
  [
    "assert_in(a,\n          b,\n          'why');",
    "assert(isIn(a,\n            b),\n       'why');",
  ],
])('without a formatter, operands keep their lines: %j', (before, after) => {
  expect(convert(`${IMPORT}${before}\n`, 'a.test.mjs').code).toContain(`\n${after}\n`);
});
