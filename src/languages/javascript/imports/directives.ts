// Comments that tools read.
import type * as t from '@babel/types';
import type { Range } from '../../../model/places';
import type { SourceFile } from '../syntax/source-file';
import { lineEnd, lineStart, nextLineStart } from '../syntax/text';

export const ABOUT_NEXT_LINE =
  /next-line|@ts-(ignore|expect-error|types)|@deno-types|(prettier|biome|oxfmt|dprint|deno-(lint|fmt))-ignore(?!-(file|all|start|end))|(istanbul|c8|v8) ignore (next|if|else)|\$Flow|[@#]__\w+__/;
const ABOUT_ITS_LINE = /disable-line|jshint ignore:line/;

export const isDirective = ({ value }: t.Comment): boolean =>
  ABOUT_NEXT_LINE.test(value) || ABOUT_ITS_LINE.test(value);

/** These complain when the line below them has no error any more. */
export const expectsAnError = ({ value }: t.Comment): boolean =>
  /@ts-expect-error|\$FlowExpectedError/.test(value);

/** The comments on lines of their own that touch `offset` from above, in source order. */
export function commentsAbove(file: SourceFile, offset: number): t.Comment[] {
  const { text } = file;
  const before = file.commentsIn(0, offset);
  let first = before.length;
  for (let next = offset; first > 0; next = before[--first]!.start!) {
    const { start, end } = before[first - 1]!;
    const touches = /^[ \t]*(\r\n|\n|\r)?[ \t]*$/.test(text.slice(end, next));
    if (!touches || text.slice(lineStart(text, start!), start).trim()) break;
  }
  return before.slice(first);
}

/** The comments after `offset`, if nothing else follows on its line. */
export function commentsAfter(file: SourceFile, offset: number): t.Comment[] {
  const end = lineEnd(file.text, offset);
  const isQuiet = /^\s*(\/\*.*?\*\/\s*)*(\/\/.*)?$/.test(file.text.slice(offset, end));
  return isQuiet ? file.commentsIn(offset, end) : [];
}

/** An `eslint-disable` right above the code, and the `eslint-enable` of the same rules right below. */
function pairAround(file: SourceFile, { start, end }: Range): t.Comment[] {
  const { text } = file;
  const opening = commentsAbove(file, start).at(-1);
  const below = nextLineStart(text, end);
  const [closing] = file.commentsIn(below, lineEnd(text, below));
  if (
    !opening ||
    !closing ||
    text.slice(below, lineEnd(text, below)).trim() !== file.slice(closing)
  )
    return [];
  const rulesOf = ({ value }: t.Comment, word: string): string | undefined =>
    new RegExp(`^\\s*(?:eslint-|tslint:)${word}(?!-)(.*?)(?: -- .*)?$`, 's')
      .exec(value)?.[1]!
      .trim();
  const rules = rulesOf(opening, 'disable');
  return rules !== undefined && rules === rulesOf(closing, 'enable') ? [opening, closing] : [];
}

/** The directives that apply to code which has its lines to itself, and would pass to other code without it. */
export function directivesOf(file: SourceFile, { start, end }: Range): t.Comment[] {
  const { text } = file;
  const after = commentsAfter(file, end);
  const isAlone =
    !text.slice(lineStart(text, start), start).trim() &&
    (after.length > 0 || !text.slice(end, lineEnd(text, end)).trim());
  if (!isAlone) return [];
  return [
    ...pairAround(file, { start, end }),
    ...commentsAbove(file, start).filter(({ value }) => ABOUT_NEXT_LINE.test(value)),
    ...after.filter(({ value }) => ABOUT_ITS_LINE.test(value)),
  ];
}

const DOC_REFERENCE =
  /@\w+\s*\{[^@]*\}|\{@link\w*\s[^}]*\}|@(?:see|extends|augments|implements)\s+\S+/g;

/** The names that a JSDoc comment uses in its types and links. */
export const namesInDoc = ({ type, value }: t.Comment): string[] =>
  type === 'CommentBlock' && value.startsWith('*')
    ? (value.match(DOC_REFERENCE) ?? []).flatMap(
        (reference) => reference.match(/(?<![@.\w$])[\p{ID_Start}_$][\p{ID_Continue}$]*/gu) ?? [],
      )
    : [];
