// Chooses where lines break: the first layout that fits, or else the one that passes the limit least.
import type { Range } from '../../../model/places';
import type { SourceFile } from '../syntax/source-file';
import { argumentsOf, type Node } from '../syntax/tree';
import { copyToFit, waysToOpen } from './brackets';
import { hasComments, isLoose, nodesOf, type Piece, type Segment, type Shape } from './shape';
import { Writer } from './writer';

export interface Style {
  /** The longest line that the project allows, if it says. */
  lineLength?: number;
  /** Whether black or ruff lays the code out. */
  isFormatted: boolean;
}

export type Step = (writer: Writer) => unknown;

const PEP8_LINE_LENGTH = 79;

export class Layout {
  private writer: Writer;
  /** Whether lines break after an opening bracket, instead of being aligned with it. */
  private readonly hangs: boolean;

  constructor(
    private readonly file: SourceFile,
    private readonly style: Style,
    call: Node,
    replaced: Range = call,
  ) {
    this.writer = new Writer(file, replaced.start, limitFor(file, style, replaced));
    const [first] = argumentsOf(call);
    this.hangs = style.isFormatted || (first !== undefined && this.startsLine(first));
  }

  get parts(): Writer['parts'] {
    return this.writer.parts;
  }

  write(text: string): this {
    this.writer.write(text);
    return this;
  }

  /** Starts the next statement, at the depth of the first or one deeper. */
  nextLine(isDeeper = false): this {
    this.writer.newLine(this.writer.indent + (isDeeper ? this.file.indentUnit : ''));
    return this;
  }

  expression(shape: Shape, after = ''): this {
    return this.choose(this.waysFor(shape).map((way) => [way, (writer) => writer.write(after)]));
  }

  assertion(condition: Shape, message?: Shape): this {
    this.write('assert ');
    if (!message) return this.expression(condition);
    const indent = this.writer.currentIndent;
    const isPlain = !hasComments(message) && !isLoose(this.file, message.segments[0]!.pieces[0]!);
    const endings: Step[] = [
      ...(isPlain ? [(writer: Writer) => this.flat(writer.write(', '), message)] : []),
      (writer) => this.hanging(writer.write(', '), message, true, indent),
    ];
    return this.choose(
      this.waysFor(condition).flatMap((way) => endings.map((ending) => [way, ending])),
    );
  }

  private choose(layouts: Step[][]): this {
    const before = this.writer.overflow;
    let best: Writer | undefined;
    for (const steps of layouts) {
      const writer = this.writer.fork();
      for (const step of steps) step(writer);
      if (!best || writer.overflow < best.overflow) best = writer;
      if (best.overflow <= before) break;
    }
    this.writer = best!;
    return this;
  }

  private waysFor(shape: Shape): Step[] {
    const { file, hangs } = this;
    const flat: Step = (writer) => this.flat(writer, shape);
    const together: Step = (writer) => this.hanging(writer, shape, false);
    const apart: Step = (writer) => this.hanging(writer, shape, true);
    const asWritten: Step = (writer) => this.aligned(writer, shape, false);
    const aligned: Step = (writer) => this.aligned(writer, shape, true);
    if (hasComments(shape)) return [apart];
    if (!shape.segments.length) return [flat];
    const pieces = shape.segments.flatMap((segment) => segment.pieces);
    const tall = nodesOf(pieces).filter((node) => file.lines.endOf(node.start) < node.end);
    const spansLines = tall.length > 0;
    if (shape.callee) {
      if (spansLines && shape.segments.some((one) => this.startedLine(one)))
        return hangs ? [apart] : [asWritten, aligned, apart];
      return hangs ? [flat, together, apart] : [flat, asWritten, aligned, together, apart];
    }
    const isAnyLoose = pieces.some((piece) => isLoose(file, piece));
    if (hangs && isAnyLoose) return [apart];
    // Joined, the second operand would start where the first one's last line ends.
    if (!hangs && tall.length > 1 && this.startsLine(tall[1]!)) return [aligned, apart, flat];
    if (!hangs) return spansLines ? [flat, aligned, apart] : [flat, aligned, together, apart];
    return spansLines ? [flat, apart] : [flat, ...this.atLastBracket(shape), together, apart];
  }

  private flat(writer: Writer, { callee, segments }: Shape): void {
    if (callee) this.open(writer, callee);
    segments.forEach(({ pieces }, index) => {
      if (index) writer.write(callee ? ', ' : ' ');
      this.pieces(writer, pieces, Boolean(callee));
    });
    if (callee) writer.write(')');
  }

  private aligned(writer: Writer, { callee, segments }: Shape, breaksAll: boolean): void {
    this.open(writer, callee);
    const { alignment } = writer;
    segments.forEach((segment, index) => {
      if (index && callee) writer.write(',');
      if (index && (breaksAll || this.startedLine(segment))) writer.newLine(alignment);
      else if (index) writer.write(' ');
      this.pieces(writer, segment.pieces, true);
    });
    writer.write(')');
  }

  private hanging(
    writer: Writer,
    { callee, segments }: Shape,
    breaksAll: boolean,
    outer = writer.currentIndent,
  ): void {
    this.open(writer, callee);
    const inner = outer + this.file.indentUnit;
    segments.forEach(({ pieces, above = [], beside, below = [] }, index) => {
      for (const comment of above) writer.newLine(inner).comment(comment);
      if (breaksAll || !index) writer.newLine(inner);
      else writer.write(' ');
      const isExploded = breaksAll && this.style.isFormatted;
      const last = pieces.at(-1)!;
      const opens = isExploded && typeof last !== 'string' && !last.isWrapped;
      this.pieces(writer, opens ? pieces.slice(0, -1) : pieces, true);
      if (opens) copyToFit(writer, last.node, callee ? 1 : 0);
      if (callee && (index < segments.length - 1 || isExploded)) writer.write(',');
      if (beside) writer.write('  ').comment(beside);
      for (const comment of below) writer.newLine(inner).comment(comment);
    });
    writer.newLine(outer).write(')');
  }

  /** As black does, opens the bracket that the expression ends with. */
  private atLastBracket({ segments }: Shape): Step[] {
    const last = segments.at(-1)!.pieces.at(-1)!;
    if (!this.style.isFormatted || segments.length > 2) return [];
    if (typeof last === 'string' || last.isWrapped) return [];
    const head = segments.flatMap(({ pieces }, index) => (index ? [' ', ...pieces] : pieces));
    return waysToOpen(last.node).map((open) => (writer) => {
      this.pieces(writer, head.slice(0, -1), false);
      open(writer);
    });
  }

  private open(writer: Writer, callee: Piece[] = []): void {
    this.pieces(writer, callee, false);
    writer.write('(');
  }

  private pieces(writer: Writer, pieces: readonly Piece[], isInBrackets: boolean): void {
    for (const piece of pieces) {
      if (typeof piece === 'string') writer.write(piece);
      else if (piece.isWrapped || (!isInBrackets && isLoose(this.file, piece)))
        writer.write('(').copy(piece.node).write(')');
      else writer.copy(piece.node);
    }
  }

  private startedLine({ pieces }: Segment): boolean {
    const [node] = nodesOf(pieces);
    if (!node) return false;
    return this.startsLine(node.parent!.type === 'keyword_argument' ? node.parent! : node);
  }

  private startsLine({ start }: Range): boolean {
    const { lines } = this.file;
    return lines.startOf(start) + lines.indentOf(start).length === start;
  }
}

/** Without a formatter, a line may be as long as the call's longest was, and a single line stays one. */
function limitFor({ lines }: SourceFile, { lineLength, isFormatted }: Style, range: Range): number {
  if (isFormatted) return lineLength!;
  if (!lineLength && lines.endOf(range.start) >= range.end) return Infinity;
  let limit = lineLength ?? PEP8_LINE_LENGTH;
  for (let at = lines.startOf(range.start); at < range.end; at = lines.nextStartOf(at))
    limit = Math.max(limit, Math.min(lines.endOf(at), range.end) - at);
  return limit;
}
