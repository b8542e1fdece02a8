import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { hostFor } from '../../../../src/languages/javascript/host/host';
import { Project } from '../../../../src/run/project';
import { scratch } from '../../../support/product.mjs';

/** Every name in `sources` is an empty file. */
function project(files, sources = '') {
  const empty = sources
    .split(',')
    .filter(Boolean)
    .map((name) => [name.trim(), '']);
  const { dir, path } = scratch({ ...Object.fromEntries(empty), ...files });
  const host = hostFor(new Project());
  return {
    resolve(specifier, from, kind) {
      const found = host.resolve(specifier, path(from), kind);
      return found && relative(dir, found);
    },
    unalias: (specifier, from) => host.unalias(specifier, path(from)),
    isOwn: (specifier) => host.isOwnModule(specifier, path('t.ts')),
  };
}
const paths = (table) => ({ compilerOptions: { paths: table } });

test('the referenced config that has the file decides', () => {
  const { resolve } = project(
    {
      'tsconfig.json': { files: [], references: [{ path: './app.json' }, { path: './config' }] },
      'app.json': { ...paths({ '@/*': ['./src/*'] }), include: ['src'] },
      'config/tsconfig.json': { ...paths({ '@/*': ['../test/*'] }), include: ['../test'] },
    },
    'src/h.ts, test/h.ts',
  );
  expect(resolve('@/h', 'src/a.ts')).toBe('src/h.ts');
  expect(resolve('@/h', 'test/a.ts')).toBe('test/h.ts');
  expect(resolve('@/h', 'test/a.js')).toBe('test/h.ts');
});

test('a base that is not installed hides nothing of those that are there', () => {
  const { resolve } = project(
    {
      'app/tsconfig.json': '{ // ours\n "extends": ["missing", "../conf/base"], }',
      'conf/base.json': { extends: '@tsconfig/node20', ...paths({ h: ['../lib/h'] }) },
      'other/tsconfig.json': { extends: 'missing', compilerOptions: { baseUrl: '../lib' } },
    },
    'lib/h.ts',
  );
  expect([resolve('h', 'app/a.ts'), resolve('h', 'other/a.ts')]).toEqual(['lib/h.ts', 'lib/h.ts']);
});

test('TypeScript loads the source, while JavaScript and Deno load what is named', () => {
  const { resolve } = project({ 'd/deno.json': {} }, 'h.js, h.ts, h/index.js, d/h.js, d/h.ts');
  expect(['./h.js', './h'].map((name) => resolve(name, 'a.ts'))).toEqual(['h.ts', 'h.ts']);
  expect(['./h.js', './h'].map((name) => resolve(name, 'a.js'))).toEqual(['h.js', 'h.js']);
  expect(resolve('./h/', 'a.js')).toBe('h/index.js');
  expect(resolve('./h.js', 'd/a.ts')).toBe('d/h.js');
});

test('conditions follow how the module is loaded', () => {
  const { resolve } = project(
    { 'package.json': { imports: { '#h': { import: './h.mjs', require: './h.cjs' } } } },
    'h.mjs, h.cjs',
  );
  expect(['a.mjs', 'a.cjs', 'a.js'].map((from) => resolve('#h', from))).toEqual([
    'h.mjs',
    'h.cjs',
    undefined,
  ]);
  expect(resolve('#h', 'a.mjs', 'require')).toBe('h.cjs');
  expect(resolve('#h', 'a.cjs', 'import')).toBe('h.mjs');
  expect(resolve('#h', 'a.cts', 'import')).toBe('h.cjs');
});

test('import takes a URL, and require a path', () => {
  const { resolve } = project({}, 'a b.js, a%20b.js');
  expect(resolve('./a%20b.js?v=1#top', 'a.mjs')).toBe('a b.js');
  expect(resolve('./a%20b.js', 'a.cjs')).toBe('a%20b.js');
});

test('an import map takes the innermost scope and the longest prefix', () => {
  const { resolve } = project(
    {
      'deno.jsonc': '{ "importMap": "./conf/map.json", /* ours */ }',
      'conf/map.json': {
        imports: { '@/': '../a/', '@/x/': '../b/', '../old.ts': '../b/h.ts' },
        scopes: { '../legacy/': { '@/': '../c/' } },
      },
    },
    'a/h.ts, a/x/h.ts, b/h.ts, c/h.ts, old.ts',
  );
  expect(resolve('@/h.ts', 't.ts')).toBe('a/h.ts');
  expect(resolve('@/x/h.ts', 't.ts')).toBe('b/h.ts');
  expect(resolve('@/h.ts', 'legacy/t.ts')).toBe('c/h.ts');
  expect(resolve('./old.ts', 't.ts')).toBe('b/h.ts');
});

test("a Deno workspace's members see each other and the root's imports", () => {
  const { resolve, unalias } = project(
    {
      'deno.json': { workspace: ['./p/*'], imports: { asserts: 'jsr:@std/assert@1', h: './h.ts' } },
      'p/a/deno.json': { name: '@x/a', exports: { '.': './mod.ts', './sub': './sub.ts' } },
      'p/b/deno.json': { imports: { h: './h.ts' } },
      'apart/deno.json': {},
    },
    'h.ts, p/a/mod.ts, p/a/sub.ts, p/b/h.ts',
  );
  expect(['@x/a', 'jsr:@x/a@1/sub', 'h'].map((name) => resolve(name, 'p/b/t.ts'))).toEqual([
    'p/a/mod.ts',
    'p/a/sub.ts',
    'p/b/h.ts',
  ]);
  expect([resolve('h', 'p/a/t.ts'), resolve('h', 'apart/t.ts')]).toEqual(['h.ts', undefined]);
  expect(unalias('asserts/equals', 'p/a/t.ts')).toBe('jsr:@std/assert@1/equals');
});

test.each([
  [{ 'package.json': { workspaces: ['packages/*'] } }],
  [{ 'package.json': {}, 'pnpm-workspace.yaml': 'packages:\n  - "packages/**"\n' }],
])('a package of the workspace is found without an install', (root) => {
  const { resolve } = project(
    { ...root, 'packages/kit/package.json': { name: '@x/kit', main: 'main.js' } },
    'packages/kit/main.js, packages/kit/check.js',
  );
  expect(resolve('@x/kit', 'a.js')).toBe('packages/kit/main.js');
  expect(resolve('@x/kit/check', 'a.js')).toBe('packages/kit/check.js');
});

test("the project's own modules are known even when they are missing", () => {
  const { isOwn } = project(
    {
      'package.json': { name: 'kit', devDependencies: { near: 'link:../near', far: '^1' } },
      'tsconfig.json': paths({ 'lib/*': ['./gone/*'], '*': ['./types/*'] }),
    },
    'support/a.js',
  );
  const own = ['./x', '#x', '@/x', 'kit/check', 'near', 'lib/x', 'support/x'];
  expect([...own, 'far', 'nose', 'node:assert', 'jsr:@a/b'].filter(isOwn)).toEqual(own);
});

test('`require` takes a folder before a file with an extension that it does not try', () => {
  const { resolve } = project({}, 'h.mjs, h.cjs, h.mts, h/index.js');
  for (const from of ['a.js', 'a.cjs', 'a.ts'])
    expect(resolve('./h', from, 'require')).toBe('h/index.js');
});
