import type * as t from '@babel/types';
import type { Range } from '../../../model/places';
import type { Call } from './nodes';
import type { SourceFile } from './source-file';
import { lineEnd, skipTrivia } from './text';

/** A node with the parentheses that the user put around it. */
export function outerRange(file: SourceFile, node: t.Node): Range {
  const start = (node.extra?.parenStart as number | undefined) ?? node.start!;
  let end = node.end!;
  for (let at = start; at < node.start!; at = skipTrivia(file.text, at + 1)) {
    end = skipTrivia(file.text, end) + 1;
  }
  return { start, end };
}

/** The call's arguments as written, and what stands between them. */
export class ArgumentList {
  /** Just inside the opening and closing parentheses. */
  readonly inside: Range;
  readonly ranges: Range[];
  /** Between the callee and the opening parenthesis. */
  readonly lead: Range;

  constructor(
    readonly file: SourceFile,
    readonly call: Call,
  ) {
    const typeArguments = call.typeParameters ?? call.typeArguments;
    const beforeParen = typeArguments?.end ?? outerRange(file, call.callee).end;
    this.inside = { start: skipTrivia(file.text, beforeParen) + 1, end: call.end! - 1 };
    this.lead = { start: beforeParen, end: this.inside.start - 1 };
    let previousEnd = this.inside.start;
    this.ranges = call.arguments.map((argument) => {
      const range = outerRange(file, argument);
      // `/* want */ 3` and a JSDoc cast are part of their operand.
      const label = file.commentsIn(previousEnd, range.start).at(-1);
      const isLabel =
        label?.type === 'CommentBlock' && /^[ \t]*$/.test(file.text.slice(label.end, range.start));
      previousEnd = range.end;
      return isLabel ? { start: label.start!, end: range.end } : range;
    });
  }

  /** Gap `i` comes before argument `i`; the last one comes before the closing parenthesis. */
  gap(index: number): Range {
    return {
      start: this.ranges[index - 1]?.end ?? this.inside.start,
      end: this.ranges[index]?.start ?? this.inside.end,
    };
  }

  /** A gap's comments, split into those about the argument before it and the one after it. */
  commentsOf(index: number): { trailing: t.Comment[]; leading: t.Comment[] } {
    const { start, end } = this.gap(index);
    const comments = this.file.commentsIn(start, end);
    if (!comments.length) return { trailing: comments, leading: comments };
    const comma = skipTrivia(this.file.text, start);
    const border =
      index === 0 ? 0 : index === this.ranges.length ? end : lineEnd(this.file.text, comma);
    return {
      trailing: comments.filter((comment) => comment.start! < border),
      leading: comments.filter((comment) => comment.start! >= border),
    };
  }
}
