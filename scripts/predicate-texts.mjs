// Prints each predicate once, as TypeScript and as JavaScript, so that a run only has to paste it.
import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from '@babel/parser';
import { format } from 'prettier';
import ts from 'typescript';

const print = async (code, semi) =>
  (await format(code, { parser: 'typescript', singleQuote: true, semi })).trimEnd();

const bothStyles = async (code) => ({
  semicolons: await print(code, true),
  bare: await print(code, false),
});

export async function writePredicateTexts(from, to) {
  const source = readFileSync(from, 'utf8');
  const { program } = parse(source, { sourceType: 'module', plugins: ['typescript'] });
  const texts = {};
  for (const { declaration } of program.body) {
    if (declaration?.type !== 'FunctionDeclaration') continue;
    const typed = source.slice(declaration.start, declaration.end);
    const plain = ts.transpile(typed, { target: 'esnext' }).replace(/^"use strict";/, '');
    texts[declaration.id.name] = { typed: await bothStyles(typed), plain: await bothStyles(plain) };
  }
  writeFileSync(
    to,
    `// Written by the build from ${from}.
type Styles = Record<'semicolons' | 'bare', string>;
export const PREDICATE_TEXTS: ReadonlyMap<string, Record<'typed' | 'plain', Styles>> = new Map(
  ${JSON.stringify(Object.entries(texts), null, 2)},
);
`,
  );
}
