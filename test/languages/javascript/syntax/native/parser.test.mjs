// A large run must see the trees that a small one sees.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseNatively } from '../../../../../src/languages/javascript/syntax/native/parser';
import { parseSource } from '../../../../../src/languages/javascript/syntax/parse';
import { root } from '../../../../support/build.mjs';
import { firstDifference } from '../../../../support/trees.mjs';

const native = (path, text) => parseNatively(path, text, Infinity);

const SCRIPTS = [
  '\ufeffa;\r\nb;\rc;\u2028/* 😀 */ "é😀"; // end',
  '#!/usr/bin/env node\n"use strict"; \'\\x41\'; ("no directive"); function f() { "a"; }',
  'a?.b.c(); (a?.b).c; a?.[0]?.(1)(2); (a?.())(); ((a, b)); new (a())',
  'x = [1_0, 0x1fn, 1e3, /a[/]/giu, null, true, , ...y, `a${b}\r\n${`\\n`}`, t`\\u`]',
  'x = { a, b: 1, [c]: 2, 3: 4, get d() {}, set d(v) {}, async *e() { yield* f }, ...g, __proto__: h }',
  'var { a = 1, b: [c, , ...d], ...e } = f; [a, b.c] = d; ({ a, b = 2 } = c); a ||= b ?? c',
  'class A extends B { static x = 1; #y; z; static {} constructor() { super(new.target) } get #p() { return #y in this } static async *[k]() {} }',
  'l: for (;;) { continue l } for (a in b) break; do ; while (a); switch (a) { case 1: default: debugger }',
  'try { throw a } catch { } finally { } if (a) b; else -c++; async (a = 1, ...b) => { for await (c of d) await import("e", f) }',
  'import a, * as b from "c"; import { d as e, "f" as g } from "h" with { type: "json" }; import "i"; import.meta.url',
  'export default function () {} export const a = 1; export { a as b }; export { c } from "d"; export * from "e"',
  'export {}; await using a = b; using c = d',
];
const TYPED = [
  'let z!: Z; let a: A.B<C>[] = <D>e as const satisfies F; a!.b?.c!.d; f<G>(h); new I<J>(); k<L>; m<N>`o`',
  'type A<B extends C = D> = (E | F) & [g?: H, ...I[]] extends infer J ? keyof K["l"] : typeof m',
  'type A = { (a): b; new (c): d; readonly [e: string]: f; g?<H>(): void; readonly i?: -1 | "j" }; type B = new () => (a?: b) => this',
  'interface A<in B> extends C<D> {} declare const e: F; declare function g(h): asserts h is I; const enum J { K = 1 }',
  'abstract class A<B> extends C<B> implements D { private readonly e?: F; declare g: H; constructor(public i = 1) { super() } override j<K>(this: L): m is N {} }',
  'import type { A } from "b"; import { type C } from "d"; export type { A }; export interface E {} export const f = async <G,>({ h }: I, ...j: K[]): L => 1',
];

test.each([
  ...SCRIPTS.flatMap((text) => ['a.js', 'a.ts'].map((path) => [path, text])),
  ...TYPED.map((text) => ['a.ts', text]),
  ...['a.js', 'a.tsx'].map((path) => [path, '<><a.b c="d" {...e} f>g {h}{/* i */}<j /></a.b></>']),
])('%s: %j has the tree that Babel gives it', (path, text) => {
  expect(firstDifference(native(path, text), parseSource(path, text))).toBeUndefined();
});

test('so have the fixtures and the source', () => {
  const paths = ['fixtures', 'src/languages/javascript/syntax'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true })
      .filter((name) => /\.[mc]?[jt]sx?$/.test(name))
      .map((name) => join(root, folder, name)),
  );
  const compared = paths.filter((path) => {
    const text = readFileSync(path, 'utf8');
    const tree = native(path, text);
    if (tree) expect(firstDifference(tree, parseSource(path, text)), path).toBeUndefined();
    return tree;
  });
  expect(compared.length).toBeGreaterThan(paths.length * 0.8);
});

test.each([
  ['a.js', 'a +'],
  ['a.js', '(a) = 1'],
  ['a.js', 'const a = 1; function a() {}'],
  ['a.ts', 'import a from "b"; function a() {}'],
  ['a.js', '// @flow\nf<T>(x)'],
  ['a.js', 'await (a)'],
  ['a.js', '<!-- old\na'],
  ['a.js', '"\ud800"'],
  ['a.ts', 'class A { @b c() {} }'],
  ['a.ts', 'namespace A {}'],
])('%s: %j is left to Babel', (path, text) => {
  expect(native(path, text)).toBeUndefined();
});

test('a thread with an ordinary stack does not use it', () => {
  expect(parseNatively('a.js', '['.repeat(100_000))).toBeUndefined();
});
