import type * as t from '@babel/types';
import type { Range } from '../../../model/places';
import { isParenthesized } from './parentheses';

/** A statement as the edits leave it, on lines of its own. */
export interface Draft extends Range {
  /** What the positions refer to. */
  text: string;
  node: t.Node;
  comments: readonly t.Comment[];
  /** The white space before it. */
  indent: string;
  /** The comments after it on its last line, with the space before them. */
  suffix: string;
  /** The parts of `text` that the edits wrote. */
  written: readonly Range[];
}

export function breaksBetween({ text }: Draft, start: number, end: number): boolean {
  for (let index = start; index < end; index++) if (text[index] === '\n') return true;
  return false;
}

/** Whether an edit wrote what comes before this node. A break there is left over from the old call. */
export const followsEdit = ({ written }: Draft, node: t.Node): boolean =>
  written.some(({ start, end }) => start < node.start! && node.start! <= end);

/**
 * The text of an operand that no edit touches and that starts a line at this depth already. Prettier
 * lays out such a line without regard to the call around it, so it would write the same again.
 */
export function settledText(
  { text, written }: Draft,
  node: t.Node,
  indent: string,
): string | undefined {
  const [start, end] = [node.start!, node.end!];
  const isTouched = written.some((range) => range.start < end && range.end > start);
  return !isTouched && !isParenthesized(node) && text.endsWith(`\n${indent}`, start)
    ? text.slice(start, end).replaceAll('\r\n', '\n')
    : undefined;
}
