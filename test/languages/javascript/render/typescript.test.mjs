import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PREDICATE_TEXTS } from '../../../../src/languages/javascript/runtime/predicates.generated';
import { fixtures } from '../../../support/fixtures.mjs';
import { convertAmong, root, scratch } from '../../../support/product.mjs';

const STRICT = {
  strict: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noEmit: true,
  skipLibCheck: true,
  target: 'es2020',
  module: 'nodenext',
  types: ['node'],
};

function project(files) {
  const folder = scratch({ 'tsconfig.json': { compilerOptions: STRICT }, ...files }).link(
    '@types/node',
  );
  return {
    ...folder,
    compile: () => folder.node([join(root, 'node_modules/typescript/bin/tsc')]).output,
  };
}

test.each([[[]], [['--types']]])('a project that compiled still does, with %j', (flags) => {
  const folder = project({ 'a.ts': fixtures.find(({ name }) => name.includes('narrowing')).input });
  expect(folder.compile()).toBe('');
  expect(folder.run(flags).stdout).toMatch(/^Converted \d+ calls in 1 file\.$/m);
  expect(folder.compile()).toBe('');
});

test('every predicate compiles in a strict ES2015 project', () => {
  const texts = [...PREDICATE_TEXTS.values()].map(({ typed }) => `export ${typed.semicolons}`);
  const folder = project({
    'a.ts': `import { isDeepStrictEqual } from 'node:util';\n${texts.join('\n')}`,
    'tsconfig.json': { compilerOptions: { ...STRICT, target: 'es2015' } },
  });
  expect(folder.compile()).toBe('');
});

test('--types makes forms plainer, but does not trust a cast or stale narrowing', () => {
  const { code } = convertAmong(
    {
      'a.ts': `import { make, ids } from './b';
        let late: object | null = null;
        make(() => { late = {}; });
        assert_equal(make.length, ids.length);
        assert_in(1, ids);
        assert_not_equal(late, ids);
        assert_equal(make as unknown as string, ids);`,
      'b.ts': 'export const ids: number[] = [];\nexport function make(f: () => void) { f(); }',
    },
    { types: true },
  );
  expect(code).toContain('assert(make.length === ids.length);');
  expect(code).toContain('assert(ids.includes(1));');
  expect(code).toContain('assert.notDeepStrictEqual(late, ids);');
  expect(code).toContain('assert.deepStrictEqual(make as unknown as string, ids);');
});

test('the narrowing of an imported or global helper is kept', () => {
  const use = 'export function f(a?: string) { assert_true(a !== undefined); return a === "x"; }';
  const imported = {
    'a.ts': `import { assert_true } from './h';\n${use}`,
    'h.ts': 'export function assert_true(x: unknown): asserts x { if (!x) throw 1; }',
  };
  const global = { 'a.ts': use, 'h.d.ts': 'declare function assert_true(x: unknown): asserts x;' };
  for (const files of [imported, global])
    expect(convertAmong(files).code).toContain('assert(a !== undefined);');
});

test('without interop, assert is imported by name', () => {
  const { code } = convertAmong({
    'a.ts': 'ok_(a);\n',
    'tsconfig.json': { compilerOptions: { module: 'commonjs', esModuleInterop: false } },
  });
  expect(code).toContain("import { strict as assert } from 'node:assert';");
});

test('says when @types/node is missing', () => {
  expect(scratch({ 'a.ts': 'ok_(a);\n' }).run().stdout).toContain('needs @types/node');
  expect(project({ 'a.ts': 'ok_(a);\n' }).run().stdout).not.toContain('@types/node');
});

test('TypeScript is loaded only for --types', () => {
  const folder = scratch({
    'a.ts': 'ok_(a);\n',
    'spy.cjs':
      "process.on('exit', () => console.log(Object.keys(require.cache).some((path) => path.endsWith('lib/typescript.js'))));",
  });
  const loads = (...flags) =>
    folder
      .node(['-r', './spy.cjs', join(root, 'dist/src/shells/cli/main.js'), '--check', ...flags])
      .stdout.trim()
      .split('\n')
      .at(-1);
  expect([loads(), loads('--types')]).toEqual(['false', 'true']);
});
