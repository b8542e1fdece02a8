import { firstIndexWhere } from '../../../model/collections';
import type { Position, Range, Span } from '../../../model/places';

/** Lines of a text, which end as Python's do. A byte-order mark comes before the first. */
export class Lines {
  private readonly starts: number[];

  constructor(private readonly text: string) {
    this.starts = [text.startsWith('\ufeff') ? 1 : 0];
    const lineBreak = /\r\n?|\n/g;
    while (lineBreak.test(text)) this.starts.push(lineBreak.lastIndex);
  }

  /** From 1. */
  numberOf(offset: number): number {
    return Math.max(
      1,
      firstIndexWhere(this.starts, (start) => start > offset),
    );
  }

  startOf(offset: number): number {
    return this.starts[this.numberOf(offset) - 1]!;
  }

  /** Before the line break. */
  endOf(offset: number): number {
    const next = this.starts[this.numberOf(offset)];
    if (next === undefined) return this.text.length;
    return next - (this.text.startsWith('\r\n', next - 2) ? 2 : 1);
  }

  /** After the line break. */
  nextStartOf(offset: number): number {
    return this.starts[this.numberOf(offset)] ?? this.text.length;
  }

  indentOf(offset: number): string {
    const blanks = /(?:[ \t]*\f)*([ \t]*)/y;
    blanks.lastIndex = this.startOf(offset);
    return blanks.exec(this.text)![1]!;
  }

  positionOf(offset: number): Position {
    return { line: this.numberOf(offset), column: Math.max(0, offset - this.startOf(offset)) + 1 };
  }

  spanOf({ start, end }: Range): Span {
    const last = this.positionOf(end);
    return { start, end, ...this.positionOf(start), endLine: last.line, endColumn: last.column };
  }
}
