import { expect, test } from 'vitest';
import { convert } from '../../../support/product.mjs';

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
  ['./a ./b zod nose', './a ./b node:assert zod'],
  ['./sum vitest nose', './sum vitest node:assert'],
  ['vitest nose', 'vitest node:assert'],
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
