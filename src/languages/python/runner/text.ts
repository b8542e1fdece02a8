// Edits to statements, in the file's own indentation and line breaks.
import type { Edit } from '../../../model/edits';
import type { Range } from '../../../model/places';
import type { SourceFile } from '../syntax/source-file';
import { docstringOf, isImport, isString, topStatementOf, walk, type Node } from '../syntax/tree';
import { bodyOf, outerOf } from './definitions';

export const replace = ({ start, end }: Range, text: string): Edit => ({ start, end, text });
export const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });

/** Lines of ours, written with four spaces a level, as they stand beside the node. */
export function styled(file: SourceFile, lines: string, beside: Range): string {
  const indent = file.lines.indentOf(beside.start);
  return lines
    .replace(/^(?: {4})+/gm, (spaces) => file.indentUnit.repeat(spaces.length / 4))
    .replace(/^(?=.)/gm, indent)
    .replaceAll('\n', file.newlineAt(beside.start));
}

/** Where the statement's first line starts, or the comments directly above it. */
export function topOf(file: SourceFile, statement: Range): number {
  const { lines } = file;
  let top = lines.startOf(statement.start);
  for (const comment of file.commentsIn({ start: 0, end: top }).toReversed()) {
    const isPinned = lines.numberOf(comment.start) < 3 && /^#!|coding/.test(file.textOf(comment));
    if (isPinned || lines.nextStartOf(comment.end) !== top || !file.hasOwnLines(comment)) break;
    top = lines.startOf(comment.start);
  }
  return top;
}

/** As many blank lines as stand between definitions at this depth. */
export const gapAt = (statement: Node): string => (statement.parent!.parent ? '\n' : '\n\n');

export const addBefore = (file: SourceFile, statement: Node, lines: string): Edit =>
  insert(topOf(file, statement), styled(file, `${lines}\n${gapAt(statement)}`, statement));

export const addAfter = (file: SourceFile, statement: Node, lines: string): Edit =>
  insert(file.lines.endOf(statement.end), styled(file, `\n${gapAt(statement)}${lines}`, statement));

/** After the module's statement that holds the node. After an import, that is below the imports. */
export function addToModule(file: SourceFile, node: Node, lines: string): Edit {
  const { children } = file.root;
  let last = children.indexOf(topStatementOf(node));
  while (isImport(children[last]!) && children[last + 1] && isImport(children[last + 1]!)) last++;
  const [statement, next] = [children[last]!, children[last + 1]];
  if (!isImport(statement)) return addAfter(file, statement, lines);
  const end = file.lines.endOf(statement.end);
  const isTight = next && file.lines.startOf(next.start) === file.lines.nextStartOf(end);
  return insert(end, styled(file, `\n\n${lines}${isTight ? '\n' : ''}`, statement));
}

export const addDecorator = (file: SourceFile, definition: Node, expression: string): Edit =>
  insert(
    file.lines.startOf(outerOf(definition).start),
    styled(file, `@${expression}\n`, definition),
  );

/** Whether the body follows its colon on the same line. */
export const isInline = (file: SourceFile, body: Node): boolean =>
  /\S/.test(file.text.slice(file.lines.startOf(body.start), body.start));

/** Adds to a class: statements before its first, and methods before its first definition. */
export function addMembers(file: SourceFile, definition: Node, members: string[]): Edit[] {
  const body = bodyOf(definition);
  const [first, second] = body.children;
  const isMethod = (lines: string): boolean => lines.includes('def ');
  const all = members.toSorted((a, b) => Number(isMethod(a)) - Number(isMethod(b))).join('\n\n');
  const isEmpty = first!.type === 'pass_statement' && !second;
  if (isInline(file, body)) {
    const text = styled(file, `\n${all.replace(/^(?=.)/gm, '    ')}`, definition);
    const start = file.text.lastIndexOf(':', body.start) + 1;
    const gap = styled(file, '\n\n    ', definition);
    return [replace({ start, end: isEmpty ? body.end : body.start }, isEmpty ? text : text + gap)];
  }
  if (isEmpty) return [replace(body, styled(file, all, body).trimStart())];
  return members.map((lines) => {
    const next = isMethod(lines)
      ? body.children.find(({ type }) => type.endsWith('_definition'))
      : docstringOf(body)
        ? second
        : first;
    return next ? addBefore(file, next, lines) : addAfter(file, body.children.at(-1)!, lines);
  });
}

/** A comment at the end of the decorator's line stays, on that line. */
export function removeDecorator(file: SourceFile, expression: Node): Edit {
  const { lines } = file;
  const { start } = expression.parent!;
  const [comment] = file.commentsIn({ start: expression.end, end: lines.endOf(expression.end) });
  return comment
    ? replace({ start, end: comment.start }, '')
    : replace({ start: lines.startOf(start), end: lines.nextStartOf(expression.end) }, '');
}

/** Removes a statement that has its lines to itself, and leaves no block empty. */
export function removeStatement(file: SourceFile, statement: Node): Edit {
  const { lines } = file;
  if (statement.parent!.children.length === 1 || !file.hasOwnLines(statement))
    return replace(statement, 'pass');
  return replace(
    { start: lines.startOf(statement.start), end: lines.nextStartOf(statement.end) },
    '',
  );
}

/** Edits that give the range's lines another indentation. Lines inside strings are kept. */
export function reindent(file: SourceFile, range: Range, from: string, to: string): Edit[] {
  const { lines, text } = file;
  const strings: Node[] = [];
  walk(file.root, (node) => {
    if (node.end <= range.start || node.start >= range.end) return false;
    if (node.type === 'string') strings.push(node);
    return !isString(node) || node.type === 'concatenated_string';
  });
  const edits: Edit[] = [];
  for (
    let start = lines.startOf(range.start);
    start < range.end;
    start = lines.nextStartOf(start)
  ) {
    const isInString = strings.some((string) => string.start < start && start < string.end);
    const isBlank = !/\S/.test(text.slice(start, lines.endOf(start)));
    if (start < range.start || isInString || isBlank) continue;
    if (text.startsWith(from, start)) edits.push(replace({ start, end: start + from.length }, to));
  }
  return edits;
}

/** A string literal with the quotes that the file uses most. */
export function quote(file: SourceFile, content: string): string {
  const count = (pattern: RegExp): number => file.text.match(pattern)?.length ?? 0;
  const mark = count(/(?<!")"(?!")/g) > count(/(?<!')'(?!')/g) ? '"' : "'";
  return mark + content.replace(new RegExp(`[\\\\${mark}]`, 'g'), '\\$&') + mark;
}
