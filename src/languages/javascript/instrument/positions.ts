// Insertions never hold a line break, so a position is put right by taking away what stands before it.
import { firstIndexWhere } from '../../../model/collections';

export interface Insertion {
  at: number;
  text: string;
  /** The offset that this text stands for. Text that only closes something has none. */
  origin?: number;
}

/** Lines and columns count from 0, and are those of the source as it was written. */
export type Shift = [
  at: number,
  length: number,
  line: number,
  column: number,
  originLine?: number,
  originColumn?: number,
];

export const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

export const lineStartsOf = (text: string): number[] => [
  0,
  ...Array.from(text.matchAll(LINE_BREAK), (match) => match.index + match[0].length),
];

export function placeOf(lineStarts: number[], offset: number): [line: number, column: number] {
  const line = firstIndexWhere(lineStarts, (start) => start > offset) - 1;
  return [line, offset - lineStarts[line]!];
}

export function shiftsOf(source: string, insertions: readonly Insertion[]): Shift[] {
  const starts = lineStartsOf(source);
  return insertions.map(({ at, text, origin }) =>
    origin === undefined
      ? [at, text.length, ...placeOf(starts, at)]
      : [at, text.length, ...placeOf(starts, at), ...placeOf(starts, origin)],
  );
}

/** What a loader did to one file. `length` is that of the instrumented text. */
export interface Change {
  shifts: Shift[];
  length: number;
}

/** Leads from positions in the instrumented text back to the source. */
export class Positions {
  /** Where each insertion starts in the instrumented text. */
  private readonly starts: number[];

  constructor(readonly change: Change) {
    let added = 0;
    this.starts = change.shifts.map(([at, length]) => at + (added += length) - length);
  }

  private lastBefore(offset: number): number {
    return firstIndexWhere(this.starts, (start) => start > offset) - 1;
  }

  offset(offset: number): number {
    const index = this.lastBefore(offset);
    if (index < 0) return offset;
    const [at, length] = this.change.shifts[index]!;
    return at + Math.max(0, offset - this.starts[index]! - length);
  }

  /** Nothing if the place did not move, or if the three numbers do not fit our text. */
  place(offset: number, line: number, column: number): [line: number, column: number] | undefined {
    const index = this.lastBefore(offset);
    const { shifts } = this.change;
    if (shifts[index]?.[2] !== line) return undefined;
    const first = firstIndexWhere(shifts, (shift) => shift[2] >= line);
    if (this.starts[first]! - shifts[first]![3] !== offset - column) return undefined;
    const [, length, , at, originLine = line, originColumn = at] = shifts[index];
    const past = offset - this.starts[index]! - length;
    return past < 0 ? [originLine, originColumn] : [line, at + past];
  }
}
