import type * as t from '@babel/types';
import { groupBy } from '../../../model/collections';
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
const ENOUGH_STEPS = 3;

function firstInside(node: t.Node): t.Node | null | undefined {
  if (node.type === 'BlockStatement') return node.body[0];
  if (node.type === 'ObjectExpression') return node.properties[0];
  return node.type === 'ArrayExpression' ? node.elements[0] : undefined;
}

/** How much deeper the inside of a block, object or array is than the line of its closing bracket. */
export function indentStepIn(node: t.Node, text: string): string | undefined {
  const first = firstInside(node);
  if (!first) return undefined;
  const [inner, outer] = [first.start!, node.end! - 1].map((offset) => {
    let start = offset;
    while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
    return text[start - 1] === '\n' || text[start - 1] === '\r'
      ? text.slice(start, offset)
      : undefined;
  });
  if (inner === undefined || outer === undefined || !inner.startsWith(outer)) return undefined;
  return /^(?:\t| {1,8}$)/.exec(inner.slice(outer.length))?.[0];
}

export const commonest = <Item>(items: readonly Item[]): Item | undefined =>
  [...groupBy(items, (item) => item).values()].sort((a, b) => b.length - a.length)[0]?.[0];

export function styleOf(file: SourceFile): Style {
  const { text } = file;
  const quotes: boolean[] = [];
  const semicolons: boolean[] = [];
  const steps: string[] = [];
  const imported = /^(?:import\b[^'"(]*|.*\brequire\()(['"])/m.exec(
    text.slice(0, HEAD_LENGTH),
  )?.[1];
  const visit = (node: t.Node, parent: t.Node): void => {
    const knowsQuotes = imported || quotes.length >= ENOUGH_VOTES;
    if (knowsQuotes && semicolons.length >= ENOUGH_VOTES && steps.length >= ENOUGH_STEPS) return;
    const step = steps.length < ENOUGH_VOTES && indentStepIn(node, text);
    if (step) steps.push(step);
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
    indent: commonest(steps) ?? '  ',
  };
}

export function quoted(value: string, { quote }: Style): string {
  const inner = JSON.stringify(value).slice(1, -1);
  return (
    quote + (quote === '"' ? inner : inner.replaceAll('\\"', '"').replaceAll("'", "\\'")) + quote
  );
}
