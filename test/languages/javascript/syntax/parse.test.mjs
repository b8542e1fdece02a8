import { describe, expect, test } from 'vitest';
import { SourceFile } from '../../../../src/languages/javascript/syntax/source-file';
import { convert } from '../../../support/product.mjs';

const bare = (source, name) => convert(source, name, { assertModule: 'none' }).code;

describe("Flow's as", () => {
  test.each([
    'raw as number',
    'raw as T',
    'raw as const',
    'raw as any as ?{| a: Array<string> |}',
    '[a as A[], f(b as (B) => void, c as | 1\n  | 2)]',
  ])('%s', (cast) => {
    const head = `\ufeff// @flow\ntype Maybe = ?number;\nconst v = ${cast}\n`;
    expect(bare(`${head}assert_equal(v, 1);\n`, 'a.js')).toBe(`${head}assert(v === 1);\n`);
  });

  test('an operand keeps its cast, in parentheses', () => {
    expect(bare('// @flow\nassert_false(a as ?boolean);', 'a.js')).toContain(
      'assert(!(a as ?boolean));',
    );
  });

  test('another mistake is still named', () => {
    expect(() => bare('// @flow\nok_(a as number);\nf(;', 'a.js')).toThrow(
      /^a\.js:3:3: cannot be parsed/,
    );
  });
});

test('decorators after export go with those on parameters, and hide no other mistake', () => {
  const head = 'export @tag class A { constructor(@inject d: number) {} }\n';
  expect(bare(`${head}ok_(a);`, 'a.ts')).toBe(`${head}assert(a);`);
  expect(() => bare(`${head}let b, b;\nok_(a);`, 'a.ts')).toThrow('cannot be parsed');
});

describe('scripts in other files', () => {
  const scriptsOf = (name, text) =>
    new SourceFile(name, text).blocks.map(({ start, end }) => text.slice(start, end));

  test('a page has only what a browser would run', () => {
    const page = `<!-- <script>a</script> --><textarea><script>b</script></textarea>
<script type="text/template">c</script><script src="x.js">d</script><SCRIPT type="text/javascript">e</SCRIPT>
<script>{{ broken }</script><script data-x=">">f</script>`;
    expect(scriptsOf('a.html', page)).toEqual(['e', 'f']);
  });

  test('a component has its top-level blocks', () => {
    const vue = `<template><textarea /><script>a</script></template>
<script lang="ts" generic="T extends A<B>">b as T</script>\n<script setup lang="ts">c</script>`;
    expect(scriptsOf('a.vue', vue)).toEqual(['b as T', 'c']);
    expect(new SourceFile('a.vue', vue).isTypeScript).toBe(true);
    expect(
      scriptsOf('a.svelte', '<svelte:head><script>a</script></svelte:head><script>b</script>'),
    ).toEqual(['b']);
  });

  test('positions are those of the whole file', () => {
    const { findings } = convert(
      '\ufeff<p>😀\r\n<script>a();</script> <script>ok_(a);</script>',
      'a.html',
    );
    expect(findings).toMatchObject([{ line: 2, column: 31, start: 38 }]);
    expect(() => convert('<p>\n<script>ok_(;</script>', 'a.html')).toThrow('a.html:2:13');
  });
});
