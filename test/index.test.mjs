import { expect, test } from 'vitest';
import { SourceError, UsageError } from '../src/index';
import { IMPORT, convert, plan } from './support/product.mjs';

const applied = (text, edits) =>
  edits.reduceRight(
    (code, edit) => code.slice(0, edit.start) + edit.text + code.slice(edit.end),
    text,
  );

test('returns the code, the edits that make it, and a finding for each call', () => {
  const source = `${IMPORT}  eq_(size(), 1);\n`;
  const { code, edits, findings } = convert(source, 'a.mjs');
  expect(code).toBe(`${IMPORT}  assert(size() === 1);\n`);
  expect(edits.map(({ text }) => text)).toEqual(['assert(', ' === ']);
  expect(applied(source, edits)).toBe(code);
  expect(findings).toMatchObject([
    {
      status: 'converted',
      name: 'eq_',
      line: 2,
      column: 3,
      endColumn: 17,
      origin: { kind: 'assumed' },
    },
  ]);
});

test('converts only the chosen calls, and frees an import with the last of them', () => {
  const source = "import { ok_ } from 'nose';\nok_(a);\nok_(b);\n";
  const planned = plan(source, 'a.mjs');
  expect(planned.convert([planned.findings[1]]).code).toBe(
    `import { ok_ } from 'nose';\n${IMPORT}ok_(a);\nassert(b);\n`,
  );
  expect(planned.convert().code).toBe(`${IMPORT}assert(a);\nassert(b);\n`);
});

test('reads other files only through the host', () => {
  const host = {
    resolve: () => '/helpers.js',
    readFile: () => 'export function eq_(a, b) { if (a != b) throw 1; }',
  };
  expect(convert("import { eq_ } from 'x';\neq_(a, b);\n", '/a.js', { host }).code).toContain(
    'assert(a == b)',
  );
});

test('names the file and position of a syntax error', () => {
  expect(() => convert('ok_(a);\nlet = = 1', 'bad.mjs')).toThrow(SourceError);
  expect(() => convert('ok_(a);\nconst = 1', 'bad.mjs')).toThrow(/^bad\.mjs:2:7: cannot be parsed/);
});

test('does not parse a file that names no helper', () => {
  expect(convert('not JavaScript at all', 'a.js')).toEqual({
    code: 'not JavaScript at all',
    edits: [],
    findings: [],
    notes: [],
  });
});

test.each([
  [{ dialect: 'junit' }, 'dialect'],
  [{ assertName: 'a-b' }, 'assertName'],
  [{ assume: { a: 'b', b: 'a' } }, 'a -> b -> a'],
  [{ assume: { a: 'assert_equl' } }, 'not a known assertion'],
  [{ assume: { a: '(x) => {' } }, 'assume "a"'],
  [{ assume: { a: '(x, y, z) => x' } }, 'y and z'],
  [{ assume: { a: '(x) => (x = 1)' } }, 'cannot hold'],
  [{ assume: { a: ['(x) => x', '(y) => !y'] } }, 'same number'],
])('rejects %j', (options, text) => {
  expect(() => convert('', 'a.js', options)).toThrow(UsageError);
  expect(() => convert('', 'a.js', options)).toThrow(text);
});

test('a template is parsed, never evaluated', () => {
  const { code } = convert('check(a);', 'a.mjs', { assume: { check: '(x) => process.exit(x)' } });
  expect(code).toContain('assert(process.exit(a));');
});

test.each([
  ['strict', 'assert(a === b); assert(a === 1); assert.deepStrictEqual(a, b);'],
  [
    'deep',
    'assert.deepStrictEqual(a, b); assert.deepStrictEqual(a, 1); assert.deepStrictEqual(a, b);',
  ],
])('equality %s', (equality, expected) => {
  expect(
    convert('eq_(a, b); eq_(a, 1); assert_list_equal(a, b);', 'a.mjs', { equality }).code,
  ).toContain(expected);
});

test('ignore comments', () => {
  expect(convert('// nose2assert-ignore-file\nok_(', 'a.js').findings).toEqual([]);
  expect(convert('/* nose2assert-ignore-file */\nok_(a);', 'a.js').findings).toEqual([]);
  expect(
    convert('// nose2assert-ignore-next-line -- why\nok_(a);\nok_(b);', 'a.js').findings,
  ).toMatchObject([{ line: 3 }]);
  expect(convert('const s = "// nose2assert-ignore-file";\nok_(a);', 'a.js').findings).toHaveLength(
    1,
  );
});

test('the limits are above what people write', () => {
  const callbacks = `${'f(() => {'.repeat(150)}ok_(a);${'});'.repeat(150)}`;
  const sum = `eq_(${Array(1500).fill('a').join(' + ')}, 1);`;
  for (const source of [callbacks, sum])
    expect(convert(source, 'a.mjs').findings).toMatchObject([{ status: 'converted' }]);
  expect(() => convert(`ok_(${'['.repeat(50_000)}${']'.repeat(50_000)})`, 'a.js')).toThrow(
    'nested too deeply',
  );
  expect(() => convert(`ok_(a${'.b'.repeat(5000)})`, 'a.js')).toThrow('nested too deeply');
  expect(() => convert(`ok_(a);${' '.repeat(11 << 20)}`, 'a.js')).toThrow('too large');
});

test.each([
  "export { assert_equal as same } from 'nose';",
  "import { assert_equal } from 'nose'; export { assert_equal as same };",
  'export const same = assert_equal;',
  'exports.same = assert_equal;',
])('a helper that leaves under another name is reported: %s', (source) => {
  expect(convert(source, 'a.js').findings).toMatchObject([
    { reason: 'passed-as-value', nextStep: expect.stringContaining('--assume same=assert_equal') },
  ]);
  expect(convert(source, 'a.js', { assume: { same: 'assert_equal' } }).findings).toEqual([]);
});

test('a re-export under a known name is no finding', () => {
  const source = "export { ok_, eq_ as assert_equal, assert_true as default } from 'nose';";
  expect(convert(source, 'a.js').findings).toEqual([]);
});
