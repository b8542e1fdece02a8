import { firstIndexWhere } from '../../../../model/collections';

interface Position {
  line: number;
  column: number;
  index: number;
}

/** Positions as Babel counts them. A byte-order mark takes no column. */
export class Lines {
  private starts?: number[];

  constructor(private readonly text: string) {}

  positionOf(index: number): Position {
    const starts = (this.starts ??= this.findStarts());
    const line = firstIndexWhere(starts, (start) => start > index);
    return { line, column: index - starts[line - 1]!, index };
  }

  private findStarts(): number[] {
    const starts = [this.text.startsWith('\ufeff') ? 1 : 0];
    const lineBreak = /\r\n?|[\n\u2028\u2029]/g;
    while (lineBreak.test(this.text)) starts.push(lineBreak.lastIndex);
    return starts;
  }
}

/** A node's `loc`. Few are ever read, so they are worked out on demand. */
export class LazyLocation {
  constructor(
    private readonly lines: Lines,
    private readonly from: number,
    private readonly to: number,
  ) {}

  get start(): Position {
    return this.lines.positionOf(this.from);
  }

  get end(): Position {
    return this.lines.positionOf(this.to);
  }
}
