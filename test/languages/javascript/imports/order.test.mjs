import { expect, test } from 'vitest';
import { convert, convertAmong } from '../../../support/product.mjs';

const load = (module) =>
  module === 'node:assert'
    ? "import assert from 'node:assert';"
    : module &&
      `import { ${module === 'nose' ? 'ok_' : module.replace(/\W/g, '')} } from '${module}';`;
const fileWith = (modules, body) => `${modules.split(' ').map(load).join('\n')}\n\n${body}\n`;

// Two spaces are a blank line.
test.each([
  ['node:fs node:path nose', 'node:assert node:fs node:path'],
  ['node:path node:fs vitest nose', 'node:path node:fs node:assert vitest'],
  ['vitest ./sum nose', 'node:assert vitest ./sum'],
  ['vitest  ./sum nose', 'node:assert  vitest  ./sum'],
  ['ava util  ./sum nose', 'ava node:assert util  ./sum'],
  ['./a ./b zod nose', './a ./b node:assert zod'],
  ['./sum vitest nose', './sum vitest node:assert'],
  ['vitest nose', 'vitest node:assert'],
  ['node:test nose', 'node:test node:assert'],
])('%s becomes %s', (before, after) => {
  expect(convert(fileWith(before, 'ok_(a);'), 'a.mjs').code).toBe(fileWith(after, 'assert(a);'));
});

test.each([
  ['afterEach, Mock, test', 'afterEach, assert, Mock, test'],
  ['Mock, afterEach, test', 'Mock, afterEach, assert, test'],
  ['test, describe', 'test, describe, assert'],
  ['\n  describe,\n  test,\n', '\n  assert,\n  describe,\n  test,\n'],
  ['\n  // groups\n  describe,\n', '\n  assert,\n  // groups\n  describe,\n'],
])('a new name joins {%s}', (before, after) => {
  const source = (names, body) => `import {${names}} from 'vitest';\n${body}\n`;
  expect(convert(source(before, 'ok_(a);'), 'a.mjs', { assertModule: 'vitest' }).code).toBe(
    source(after, 'assert(a);'),
  );
});

test("a first import of Node's is set off as in the helper's module", () => {
  const helper = (gap) => `import assert from 'assert';${gap}import { sum } from './sum.mjs';
export const same = (a, b) => assert.strictEqual(a, b);`;
  const rest = "import { sum } from './sum.mjs';\n";
  const source = `${rest}import { same } from './h.mjs';\n\nsame(sum(), 1);\n`;
  for (const gap of ['\n', '\n\n'])
    expect(convertAmong({ 'a.test.mjs': source, 'h.mjs': helper(gap), 'sum.mjs': '' }).code).toBe(
      `import assert from 'assert';${gap}${rest}\nassert(sum() === 1);\n`,
    );
});

test("the helper's import shows the groups, although it goes", () => {
  const { code } = convertAmong({
    'a.test.mjs': "import { it } from 'vitest';\n\nimport { ok_ } from './h.mjs';\n\nok_(it);\n",
    'h.mjs': 'export function ok_(a) { if (!a) throw new Error(); }',
  });
  expect(code).toBe(
    "import assert from 'node:assert';\n\nimport { it } from 'vitest';\n\nassert(it);\n",
  );
});

test.each([
  ["import { fail } from 'node:assert';", "import assert, { fail } from 'node:assert';"],
  ["import{fail}from'assert';", "import assert, {fail}from'assert';"],
])('a module is not imported twice: %s', (before, after) => {
  expect(convert(`${before}\nok_(fail);\n`, 'a.mjs').code).toBe(`${after}\nassert(fail);\n`);
});
