import type * as t from '@babel/types';
import { forEachChild } from '../parse/nodes';
import type { SourceFile } from '../parse/source-file';

/** How the file is written, so that what we add looks like the rest. */
export interface Style {
  quote: string;
  semicolon: ';' | '';
  newline: string;
  indent: string;
}

const ENDS_IN_SEMICOLON =
  /^(ExpressionStatement|VariableDeclaration|ImportDeclaration|ReturnStatement|Directive)$/;
const ENOUGH_VOTES = 12;

export function styleOf(file: SourceFile): Style {
  const { text } = file;
  const quotes: boolean[] = [];
  const semicolons: boolean[] = [];
  // Breadth first, so that imports and other top-level code speak first and the rest is never visited.
  const queue: t.Node[] = [file.program];
  for (const node of queue) {
    if (quotes.length >= ENOUGH_VOTES && semicolons.length >= ENOUGH_VOTES) break;
    if (node.type === 'StringLiteral' || node.type === 'DirectiveLiteral') {
      // A string that holds a quote had no free choice.
      if (!/['"]/.test(node.value)) quotes.push(text[node.start!] === '"');
    } else if (ENDS_IN_SEMICOLON.test(node.type)) {
      semicolons.push(
        text[node.end! - 1] === ';' && !/[\n\r]\s*;$/.test(file.slice(node).slice(-80)),
      );
    }
    if (node.type === 'JSXAttribute') continue;
    forEachChild(node, (child) => {
      if (node.type.startsWith('For') && child.type === 'VariableDeclaration') return;
      queue.push(child);
    });
  }
  const share = (votes: boolean[]): number => votes.filter(Boolean).length / votes.length;
  return {
    // Most of what we add is imports, so the file's own imports set the example.
    quote:
      /^(?:import\b[^'"(]*|.*\brequire\()(['"])/m.exec(text)?.[1] ??
      (share(quotes) > 0.5 ? '"' : "'"),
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
