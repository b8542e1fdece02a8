// Has a formatter lay out one statement, at the depth that it has in its file.
import type * as t from '@babel/types';
import { applyEdits, sortEdits, type Edit } from '../../../model/edits';
import { someNode } from '../syntax/children';
import { isInlineCall } from './deno-printer';
import { breaksBetween, followsEdit, type Draft } from './draft';
import { isCallLike, opensWithBreak } from './forced-breaks';
import { formatWithLibrary } from './libraries';
import { isBinary, isParenthesized } from './parentheses';
import { isSameCode } from './same-code';
import { indentUnit, indentWidth, type Settings } from './settings';
import { parseSnippet, parseSnippets, type Syntax } from './snippets';

/** As `deno fmt` does, since one pass may leave what the next would change. */
const MAX_DENO_PASSES = 5;

/** `deno fmt` keeps breaks, so those that are left over from the old call are taken out first. */
function withoutOldBreaks(draft: Draft): string {
  const { text } = draft;
  const edits: Edit[] = [];
  const join = (before: t.Node, next: t.Node, space: string): void => {
    const gap = text.slice(before.end!, next.start!);
    if (followsEdit(draft, next) && !/\/[/*]/.test(gap))
      edits.push({ start: before.end!, end: next.start!, text: gap.replace(/\s*\n\s*/g, space) });
  };
  someNode(draft.node, (node) => {
    if (isBinary(node)) join(node.left, node.right, ' ');
    if (!isCallLike(node) || !opensWithBreak(node, draft)) return false;
    const [first, second] = node.arguments as [t.Node, t.Node?];
    join(node.typeParameters ?? node.callee, first, '');
    // As in our own layout, operands that span lines stay on them.
    const operand = !second && isInlineCall(first) ? first.arguments[0] : undefined;
    const spansLines = ({ start, end }: t.Node): boolean => breaksBetween(draft, start!, end!);
    if (
      operand &&
      !isParenthesized(operand) &&
      followsEdit(draft, operand) &&
      (first as t.CallExpression).arguments.some(spansLines)
    )
      edits.push({ start: operand.start!, end: operand.start!, text: '\n' });
    return false;
  });
  return applyEdits(text, sortEdits(edits), draft);
}

/** Blocks around the code indent it without touching its templates, and allow `await` and `super`. */
function formatAtDepth(
  code: string,
  indent: string,
  syntax: Syntax,
  settings: Settings,
): string | undefined {
  const depth = Math.floor(indentWidth(indent, settings) / settings.tabWidth);
  const reached = indentUnit(settings).repeat(depth);
  const rest = indentWidth(indent, settings) - indentWidth(reached, settings);
  const narrowed = rest
    ? { ...settings, printWidth: Math.max(1, settings.printWidth - rest) }
    : settings;
  const scopes = depth > 1 ? ['class A {', 'async *f() {'] : ['async function* f() {'];
  const opening = Array.from({ length: depth }, (_, level) => `${scopes[level] ?? '{'}\n`).join('');
  let text = `${opening}${indent}${code}\n${'}\n'.repeat(depth)}`;
  for (let pass = settings.formatter === 'deno' ? MAX_DENO_PASSES : 1; pass > 0; pass--) {
    const formatted = formatWithLibrary(text, syntax, narrowed);
    if (formatted === undefined) return undefined;
    if (formatted === text) break;
    text = formatted;
  }
  const inner = text
    .split('\n')
    .slice(depth, -depth - 1)
    .join('\n')
    .trimStart();
  return reached === indent ? inner : reindented(inner, reached, indent, syntax);
}

/** For a statement that is not indented by a whole number of steps. */
function reindented(code: string, from: string, to: string, syntax: Syntax): string | undefined {
  const snippet = parseSnippet(code, syntax);
  if (!snippet) return undefined;
  const kept: (t.Node | t.Comment)[] = snippet.comments.filter(({ value }) =>
    /\n\s*[^\s*]/.test(value),
  );
  for (const statement of snippet.statements)
    someNode(statement, (node) => {
      if (node.type === 'TemplateLiteral' || node.type === 'StringLiteral') kept.push(node);
      return false;
    });
  return code.replace(new RegExp(`\n${from}(?!\n)`, 'g'), (lead, index: number) => {
    const offset = snippet.start + index;
    return kept.some(({ start, end }) => start! < offset && offset < end!) ? lead : `\n${to}`;
  });
}

/** The statement with LF for line breaks. Nothing if the formatter fails, or changes more than layout. */
export function libraryLayout(
  draft: Draft,
  syntax: Syntax,
  settings: Settings,
): string | undefined {
  const { text, start, end, indent } = draft;
  const written = settings.formatter === 'deno' ? withoutOldBreaks(draft) : text.slice(start, end);
  // A block comment after the statement takes up room, and is not ours to move.
  const suffix = draft.suffix.includes('/*') ? ` ${draft.suffix.trim()}` : '';
  const formatted = formatAtDepth(
    written.replaceAll('\r\n', '\n') + suffix,
    indent,
    syntax,
    settings,
  );
  if (!formatted?.endsWith(suffix)) return undefined;
  // A semicolon that guards the statement is in the file already, if it is needed.
  const code = formatted.slice(0, formatted.length - suffix.length).replace(/^;/, '');
  if (code === text.slice(start, end)) return code;
  const [before, after] = parseSnippets([text.slice(start, end), code], syntax);
  if (!before || !after || !isSameCode(before, after)) return undefined;
  // A comment that moved to the statement's end would swallow what follows.
  return !draft.suffix.trim() || after.statements[0]!.end === after.end ? code : undefined;
}
