// Where new statements go.
import type * as t from '@babel/types';
import type { Edit } from '../../../model/edits';
import type { SourceFile } from '../syntax/source-file';
import type { Style } from '../syntax/style';
import { hasLineBreak, indentAt, lineEnd, lineStart, nextLineStart } from '../syntax/text';
import { ABOUT_NEXT_LINE } from './directives';
import { isLoad } from './loads';
import type { Region } from './region';

export { moduleOfDeclaration } from './loads';

export const ABOUT_THE_FILE =
  /^\/\s*<|^!|^\s*(META:|eslint|globals? |jshint|jslint)|@(flow|ts-(no)?check|jsx|(jest|vitest)-environment|licen[sc]e|file|module|format)|copyright|\(c\)|licen[sc]e|public domain|SPDX/i;

/** Where the shebang, the directives and the opening comments end. */
function headerEnd(file: SourceFile, { statements, prologueEnd, start, isFile }: Region): number {
  const first = statements[0]!;
  const afterCode = prologueEnd ?? start;
  const comments = file.commentsIn(afterCode, statementStart(first));
  // The comments that touch the first statement may be about it.
  let attached = comments.length;
  for (let next = statementStart(first); attached > 0; next = comments[--attached]!.start!) {
    if (
      /\n\s*\n|\r\s*\r(?!\n)/.test(
        file.text.slice(comments[attached - 1]!.end, next).replaceAll('\r\n', '\n'),
      )
    )
      break;
  }
  const isOpening =
    isFile &&
    attached === 0 &&
    !file.program.directives.length &&
    !/^(Function|Class|Export|TS)/.test(first.type);
  const isDoc = ({ value }: t.Comment): boolean =>
    value.startsWith('*') && first.type === 'VariableDeclaration';
  const isHeader = (comment: t.Comment, index: number): boolean =>
    index < attached ||
    (!ABOUT_NEXT_LINE.test(comment.value) &&
      (ABOUT_THE_FILE.test(comment.value) || (isOpening && !isDoc(comment))));
  let last = comments.findLastIndex(isHeader);
  // The rest of a `//` paragraph belongs to its first line.
  while (
    last >= attached &&
    comments[last]!.type === 'CommentLine' &&
    comments[last + 1]?.type === 'CommentLine' &&
    !ABOUT_NEXT_LINE.test(comments[last + 1]!.value)
  )
    last++;
  return comments[last]?.end ?? afterCode;
}

export function statementStart(statement: t.Node): number {
  const declaration =
    'declaration' in statement && statement.declaration ? statement.declaration : statement;
  return Math.min(statement.start!, (declaration as t.Class).decorators?.[0]?.start ?? Infinity);
}

/** Where the statement ends, before a semicolon that really guards the next line. */
export function statementEnd(file: SourceFile, statement: t.Node): number {
  const { text } = file;
  if (text[statement.end! - 1] !== ';') return statement.end!;
  let end = statement.end! - 1;
  const comments = file.commentsIn(statement.start!, end);
  for (let index = comments.length - 1; ; end = comments[index--]!.start!) {
    while (end > statement.start! && /\s/.test(text[end - 1]!)) end--;
    if (comments[index]?.end !== end) break;
  }
  return hasLineBreak(text.slice(end, statement.end!)) ? end : statement.end!;
}

/** The start of the next line, if nothing but comments follows on this one. */
export function lineAfter(file: SourceFile, offset: number, region: Region): number | undefined {
  const end = lineEnd(file.text, offset);
  const isQuiet = /^\s*(\/\*.*?\*\/\s*)*(\/\/.*)?$/.test(file.text.slice(offset, end));
  return isQuiet && end < region.end ? nextLineStart(file.text, offset) : undefined;
}

export const CONTINUES_LINE = /[([`+\-*/<]/;

export const isBlankLine = (text: string, offset: number): boolean =>
  !text.slice(lineStart(text, offset), lineEnd(text, offset)).trim();

export interface Additions {
  /** Without their semicolons. */
  imports: string[];
  /** Functions, each set off by blank lines. */
  functions: string[];
}

const indented = (code: string, indent: string): string => code.replace(/^(?=.)/gm, indent);

/** Puts statements on lines of their own after `anchor`, or else below the region's header. */
export function insertStatements(
  file: SourceFile,
  { imports, functions }: Additions,
  anchor: t.Statement | undefined,
  region: Region,
  { newline, semicolon }: Style,
): Edit {
  const { text } = file;
  const { statements } = region;
  const after = anchor ? statementEnd(file, anchor) : headerEnd(file, region);
  const isAtTop = region.isFile && after <= region.start;
  const at = isAtTop ? region.start : lineAfter(file, after, region);
  const following = statements[anchor ? statements.indexOf(anchor) + 1 : 0];
  const isGuarded = anchor !== undefined && after < anchor.end!;
  const needsGuard =
    !isGuarded && following !== undefined && CONTINUES_LINE.test(text[following.start!]!);
  const lines = imports.map(
    (statement, index) =>
      statement + (needsGuard && index === imports.length - 1 ? ';' : semicolon),
  );
  const paragraphs = [...(lines.length || anchor ? [lines.join(newline)] : []), ...functions];
  const indent = indentAt(text, (anchor ?? statements[0]!).start!);
  const joined = indented(paragraphs.join(newline + newline), indent);
  // Without imports, the anchor's own line ends the first paragraph.
  const block = anchor && !lines.length ? joined.slice(newline.length) : joined;
  if (at === undefined) {
    // Code follows on the same line, and moves to a line of its own.
    const end = after + /^[ \t]*/.exec(text.slice(after, after + 100))![0].length;
    const rest = end === text.length ? '' : newline + (region.isFile ? '' : indent);
    return { start: after, end, text: newline + block + rest };
  }
  const start = !anchor && !isAtTop && isBlankLine(text, at) ? nextLineStart(text, at) : at;
  const standsApart = functions.length > 0 || (!anchor && !isLoad(statements[0]!));
  const gap = following && standsApart && !isBlankLine(text, start) ? newline : '';
  return { start, end: start, text: block + newline + gap };
}

/** Function declarations are hoisted, so they can stay out of the way at the end of a file. */
export function appendFunctions(file: SourceFile, functions: string[], { newline }: Style): Edit {
  const { text } = file;
  const sourceMap = file.comments.findLast(
    ({ value, start }) =>
      /^[#@] sourceMappingURL=/.test(value) && start! >= file.program.body.at(-1)!.end!,
  );
  const at = sourceMap?.start ?? text.length;
  const ending = /(\r\n|\n|\r){0,2}$/.exec(text.slice(Math.max(0, at - 4), at))![0];
  const breaks = ending.replaceAll('\r\n', '\n').length;
  return {
    start: at,
    end: at,
    text: newline.repeat(2 - breaks) + functions.join(newline + newline) + newline,
  };
}
