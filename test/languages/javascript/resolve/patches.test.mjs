// A helper that other code replaces is not read from its first definition.
import { expect, test } from 'vitest';
import { convertAmong, reasonsOf } from '../../../support/product.mjs';

const STRICT = 'function (a, b) { if (a !== b) throw new Error(); }';
const LOOSE = STRICT.replace('!==', '!=');
const EXPORT = `exports.assert_equal = ${STRICT};`;
const CALL = "const h = require('./h');\nh.assert_equal(a, b);";
const among = (a, h, other = '') =>
  convertAmong({ 'test/a.js': a, 'test/h.js': h, 'test/other.js': other });
const afterSetup = (code) =>
  among("require('./h');\nassert_equal(a, b);", `global.assert_equal = ${STRICT};\n${code}`);

test.each([
  `Reflect.set(globalThis, 'assert_equal', ${LOOSE});`,
  `Object.defineProperties(globalThis, { assert_equal: { value: ${LOOSE} } });`,
])('a global is replaced by %s', (code) => {
  expect(afterSetup(code).code).toContain('assert(a == b)');
});

test.each(["global['assert_' + kind] = make(kind);", 'global[`assert_${kind}`] = make(kind);'])(
  'a global may be replaced by %s',
  (code) => expect(reasonsOf(afterSetup(code))).toEqual(['not-understood']),
);

test.each(
  Object.entries({
    'another file': [CALL, EXPORT, `require('./h').assert_equal = ${LOOSE};`],
    'a mixin': [
      CALL,
      `${EXPORT} require('./other')(exports);`,
      `module.exports = (to) => { to.assert_equal = ${LOOSE}; };`,
    ],
    'a new module.exports': [CALL, `module.exports = { assert_equal: ${LOOSE} }; ${EXPORT}`],
    'another method on the receiver': [
      CALL,
      `module.exports = { ...require('./other'), check: ${LOOSE} };`,
      `module.exports = { check: ${STRICT}, assert_equal(a, b) { this.check(a, b); } };`,
    ],
    'a function that the caller replaces': [
      CALL.replace('\n', `\nh.check = ${LOOSE};\n`),
      `exports.check = ${STRICT}; exports.assert_equal = (a, b) => exports.check(a, b);`,
    ],
    "a patch to Node's assert": [
      CALL,
      `const assert = require('assert'); assert.strictEqual = ${LOOSE};
      exports.assert_equal = (a, b) => assert.strictEqual(a, b);`,
    ],
  }),
)('a call is left because of %s', (_, files) => {
  expect(among(...files).findings).toMatchObject([{ status: 'left' }]);
});

test('a method that nothing replaces is followed', () => {
  const helpers = `module.exports = { check: ${LOOSE}, assert_equal(a, b) { this.check(a, b); } };`;
  expect(among(CALL, helpers).code).toContain('assert(a == b)');
});

test.each([
  ['assertEqual.call(null, a, b);', 'passed-as-value'],
  ['assertEqual.apply(null, pair);', 'passed-as-value'],
  ["assertType(a, 'string');", 'converted'],
])('%s is a finding', (call, reason) => {
  const helpers = `const assertEqual = ${STRICT};
    function assertType(value, type) { if (typeof value !== type) throw new Error(); }`;
  expect(reasonsOf(among(`${helpers}\n${call}`, ''))).toEqual([reason]);
});

const around = (code) => CALL.replace('\n', `\n${code}\n`);
const PATCH = `(to) => { to.assert_equal = ${LOOSE}; }`;

test.each([
  [`stub(h, 'assert_equal', ${LOOSE});`],
  ["jest.spyOn(h, 'assert_equal').mockImplementation(() => {});"],
  ["t.mock.method(h, 'assert_equal', () => {});"],
  ['sinon.stub(h);'],
  [`const patch = ${PATCH}; patch(h);`],
  ["require('./other')(h);", `module.exports = ${PATCH};`],
  [`const patch = ${PATCH}; function setUp(all) { patch(all); } setUp(h);`],
  ['function mute(all) { for (const key of keys) all[key] = () => {}; } mute(h);'],
  ['', "sinon.stub(require('./h'), 'assert_equal');"],
  ['', `Object.defineProperty(require('./h'), 'assert_equal', { value: ${LOOSE} });`],
])('a method is replaced through a function: %s %s', (code, other) => {
  for (const helpers of [EXPORT, `module.exports = { assert_equal: ${STRICT} };`])
    expect(among(around(code), helpers, other).code).toContain('h.assert_equal(a, b)');
});

test('a method that is defined again is not read from its first definition', () => {
  const code = `Object.defineProperty(h, 'assert_equal', { value: ${LOOSE} });`;
  expect(among(around(code), EXPORT).code).toContain('assert(a == b)');
});

test.each([
  "jest.spyOn(h, 'other');",
  "jest.spyOn(console, 'assert_equal');",
  'function show(all) { console.log(all); } show(h);',
])('%s replaces no helper', (code) => {
  expect(among(around(code), EXPORT).code).toContain('assert(a === b)');
});
