import { describe, expect, test } from 'vitest';
import { isSameCode } from '../../../../src/languages/javascript/format/same-code';
import { parseSnippet } from '../../../../src/languages/javascript/format/snippets';
import { IMPORT, convertAmong, scratch } from '../../../support/product.mjs';

const PRETTIER = { '.prettierrc': { singleQuote: true, printWidth: 40 } };
const BIOME = { 'biome.json': { formatter: { lineWidth: 40 } } };
const DENO = { 'deno.json': { fmt: { lineWidth: 40 } } };
const DENO_IMPORT = /^import [^;]*;\n/;

const laidOut = (body, configs = PRETTIER) =>
  convertAmong({ 'a.mjs': IMPORT + body, ...configs }).code.slice(IMPORT.length);
const inDeno = (body) =>
  convertAmong({
    'a_test.ts': `import { assertEquals } from "@std/assert";\n${body}`,
    ...DENO,
  }).code.replace(DENO_IMPORT, '');

const LONG = 'assert_is(theFirstOperand.id, theSecondOperand.id);\n';
const UNBROKEN = 'assert(theFirstOperand.id === theSecondOperand.id);\n';
const BROKEN = 'assert(\n  theFirstOperand.id ===\n    theSecondOperand.id,\n);\n';

test('joins a call that now fits, and breaks one that does not', () => {
  expect(laidOut('assert_is(\n  a,\n  "b",\n)\n')).toBe("assert(a === 'b');\n");
  expect(laidOut(LONG)).toBe(BROKEN);
  expect(laidOut(LONG, BIOME)).toBe(BROKEN.replaceAll('  ', '\t'));
});

test('hugs an array of one number for Prettier, and not for Biome', () => {
  const call = 'assert_equal(theRowsOf(a), [1000000]);\n';
  expect(laidOut(call)).toBe('assert.deepStrictEqual(theRowsOf(a), [\n  1000000,\n]);\n');
  expect(laidOut(call, BIOME)).toBe('assert.deepStrictEqual(\n\ttheRowsOf(a),\n\t[1000000],\n);\n');
});

test('joins a broken operand that fits once its comma is gone', () => {
  const files = {
    'a.test.mjs': `${IMPORT}const same = (want, got) => assert.deepStrictEqual(got, want);
same(\n  f(\n    a ? bbbbbbbbbbb : c\n  ),\n  []\n);\n`,
    '.prettierrc': { printWidth: 24, trailingComma: 'none' },
  };
  expect(convertAmong(files).code).toContain('(\n  [],\n  f(a ? bbbbbbbbbbb : c)\n);\n');
});

test("keeps the author's layout without a formatter", () => {
  expect(laidOut(LONG, {})).toBe(UNBROKEN);
});

test('leaves every other statement as it is', () => {
  const around = (code) => `f( "a" )\n${code}let  b=[1,\n2]\n`;
  expect(laidOut(around(LONG))).toBe(around(BROKEN));
  const chain = (call) => `p.then(() => {\n  f( "a" )\n}).then((a) => ${call});\n`;
  expect(laidOut(chain('ok_(a)'))).toBe(chain('assert(a)'));
  expect(laidOut('if (a) ok_(b);\nelse f( 1 );\n')).toBe('if (a) assert(b);\nelse f( 1 );\n');
  expect(laidOut(`f( 1 ); ${LONG}`)).toBe(`f( 1 ); ${UNBROKEN}`);
});

test('lays out new imports and functions', () => {
  const configs = { '.prettierrc': { semi: false, useTabs: true, printWidth: 50 } };
  const { code } = convertAmong({ 'a.mjs': "assert_count_equal(a, ['b']);\n", ...configs });
  expect(code).toMatch(/^import assert from "node:assert"\n/);
  expect(code).toMatch(/\nfunction [^]*\n\t\w/);
  expect(code).not.toMatch(/;$|^ {2}/m);
});

test('keeps CRLF, the byte-order mark, templates and comments', () => {
  const wrap = (code) => `\ufeff${IMPORT}{\n${code}}\n`.replaceAll('\n', '\r\n');
  const source = wrap('  assert_is(render(`a\n b`), /* c */ text); // d\n');
  expect(convertAmong({ 'a.mjs': source, ...PRETTIER }).code).toBe(
    wrap('  assert(\n    render(`a\n b`) === /* c */ text,\n  ); // d\n'),
  );
});

test('does not format the language inside a template', () => {
  expect(laidOut('ok_( css`a{top:0}` )\n')).toBe('assert(css`a{top:0}`);\n');
});

test('starts from the indentation that the statement has', () => {
  expect(laidOut('{\n   ok_(run(() => { f(`a\n  b`) }));\n}\n')).toBe(
    '{\n   assert(\n     run(() => {\n       f(`a\n  b`);\n     }),\n   );\n}\n',
  );
  expect(laidOut(`{\n\t${LONG}}\n`)).toBe(
    '{\n\tassert(\n\t\ttheFirstOperand.id ===\n\t\t\ttheSecondOperand.id,\n\t);\n}\n',
  );
});

test('lays out code that is valid only where it stands', () => {
  const method = (code) => `class A extends B {\n  #a;\n  async *f() {\n    ${code}\n  }\n}\n`;
  for (const configs of [PRETTIER, DENO])
    expect(laidOut(method('ok_( this.#a?super.b:yield )'), configs)).toBe(
      method('assert(this.#a ? super.b : yield);'),
    );
});

test('keeps a semicolon that parts two statements', () => {
  const configs = { '.prettierrc': { semi: false } };
  expect(laidOut('ok_(a);\n// b\n[b].map(f);\n', configs)).toBe('assert(a);\n// b\n[b].map(f);\n');
  expect(laidOut('ok_( a )\n;[b].map(f)\n', configs)).toBe('assert(a)\n;[b].map(f)\n');
  expect(laidOut('f()\n;[b].map(b=>ok_(b))\n', configs)).toBe('f()\n;[b].map((b) => assert(b))\n');
});

test('lays out the script of a component, and none of its markup', () => {
  const page = (code) => `<p  a=b></p>\n<script>\n${IMPORT}${code}</script>\n`;
  expect(convertAmong({ 'a.vue': page(LONG), ...PRETTIER }).code).toBe(page(BROKEN));
});

test.each([
  [PRETTIER, '// prettier-ignore\n%'],
  [PRETTIER, '// prettier-ignore\nit(() => {\n%});\n'],
  [BIOME, '// biome-ignore format: a table\n%'],
  [DENO, '// deno-fmt-ignore\n%'],
])('with %j, honours %j', (configs, around) => {
  const [ignored, next] = laidOut(`${around.replace('%', LONG)}\n${LONG}`, configs).split('\n\n');
  expect(`${ignored}\n`).toBe(around.replace('%', UNBROKEN));
  expect(next).toMatch(/^assert\(\n/);
});

describe('deno fmt', () => {
  test('joins what it would leave broken', () => {
    expect(inDeno('assertEquals(\n  f(),\n  [1],\n);\n')).toBe('assert(equal(f(), [1]));\n');
    expect(inDeno('assertEquals(\n  a ? b : c,\n  [1],\n);\n')).toBe(
      'assert(equal(a ? b : c, [1]));\n',
    );
  });

  test.each(['{\n    a: 1,\n  }', '{\n    a() {},\n  }'])('leaves %j on its lines', (operand) => {
    expect(inDeno(`assertEquals(\n  f(),\n  ${operand},\n);\n`)).toBe(
      `assert(equal(\n  f(),\n  ${operand},\n));\n`,
    );
  });
});

test.each([
  ['f({ "a": 0XA }, /a/ig, \'b\')', 'f({ a: 0xa }, /a/gi, ("b"));', true],
  ['if (a) f()', 'if (a) {\n  f();\n}', true],
  ['<p>a {b}</p>', '<p>\n  a{" "}\n  {b}\n</p>', true],
  ['f(`a\n b`)', 'f(`a\n  b`)', false],
  ['f(<p>a  b</p>)', 'f(<p>a b</p>)', false],
  ['f(a /* b */)', 'f(a)', false],
  ['(a?.b).c', 'a?.b.c', false],
  ['f([a, , b])', 'f([a, b])', false],
  ['f({ [a]: 1 })', 'f({ a: 1 })', false],
])("a formatter's result is checked: %j and %j", (before, after, isSame) => {
  expect(isSameCode(parseSnippet(before, 'js'), parseSnippet(after, 'js'))).toBe(isSame);
});

test('loads a formatter only for a statement that needs one', () => {
  const spy = `const fs = require('fs'), { readFileSync } = fs;
fs.readFileSync = (path, ...rest) => {
  if (/node_modules.(prettier|@dprint)/.test(path)) console.error('loaded');
  return readFileSync(path, ...rest);
};`;
  const settled = 'assert_is(\n  run(() => {\n    f();\n  }),\n  1,\n);\n';
  const folder = scratch({ ...PRETTIER, 'spy.cjs': spy, 'a.mjs': `${LONG}${settled}ok_( a )\n` });
  const env = { ...process.env, NODE_OPTIONS: '--require ./spy.cjs' };
  expect(folder.run(['a.mjs'], { env }).output).not.toContain('loaded');
  expect(folder.read('a.mjs')).toContain(BROKEN);
  folder.write('b.mjs', 'ok_(run(() => { f() }));\n');
  expect(folder.run(['b.mjs'], { env }).output).toContain('loaded');
});
