// Which comments belong to a node, and so go where it goes.
import type * as t from '@babel/types';
import type { SourceFile } from '../syntax/source-file';
import { lineEnd, lineStart } from '../syntax/text';
import { isOutput } from './statements';

/** The comments on the lines right above a node. */
export function commentsAbove(node: t.Node, file: SourceFile): t.Comment[] {
  const { text } = file;
  const above = file.commentsIn(0, node.start!);
  let first = above.length;
  for (let next = node.start!; first > 0; next = above[--first]!.start!) {
    const { start, end } = above[first - 1]!;
    const isAlone = !text.slice(lineStart(text, start!), start!).trim();
    if (!isAlone || !/^[ \t]*(?:\r\n?|\n)?[ \t]*$/.test(text.slice(end!, next))) break;
  }
  // Those that open the file are about the file.
  const opensFile = first === 0 && file.program.body[0] === node;
  return above
    .slice(first)
    .filter(
      ({ value }, index, all) => !opensFile || (index === all.length - 1 && value.startsWith('*')),
    );
}

/** The comment that ends the node's last line. */
export function commentsAfter(node: t.Node, file: SourceFile): t.Comment[] {
  const { text } = file;
  const [after] = file.commentsIn(node.end!, lineEnd(text, node.end!));
  const trails =
    after &&
    !text.slice(node.end!, after.start!).trim() &&
    !text.slice(after.end!, lineEnd(text, after.end!)).trim();
  return trails ? [after] : [];
}

/** In a block that goes: all comments since the last statement that did more than print. */
export function commentsLeadingTo(
  node: t.Statement,
  { body, start }: t.BlockStatement,
  file: SourceFile,
): t.Comment[] {
  const previous = body.slice(0, body.indexOf(node)).findLast((one) => !isOutput(one));
  const [its] = previous ? commentsAfter(previous, file) : [];
  const isInside = (comment: t.Comment): boolean =>
    body.some((one) => one.start! < comment.start! && comment.end! < one.end!);
  return file
    .commentsIn((its ?? previous)?.end ?? start!, node.start!)
    .filter((one) => !isInside(one));
}
