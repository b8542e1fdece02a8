import type * as t from '@babel/types';
import { forEachChild } from './children';
import type { SourceFile } from './source-file';

/** How the file is written, so that what we add looks like the rest. */
export interface Style {
  quote: string;
  semicolon: ';' | '';
  newline: string;
  indent: string;
}

const ENDS_IN_SEMICOLON = new Set([
  'ExpressionStatement',
  'VariableDeclaration',
  'ImportDeclaration',
  'ReturnStatement',
  'Directive',
]);
const HEAD_LENGTH = 4000;
const ENOUGH_VOTES = 7;

export function styleOf(file: SourceFile): Style {
  const { text } = file;
  const quotes: boolean[] = [];
  const semicolons: boolean[] = [];
  const imported = /^(?:import\b[^'"(]*|.*\brequire\()(['"])/m.exec(
    text.slice(0, HEAD_LENGTH),
  )?.[1];
  const visit = (node: t.Node, parent: t.Node): void => {
    if ((imported || quotes.length >= ENOUGH_VOTES) && semicolons.length >= ENOUGH_VOTES) return;
    if (
      node.type === 'JSXAttribute' ||
      (node.type === 'VariableDeclaration' && parent.type.startsWith('For'))
    )
      return;
    if (node.type === 'StringLiteral' || node.type === 'DirectiveLiteral') {
      // A string that holds a quote had no free choice.
      if (!/['"]/.test(node.value)) quotes.push(text[node.start!] === '"');
    } else if (ENDS_IN_SEMICOLON.has(node.type)) {
      // A semicolon that starts a line guards the next statement.
      semicolons.push(text[node.end! - 1] === ';' && !/\s/.test(text[node.end! - 2]!));
    }
    forEachChild(node, visit);
  };
  forEachChild(file.program, visit);
  const share = (votes: boolean[]): number => votes.filter(Boolean).length / votes.length;
  return {
    // Most of what we add is imports, so the file's own imports set the example.
    quote: imported ?? (share(quotes) > 0.5 ? '"' : "'"),
    semicolon: share(semicolons) < 0.5 ? '' : ';',
    newline: /\r\n|\n|\r/.exec(text)?.[0] ?? '\n',
    indent: /[{[][ \t]*\r?\n(\t| {2,4})\S/.exec(text)?.[1] ?? (/^\t/m.test(text) ? '\t' : '  '),
  };
}

export function quoted(value: string, { quote }: Style): string {
  const inner = JSON.stringify(value).slice(1, -1);
  return (
    quote + (quote === '"' ? inner : inner.replaceAll('\\"', '"').replaceAll("'", "\\'")) + quote
  );
}
