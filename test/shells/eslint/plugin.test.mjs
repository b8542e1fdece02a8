import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { fixtures } from '../../support/fixtures.mjs';
import { convert, convertAmong, require, scratch } from '../../support/product.mjs';

const plugin = require('nose2assert/eslint');

async function lint(
  text,
  name,
  { fix = false, options, folder = scratch({ 'package.json': {} }) } = {},
) {
  const overrideConfig = [
    plugin.configs.recommended,
    { files: ['**/*.{ts,cts}'], languageOptions: { parser: typescript.parser } },
    { linterOptions: { reportUnusedDisableDirectives: false } },
    options ? { rules: { 'nose2assert/no-legacy-assert': ['error', options] } } : {},
  ];
  const [result] = await new ESLint({
    cwd: folder.dir,
    overrideConfigFile: true,
    overrideConfig,
    fix,
  }).lintText(text, { filePath: name });
  return result;
}

test.each(fixtures)(
  "--fix gives the command's bytes for $name",
  async ({ name, input, options }) => {
    // Not the fixture's output, which is made without a project and so without its formatter.
    const { code } = convertAmong({ [name]: input }, options);
    expect((await lint(input, name, { fix: true, options })).output ?? input).toBe(code);
  },
);

test('a call that is left has its reason and no fix', async () => {
  const { messages } = await lint("f('😀'); ok_(...a);", 'a.mjs');
  expect(messages).toMatchObject([
    { line: 1, column: 10, message: expect.stringContaining('a spread hides') },
  ]);
  expect(messages[0].fix).toBeUndefined();
});

test('any single fix converts its own call and leaves a file that runs', async () => {
  const helpers =
    'export function ok_(a) { if (!a) throw 1; }\nexport const eq_ = (a, b) => { if (!(a >= b && a <= b)) throw 1; };';
  const folder = scratch({ 'h.mjs': helpers });
  const text =
    "import { ok_, eq_ } from './h.mjs';\nok_(1);\nok_(2);\neq_(Math.abs(3), 3);\nconsole.log('ran');\n";
  const { messages } = await lint(text, 'a.mjs', { folder });
  expect(messages).toHaveLength(3);
  for (const { fix } of messages) {
    const fixed = text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1]);
    folder.write('a.mjs', fixed);
    expect(fixed.match(/^(ok|eq)_\(/gm)).toHaveLength(2);
    expect(folder.node(['a.mjs']).output).toBe('ran\n');
  }
});

const CALLS = [
  'ok_(a)',
  'eq_(a, 1)',
  'assert_in(a, b)',
  'assert_count_equal(a, b)',
  'assert_almost_equal(a, b)',
  'assert_sequence_equal(a, b)',
  'assert_less(a, b)',
  'assert_is(a, b)',
  'assert_false(a)',
  'assert_dict_contains_subset(a, b)',
  'assert_ne(a, b)',
  'assert_regex(f(), g())',
];

test.each([1, 2, 4, 12])('one run of the real command fixes 200 calls of %i helpers', (kinds) => {
  const names = CALLS.slice(0, kinds).map((call) => /\w+/.exec(call)[0]);
  const text = `import { ${names.join(', ')} } from 'nose';\n${Array.from({ length: 200 }, (_, index) => `${CALLS[index % kinds]};\n`).join('')}`;
  const folder = scratch({
    'a.mjs': text,
    'eslint.config.mjs':
      "import nose2assert from 'nose2assert/eslint';\nexport default [nose2assert.configs.recommended, { plugins: { nose2assert } }];",
  }).link('nose2assert', 'eslint');
  expect(folder.node(['node_modules/eslint/bin/eslint.js', '--fix', 'a.mjs'])).toMatchObject({
    status: 0,
    output: '',
  });
  expect(folder.read('a.mjs')).toBe(convert(text, 'a.mjs').code);
});

test('a call that is switched off is never fixed along with the others', async () => {
  const text = `ok_(off); // eslint-disable-line\n/* eslint-disable nose2assert/no-legacy-assert */ ok_(off); /* eslint-enable */\n${CALLS.join(';\n')};\n`;
  const { output, messages } = await lint(text, 'a.mjs', { fix: true });
  expect(messages).toEqual([]);
  expect(output.match(/ok_\(off\)/g)).toHaveLength(2);
});

test('reads the config, notices when it changes, and reports a wrong one', async () => {
  const folder = scratch({ 'nose2assert.config.json': { assume: { same: 'assert_is' } } });
  expect((await lint('same(a, b);', 'a.mjs', { folder, fix: true })).output).toContain('a === b');
  folder.write('nose2assert.config.json', { asume: {} });
  expect((await lint('same(a, b);', 'a.mjs', { folder })).messages).toMatchObject([
    { message: expect.stringContaining('asume') },
  ]);
});
