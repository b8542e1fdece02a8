// Collects the edits that take text out, and knows which comments go with it.
import type * as t from '@babel/types';
import { sortEdits, type Edit } from '../../../model/edits';
import type { Range } from '../../../model/places';
import { rangeOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Style } from '../syntax/style';
import { indentAt, lineEnd, lineStart, nextLineStart } from '../syntax/text';
import { isDirective } from './directives';

/** The space beside a statement that goes may be where another edit puts a new one. */
function cutAround({ start, end }: Range, others: readonly Edit[]): Edit[] {
  const pieces: Edit[] = [];
  for (const other of others) {
    if (other.end <= start || other.start >= end) continue;
    if (other.start > start) pieces.push({ start, end: other.start, text: '' });
    start = other.end;
  }
  return start < end ? [...pieces, { start, end, text: '' }] : pieces;
}

export class Cuts {
  readonly edits: Edit[] = [];
  /** The comments that are meant to go. */
  readonly dropped = new Set<t.Comment>();
  private readonly pending: Range[] = [];

  constructor(
    readonly file: SourceFile,
    readonly style: Style,
  ) {}

  /** The comments in a range that is replaced, each on a line of its own. Directives lose their subject. */
  commentsBefore(range: Range): string {
    const { file, style } = this;
    const indent = indentAt(file.text, range.start);
    const comments = file.commentsIn(range.start, range.end);
    for (const comment of comments.filter(isDirective)) this.dropped.add(comment);
    return comments
      .filter((comment) => !this.dropped.has(comment))
      .map((comment) => file.slice(comment) + style.newline + indent)
      .join('');
  }

  replace(range: Range, text: string): void {
    this.edits.push({ ...range, text: this.commentsBefore(range) + text });
  }

  /** Takes out a range with any comments in it, and its lines if nothing else stays on them. */
  cut(range: Range): void {
    for (const comment of this.file.commentsIn(range.start, range.end)) this.dropped.add(comment);
    this.pending.push(range);
  }

  dropComments(comments: readonly t.Comment[]): void {
    for (const comment of comments) if (!this.dropped.has(comment)) this.cut(rangeOf(comment));
  }

  /** All edits, sorted. */
  finish(): Edit[] {
    const { text } = this.file;
    const runs: Range[] = [];
    for (const range of this.pending.sort((a, b) => a.start - b.start)) {
      const last = runs.at(-1);
      if (last && /^[ \t]*$/.test(text.slice(last.end, range.start))) last.end = range.end;
      else runs.push({ ...range });
    }
    const edits = sortEdits(this.edits);
    return sortEdits([...edits, ...runs.flatMap((run) => cutAround(this.withSpace(run), edits))]);
  }

  private withSpace(range: Range): Range {
    const { text } = this.file;
    const start = lineStart(text, range.start);
    const before = text.slice(start, range.start);
    const rest = text.slice(range.end, lineEnd(text, range.end));
    if (rest.trim()) return { start: range.start, end: range.end + rest.search(/[^ \t]/) };
    if (!before.trim()) return { start, end: nextLineStart(text, range.end) };
    return { start: start + before.trimEnd().length, end: range.end + rest.length };
  }
}
