import type * as t from '@babel/types';
import type { Range } from '../../../model/places';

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
