// An expression to be written, before its lines are chosen.
import type { Range } from '../../../model/places';
import { lineBreaksIn } from '../syntax/line-breaks';
import { precedenceOf, type Precedence } from '../syntax/precedence';
import type { SourceFile } from '../syntax/source-file';
import { contains, type Node } from '../syntax/tree';

export interface Slice {
  node: Node;
  isWrapped: boolean;
}

export type Piece = string | Slice;

/** What stays on one line, as far as its slices do. */
export interface Segment {
  pieces: Piece[];
  /** Comments on lines of their own, and the one at the end of its line. */
  above?: Range[];
  beside?: Range;
  below?: Range[];
}

export interface Shape {
  /** With one, the segments are its arguments. Without, each but the first starts with an operator. */
  callee?: Piece[];
  segments: Segment[];
}

export const sliceOf = (node: Node, needs: Precedence): Slice => ({
  node,
  isWrapped: precedenceOf(node) < needs,
});

export const shapeOf = (...segments: Piece[][]): Shape => ({
  segments: segments.map((pieces) => ({ pieces })),
});

export const nodesOf = (pieces: readonly Piece[]): Node[] =>
  pieces.flatMap((piece) => (typeof piece === 'string' ? [] : piece.node));

/** Whether it has a line break that only the brackets around it allowed. */
export const isLoose = (file: SourceFile, piece: Piece): boolean =>
  typeof piece !== 'string' &&
  !piece.isWrapped &&
  lineBreaksIn(file.text, piece.node).some(({ isJoined }) => !isJoined);

export const hasComments = ({ segments }: Shape): boolean =>
  segments.some(({ above, beside, below }) => above ?? beside ?? below);

/** Gives each comment of the range that no copied node holds to the segment that it stood by. */
export function placeComments(
  file: SourceFile,
  range: Range,
  shapes: readonly Shape[],
  alsoCopied: readonly Node[] = [],
): void {
  const comments = file.commentsIn(range);
  if (!comments.length) return;
  const segments = shapes.flatMap((shape) => shape.segments);
  const placed = segments
    .flatMap((segment) => nodesOf(segment.pieces).map((node) => ({ node, segment })))
    .sort((a, b) => a.node.start - b.node.start);
  const copied = [
    ...alsoCopied,
    ...placed.map(({ node }) => node),
    ...shapes.flatMap(({ callee = [] }) => nodesOf(callee)),
  ];
  for (const comment of comments) {
    if (copied.some((node) => contains(node, comment))) continue;
    const before = placed.findLast(({ node }) => node.end <= comment.start);
    const after = placed.find(({ node }) => node.start >= comment.end);
    const isBeside = before && file.lines.endOf(before.node.end) >= comment.end;
    if (isBeside && !before.segment.beside) before.segment.beside = comment;
    else if (after) (after.segment.above ??= []).push(comment);
    else (segments.at(-1)!.below ??= []).push(comment);
  }
}
