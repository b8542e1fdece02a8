import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createFileSystemHost } from '../../../../src/index';
import { settingsFor } from '../../../../src/languages/javascript/format/formatters';
import { SourceFile } from '../../../../src/languages/javascript/syntax/source-file';
import { styleOf } from '../../../../src/languages/javascript/syntax/style';
import { scratch } from '../../../support/product.mjs';

const FILE = 'test/a.test.js';
const settingsIn = (folder, source = '') =>
  settingsFor(new SourceFile(folder.path(FILE), source), createFileSystemHost());
const settings = (files, source) => settingsIn(scratch({ '.git/HEAD': '', ...files }), source);

describe('Prettier', () => {
  test.each([
    ['.prettierrc', '{ "printWidth": 90 }'],
    ['.prettierrc', '\ufeff# why\r\nprintWidth: 90\r\n'],
    ['.prettierrc.json5', '// why\n{ printWidth: 90, }'],
    ['.prettierrc.yml', 'printWidth: 90'],
    ['.prettierrc.toml', 'printWidth = 90'],
    ['package.json', { prettier: { printWidth: 90 } }],
    ['package.yaml', 'prettier:\n  printWidth: 90'],
    ['test/.prettierrc.json', { printWidth: 90 }],
    ['prettier.config.cjs', "module.exports = { printWidth: 90, plugins: [require('x')] };"],
    ['prettier.config.ts', 'const config: Config = { printWidth: 90 };\nexport default config;'],
  ])('reads %s: %j', (name, content) => {
    const expected = { formatter: 'prettier', printWidth: 90, singleQuote: false };
    expect(settings({ [name]: content }, "f('a');")).toMatchObject(expected);
  });

  test('overrides come before the config, and that before .editorconfig', () => {
    const overrides = [
      { files: '*.test.js', options: { semi: false } },
      { files: ['test/**'], excludeFiles: 'a.*', options: { singleQuote: true } },
      { files: 'src/**', options: { printWidth: 10 } },
    ];
    expect(
      settings({
        '.prettierrc': { tabWidth: 3, semi: true, overrides },
        '.editorconfig': '[*]\nindent_size = 8\nmax_line_length = 70\n[*.py]\nmax_line_length = 9',
        'test/.editorconfig': '[**.{js,ts}]\nindent_style = tab',
      }),
    ).toMatchObject({
      tabWidth: 3,
      semi: false,
      singleQuote: false,
      printWidth: 70,
      useTabs: true,
    });
  });

  test('follows a shared config, and the defaults of the version in use', () => {
    expect(
      settings({
        'package.json': { prettier: 'house-style', devDependencies: { prettier: '^2.8.0' } },
        'node_modules/house-style/package.json': { main: 'index.json' },
        'node_modules/house-style/index.json': { tabWidth: 4 },
      }),
    ).toMatchObject({ tabWidth: 4, trailingComma: 'es5' });
  });

  test('drops values that it would refuse', () => {
    const config = { printWidth: '90', tabWidth: 0, trailingComma: 'some', semi: false };
    const expected = { printWidth: 80, tabWidth: 2, trailingComma: 'all', semi: false };
    expect(settings({ '.prettierrc': config })).toMatchObject(expected);
  });

  test.each([';', ''])('infers a narrow width from a broken call that ends in %j', (end) => {
    const [a, b] = ['a'.repeat(25), 'b'.repeat(25)];
    const source = `f(${a}, ${b})${end}\ntheLongerCall(\n  ${a},\n  ${b},\n)${end}\n`;
    expect(settings({ '.prettierrc.js': 'module.exports = make();' }, source).printWidth).toBe(60);
  });

  const STYLED = `it('adds', done => {
    check(theFirstOfSeveralArguments, theSecondOfSeveralArguments, theThirdOfThem, {a: 1})
    const rows = [
        1
    ]
})\n`;
  test.each([
    [
      'prettier.config.cjs',
      "module.exports = make(require('fs').writeFileSync(__dirname + '/ran', ''));",
    ],
    ['prettier.config.mjs', 'export default { semi: true, ...base };'],
    ['.prettierrc.js', 'const c = { semi: true };\nc.semi = false;\nmodule.exports = c;'],
    ['.prettierrc', '{ "semi": tr'],
    ['package.json', { prettier: 'not-installed' }],
    ['package.json', { devDependencies: { prettier: '3' } }],
  ])('takes the style from the file when %s is %j', (name, content) => {
    const folder = scratch({ [name]: content });
    expect(settingsIn(folder, STYLED)).toMatchObject({
      printWidth: 100,
      tabWidth: 4,
      singleQuote: true,
      semi: false,
      trailingComma: 'none',
      bracketSpacing: false,
      arrowParens: 'avoid',
    });
    expect(existsSync(folder.path('ran'))).toBe(false);
  });
});

describe('deno fmt', () => {
  test('a member of a workspace adds to its root, and both to .editorconfig', () => {
    expect(
      settings({
        'deno.jsonc':
          '// why\n{ "workspace": ["test"], "fmt": { "lineWidth": 90, "semiColons": true } }',
        'test/deno.json': { fmt: { options: { semiColons: false }, trailingCommas: 'never' } },
        '.editorconfig': '[*]\nindent_size = 4\nmax_line_length = 70',
      }),
    ).toMatchObject({
      formatter: 'deno',
      printWidth: 90,
      semi: false,
      tabWidth: 4,
      dprint: { trailingCommas: 'never' },
    });
  });

  test('needs no config for Deno code that is written its way', () => {
    expect(settings({}, 'Deno.test("a", f);').formatter).toBe('deno');
    expect(settings({}, 'Deno.test(\n  "a",\n  f,\n);\ng(a, b);\n').formatter).toBe('deno');
    expect(settings({}, "Deno.test('a', f)")).toBeUndefined();
  });

  test("without `fmt`, leaves it to the file's style who formats it", () => {
    const [own, other] = ['import a from "a";', "import a from 'a'"];
    const deno = { 'test/deno.json': {} };
    const files = { ...deno, '.prettierrc': { semi: false, singleQuote: true } };
    expect(settings(files, other).formatter).toBe('prettier');
    expect(settings(files, own).formatter).toBe('deno');
    expect(settings({ ...files, '.prettierrc': {} }, own).formatter).toBe('prettier');
    expect(settings({ ...files, '.prettierignore': 'test' }, other).formatter).toBe('deno');
    expect(settings({ ...deno, 'biome.json': {} }, 'if (a) {\n\tf();\n}').formatter).toBe('biome');
    expect(settings(deno, other)).toMatchObject({ semi: false, singleQuote: true });
    expect(settings({ ...files, 'test/deno.json': { fmt: {} } }, other).semi).toBe(true);
  });

  test('gives way to Prettier in a package that only publishes with Deno', () => {
    const files = { 'deno.json': {}, 'package.json': { devDependencies: { prettier: '3' } } };
    expect(settings(files).formatter).toBe('prettier');
    expect(settings({ ...files, 'deno.json': { fmt: {} } }).formatter).toBe('deno');
  });
});

describe('Biome', () => {
  test('has tabs by default, and reads what it extends and overrides', () => {
    expect(
      settings({
        'base.json': {
          formatter: { lineWidth: 90 },
          javascript: { formatter: { quoteStyle: 'single' } },
        },
        'biome.json': {
          extends: ['./base.json'],
          overrides: [
            { includes: ['test/**'], javascript: { formatter: { semicolons: 'asNeeded' } } },
            { include: ['src'], formatter: { lineWidth: 10 } },
          ],
        },
      }),
    ).toMatchObject({
      formatter: 'biome',
      useTabs: true,
      printWidth: 90,
      singleQuote: true,
      semi: false,
    });
  });

  test('leaves formatting to Prettier where it only lints', () => {
    const files = { 'biome.json': { formatter: { enabled: false } } };
    expect(settings({ ...files, '.prettierrc': {} }).formatter).toBe('prettier');
    const manifest = { devDependencies: { prettier: '3' } };
    expect(settings({ ...files, 'package.json': manifest }).formatter).toBe('prettier');
  });
});

test.each([
  [{ 'package.json': {}, '.editorconfig': '[*]\nmax_line_length = 70' }],
  [{ '.prettierrc': {}, 'test/.git': 'gitdir: elsewhere' }],
  [{ '.prettierrc': {}, '.prettierignore': 'test/\r\n' }],
  [{ '.prettierrc': { requirePragma: true } }],
  [{ 'deno.json': { exclude: ['./test'] } }],
  [{ 'deno.json': { fmt: { include: ['src/'] } } }],
  [{ 'deno.json': { fmt: { exclude: ['**/*.test.js'] } } }],
  [{ 'deno.json': {} }, '// deno-fmt-ignore-file\nf();'],
  [{ 'biome.json': { files: { includes: ['**', '!**/test'] } } }],
  [{ 'biome.json': { formatter: { ignore: ['*.test.js'] } } }],
  [{ 'biome.json': { javascript: { formatter: { enabled: false } } } }],
  [{ 'biome.json': {} }, '// biome-ignore-all format: generated\nf();'],
])('no formatter looks at the file with %j', (files, source) => {
  expect(settings(files, source)).toBeUndefined();
});

test.each([
  ['a.js', 'it(function () {\n\n  if (a) {\n    f();\n  }\n});', '  '],
  ['a.js', 'it(function () { // why\n    f([\n        1,\n    ]);\n});', '    '],
  [
    'a.html',
    '<style>\np {\n    top: 0;\n}\n</style>\n<script>\n\tif (a) {\n\t\tf();\n\t}\n</script>',
    '\t',
  ],
])('finds the step of indentation in %s: %j', (path, source, indent) => {
  expect(styleOf(new SourceFile(path, source)).indent).toBe(indent);
});
