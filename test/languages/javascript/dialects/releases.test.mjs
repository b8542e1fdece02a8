// A library's assertion means what it does in the release that the project has.
import { expect, test } from 'vitest';
import { convertAmong } from '../../../support/product.mjs';

const asking = (name, range) => ({ 'package.json': { devDependencies: { [name]: range } } });
const having = (name, version) => ({ [`node_modules/${name}/package.json`]: { version } });

const almost = (args, files) =>
  convertAmong({
    'a.mjs': `import { assertAlmostEquals } from '@std/assert';\nassertAlmostEquals(${args});\n`,
    ...files,
  }).code;

test.each([
  [asking('@std/assert', 'npm:@jsr/std__assert@^0.224.0'), 'isCloseTo(a, b, 1e-7)'],
  [asking('@std/assert', 'jsr:^0.226.0'), 'isCloseTo(a, b, 1e-7)'],
  [having('@std/assert', '0.225.3'), 'isCloseTo(a, b, 1e-7)'],
  [asking('@std/assert', 'npm:@jsr/std__assert@^1.0.0'), 'isCloseTo(a, b)'],
])("std's default tolerance with %j", (files, condition) => {
  const code = almost('a, b', files);
  expect(code).toContain(`assert(${condition});`);
  expect(code).not.toContain('jsr:');
});

test.each([
  ['null', 'isCloseTo(a, b, null)'],
  ['gap()', 'isWithinTolerance(a, b, gap())'],
])('in std 0.x a null tolerance is not the default: %s', (tolerance, written) => {
  expect(almost(`a, b, ${tolerance}`, having('@std/assert', '0.225.3'))).toContain(written);
});

test.each([
  [asking('chai', '^4.1.0'), false],
  [having('chai', '5.1.1'), false],
  [having('chai', '5.1.2'), true],
  [asking('chai', '^5.0.0'), true],
])("chai's orderings and bigints with %j", (files, takesBigInts) => {
  const source = "const { assert } = require('chai');\nassert.isAbove(a, b);\n";
  const { code } = convertAmong({ 'a.cjs': source, ...files }, { dialect: 'chai' });
  expect(code).not.toContain('isAbove');
  const holds = (a, b) => {
    let verdict;
    const assert = (value) => (verdict = value);
    new Function('require', 'a', 'b', code)(() => Object.assign(assert, { assert }), a, b);
    return verdict;
  };
  expect([holds(2, 1), holds(1, 2), holds(new Date(2), new Date(1)), holds(2n, 1n)]).toEqual([
    true,
    false,
    true,
    takesBigInts,
  ]);
});
