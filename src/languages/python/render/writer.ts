// Writes new text and slices of the source, and keeps count of columns.
import type { Part } from '../../../model/edits';
import type { Range } from '../../../model/places';
import { lineBreaksIn } from '../syntax/line-breaks';
import type { SourceFile } from '../syntax/source-file';

export class Writer {
  parts: Part[] = [];
  /** By how many characters the lines pass the limit, in all. */
  private excess = 0;
  column: number;
  private lineIndent: number;
  /** Of the statement's first line. */
  readonly indent: string;

  constructor(
    readonly file: SourceFile,
    readonly start: number,
    private readonly limit: number,
  ) {
    this.column = start - file.lines.startOf(start);
    this.indent = file.lines.indentOf(start);
    this.lineIndent = this.indent.length;
  }

  get overflow(): number {
    return this.excess + Math.max(0, this.column - this.limit);
  }

  get room(): number {
    return this.limit - this.column;
  }

  /** A writer that goes on from here, to try something out. */
  fork(): Writer {
    const { parts, excess, column, lineIndent } = this;
    return Object.assign(new Writer(this.file, this.start, this.limit), {
      parts: [...parts],
      excess,
      column,
      lineIndent,
    });
  }

  /** The indentation of the line being written. */
  get currentIndent(): string {
    const { indentUnit } = this.file;
    const extra = this.lineIndent - this.indent.length;
    return this.indent + (indentUnit === '\t' && extra < 3 ? '\t' : ' ').repeat(Math.max(0, extra));
  }

  /** Blanks that reach the present column. */
  get alignment(): string {
    return this.currentIndent.padEnd(this.column);
  }

  write(text: string): this {
    this.parts.push(text);
    this.column += text.length;
    return this;
  }

  newLine(indent: string): this {
    this.parts.push(this.file.newlineAt(this.start));
    this.endLine();
    this.lineIndent = indent.length;
    return this.write(indent);
  }

  /** A comment is not counted, as no layout makes it shorter. */
  comment(range: Range): this {
    this.parts.push(this.file.textOf(range));
    return this;
  }

  /** Copies code. Its further lines move with its first, except inside strings. */
  copy(range: Range): this {
    const { text, lines } = this.file;
    const breaks = lineBreaksIn(text, range);
    const shift = breaks.length ? this.shiftFor(range, breaks[0]!.next) : 0;
    let from = range.start;
    for (const { next } of breaks) {
      this.copyAsItIs({ start: from, end: next });
      const old = lines.indentOf(next);
      const moved = next + old.length === lines.endOf(next) ? old : this.shifted(old, shift);
      from = text.startsWith(old, next) ? next + old.length : next;
      if (from > next || !old) this.write(moved);
      this.lineIndent = moved.length;
    }
    this.copyAsItIs({ start: from, end: range.end });
    return this;
  }

  /** Lines that are aligned with something in the first line follow it. Others follow its indentation. */
  private shiftFor({ start }: Range, secondLine: number): number {
    const { text, lines } = this.file;
    const oldColumn = start - lines.startOf(start);
    const hangs = /[([{]\s*(#.*\s*)?$/.test(text.slice(start, secondLine));
    const isInString = lines.nextStartOf(start) !== secondLine;
    return !hangs && !isInString && lines.indentOf(secondLine).length >= oldColumn
      ? this.column - oldColumn
      : this.lineIndent - lines.indentOf(start).length;
  }

  private shifted(old: string, shift: number): string {
    if (!old.startsWith(this.indent)) return old;
    if (shift < 0) return old.slice(0, Math.max(this.indent.length, old.length + shift));
    return old + (old.endsWith('\t') && shift < 3 ? '\t' : ' ').repeat(shift);
  }

  private copyAsItIs(range: Range): void {
    const { lines } = this.file;
    this.parts.push({ start: range.start, end: range.end });
    let from = range.start;
    for (let end = lines.endOf(from); end < range.end; end = lines.endOf(from)) {
      this.column += end - from;
      this.endLine();
      from = lines.nextStartOf(from);
    }
    this.column += range.end - from;
  }

  private endLine(): void {
    this.excess = this.overflow;
    this.column = 0;
  }
}
