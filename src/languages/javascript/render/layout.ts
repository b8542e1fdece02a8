import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import type { Part } from '../../../model/edits';
import type { Range } from '../../../model/places';
import type { Piece } from '../operands/operand';
import { outerRange, type ArgumentList } from '../syntax/argument-list';
import { someNode } from '../syntax/children';
import { contains } from '../syntax/nodes';
import { needsParens } from '../syntax/precedence';
import { pieceNumber, type Shape } from '../syntax/shape';
import type { Style } from '../syntax/style';
import { hasLineBreak, indentAt, lineEnd, lineStart, skipTrivia } from '../syntax/text';

const LINE_WIDTH = 80;
/** `assert(isIn(`, whose arguments are the operands. */
const INNER_CALL = /^[^(]+\(!?[\w$.]+\($/;

interface Slot {
  parts: Part[];
  range: Range;
  /** The arguments that the piece starts and ends in. */
  first: number;
  last: number;
}

const stringsByShape = attached<Shape, t.StringLiteral[]>();

function stringsIn(shape: Shape): t.StringLiteral[] {
  return cached(stringsByShape, shape, () => {
    const strings: t.StringLiteral[] = [];
    someNode(shape.root, (node) => {
      if (node.type === 'StringLiteral' && !/['"]/.test(node.value)) strings.push(node);
      return false;
    });
    return strings;
  });
}

function joined(literals: readonly string[], slots: readonly Slot[]): Part[] {
  const parts: Part[] = [literals[0]!];
  slots.forEach((slot, index) => parts.push(...slot.parts, literals[index + 1]!));
  return parts;
}

/** Writes a shape around the user's pieces, carrying over the line breaks and comments between them. */
export class Layout {
  private readonly parts: Part[] = [];
  private readonly placed = new Set<number>();
  private readonly carried = new Set<t.Comment>();
  private readonly text: string;
  private newColumn = 0;

  constructor(
    private readonly list: ArgumentList,
    private readonly style: Style,
    /** No formatter will lay the result out. */
    private readonly isByHand: boolean,
  ) {
    this.text = list.file.text;
  }

  /** Nothing if a comment would be lost. */
  write(shape: Shape, pieces: Piece[], rename: (name: string) => string): Part[] | undefined {
    const { literals, holes } = this.split(shape, rename);
    const slots = holes.map((hole) => this.slotFor(hole, pieces[pieceNumber(hole)!]!));
    const { list } = this;
    if (this.isPlain(slots)) return joined(literals, slots);
    const hugged = this.isByHand ? this.hugging(literals, slots) : undefined;
    if (hugged) return hugged;
    const head = literals[0]!;
    const paren = head.indexOf('(') + 1;
    const opening = list.file.slice(list.gap(0));
    const column = this.columnOf(list.call.start!);
    this.newColumn = column + (INNER_CALL.test(head) ? head.length : paren);
    this.parts.push(head.slice(0, paren - 1));
    if (list.file.commentsIn(list.lead.start, list.lead.end).length) this.carry(list.lead);
    this.parts.push('(');
    // Comments before the first argument go with it, wherever it moves.
    if (list.ranges.length && slots[0]?.first !== 0) this.parts.push(/^\s*/.exec(opening)![0]);
    else this.carry(list.gap(0));
    this.parts.push(slots.length ? head.slice(paren) : head.slice(paren, -1));

    slots.forEach((slot, index) => {
      const isFirstUse =
        slots.findIndex((other) => other.range.start === slot.range.start) === index;
      if (!this.placed.has(slot.first))
        this.addComments(list.commentsOf(slot.first).leading, false);
      this.parts.push(
        ...(isFirstUse ? slot.parts : this.repeat(slot, pieces[pieceNumber(holes[index]!)!]!)),
      );
      for (const comment of list.file.commentsIn(slot.range.start, slot.range.end))
        this.carried.add(comment);
      const next = slots[index + 1];
      if (literals[index + 1] !== ', ') this.newColumn = column + paren;
      if (next) this.separate(slot, literals[index + 1]!, next, literals[index + 2]!);
      else this.close(slot, literals[index + 1]!.slice(0, -1));
    });
    this.parts.push(')');
    const all = list.file.commentsIn(list.call.start!, list.call.end!);
    return all.length === this.carried.size ? this.parts : undefined;
  }

  /** Most calls are `f(a, b)` on one line, with nothing between their arguments to carry over. */
  private isPlain(slots: readonly Slot[]): boolean {
    const { ranges, inside, lead, call, file } = this.list;
    const isInOrder = (slot: Slot, index: number): boolean =>
      slot.first === index &&
      slot.last === index &&
      (index === 0 || this.text.slice(ranges[index - 1]!.end, ranges[index]!.start) === ', ');
    return (
      slots.length > 0 &&
      slots.length === ranges.length &&
      lead.start === lead.end &&
      ranges[0]!.start === inside.start &&
      ranges.at(-1)!.end === inside.end &&
      slots.every(isInOrder) &&
      !file.commentsIn(call.start!, call.end!).length
    );
  }

  /** Operands on lines of their own keep those lines, between `assert(isIn(` and `))`. */
  private hugging(literals: readonly string[], slots: readonly Slot[]): Part[] | undefined {
    const { list } = this;
    const { ranges, call, file } = list;
    const gap = (index: number): string => file.slice(list.gap(index));
    const count = literals.findIndex((literal, index) => index > 0 && literal !== ', ');
    const isHugged =
      INNER_CALL.test(literals[0]!) &&
      /^(?:\)\)|\), ,\))$/.test(literals.slice(count).join()) &&
      slots.length === ranges.length &&
      slots.every(({ first, last }, index) => first === index && last === index) &&
      hasLineBreak(gap(0)) &&
      ranges.some((_, index) => index > 0 && index < count && hasLineBreak(gap(index))) &&
      !file.commentsIn(call.start!, call.end!).length;
    if (!isHugged) return undefined;
    const closing = gap(ranges.length);
    const operands = slots.slice(0, count).flatMap((slot, index) => [gap(index), ...slot.parts]);
    const message = slots[count]?.parts;
    const rest = !message
      ? [`${closing})`]
      : hasLineBreak(closing)
        ? [`${closing}), `, ...message]
        : [`)${gap(count)}`, ...message, closing];
    return [literals[0]!, ...operands, ...rest, ')'];
  }

  /** The shape's own text between its holes, with our names and the file's quotes in place. */
  private split(
    shape: Shape,
    rename: (name: string) => string,
  ): { literals: string[]; holes: t.Identifier[] } {
    const strings = this.style.quote === '"' ? stringsIn(shape) : [];
    const nodes = strings.length
      ? [...shape.free, ...strings].sort((a, b) => a.start! - b.start!)
      : shape.free;
    const literals: string[] = [];
    const holes: t.Identifier[] = [];
    let literal = '';
    let cursor = 0;
    for (const node of nodes) {
      literal += shape.text.slice(cursor, node.start!);
      cursor = node.end!;
      if (node.type === 'StringLiteral') {
        literal += `"${shape.text.slice(node.start! + 1, node.end! - 1)}"`;
      } else if (pieceNumber(node) === undefined) {
        literal += rename(node.name);
      } else {
        holes.push(node);
        literals.push(literal);
        literal = '';
      }
    }
    return { literals: [...literals, literal + shape.text.slice(cursor)], holes };
  }

  private slotFor(hole: t.Identifier, piece: Piece): Slot {
    const { call, ranges, file } = this.list;
    const first = call.arguments.findIndex((argument) => contains(argument, piece.node));
    const last = first + piece.nodes.length - 1;
    const isWhole = call.arguments[first] === piece.node;
    const range = isWhole
      ? { start: ranges[first]!.start, end: ranges[last]!.end }
      : outerRange(file, piece.node);
    const isBare = piece.nodes.length === 1 && !piece.node.extra?.parenthesized;
    const wrap = isBare && needsParens(hole, piece.node, file.slice(piece.node));
    return { parts: wrap ? ['(', range, ')'] : [range], range, first, last };
  }

  /** A second mention is a plain name or literal, and leaves the comments to the first. */
  private repeat(slot: Slot, piece: Piece): Part[] {
    const text = this.list.file.slice(piece.node);
    return [slot.parts.length > 1 || piece.node.extra?.parenthesized ? `(${text})` : text];
  }

  private columnOf(offset: number): number {
    // A minified line is not worth measuring to its start.
    const near = this.text.slice(Math.max(0, offset - 4 * LINE_WIDTH), offset);
    return near.length - lineStart(near, near.length);
  }

  private carry(gap: Range, text = this.list.file.slice(gap)): void {
    for (const comment of this.list.file.commentsIn(gap.start, gap.end)) this.carried.add(comment);
    this.placed.add(this.list.ranges.findIndex((range) => range.start === gap.end));
    this.parts.push(text);
  }

  private addComments(comments: t.Comment[], areTrailing: boolean): void {
    for (const comment of comments.filter((one) => !this.carried.has(one))) {
      this.carried.add(comment);
      const text = this.list.file.slice(comment);
      const after = comment.type === 'CommentLine' ? this.continuation() : areTrailing ? '' : ' ';
      this.parts.push((areTrailing ? ' ' : '') + text + after);
    }
  }

  /** An operand that is written twice gives up the comments after it the first time. */
  private hasCarriedFrom(gap: number): boolean {
    return this.list.commentsOf(gap).trailing.some((comment) => this.carried.has(comment));
  }

  private continuation(): string {
    return this.style.newline + indentAt(this.text, this.list.call.start!) + this.style.indent;
  }

  /** Arguments that lined up under the first one still do. */
  private realigned(gap: string): string {
    const { inside, ranges } = this.list;
    if (!hasLineBreak(gap) || ranges[0]!.start !== inside.start) return gap;
    const oldColumn = this.columnOf(inside.start);
    return gap.replace(/(?<=[\n\r]) +$/, (indent) =>
      indent.length === oldColumn ? ' '.repeat(this.newColumn) : indent,
    );
  }

  private separate(slot: Slot, literal: string, next: Slot, afterNext: string): void {
    const { list } = this;
    const comma =
      /^\)*, /.exec(literal)?.[0].length ?? (literal.endsWith(', ') ? literal.length : 0);
    const isAdjacent =
      next.first === slot.last + 1 &&
      !this.placed.has(next.first) &&
      !this.hasCarriedFrom(next.first);
    if (!isAdjacent || !(comma || literal.endsWith(' ')))
      return this.separateApart(slot, literal, next, comma);
    const gap = list.gap(next.first);
    if (comma) {
      this.parts.push(literal.slice(0, comma - 2));
      this.carry(gap, this.realigned(list.file.slice(gap)));
      this.parts.push(literal.slice(comma));
      return;
    }
    const commaAt = skipTrivia(this.text, gap.start);
    const before = this.text.slice(gap.start, commaAt);
    const after = this.text.slice(commaAt + 1, gap.end);
    const trivia =
      before.trim() || hasLineBreak(before)
        ? before + after.replace(/^ +(?=$)/, /\s$/.test(before) ? '' : ' ')
        : after;
    const hasComment = trivia.trim() !== '';
    if (!hasComment && (!hasLineBreak(trivia) || this.fitsJoined(literal, next, afterNext))) {
      this.carry(gap, literal);
    } else {
      this.carry(
        gap,
        literal.slice(0, -1) + (/^\s/.test(trivia) ? '' : ' ') + this.realigned(trivia),
      );
    }
  }

  /** Between pieces that were not neighbours: comments follow their operand, and a break stays at a comma. */
  private separateApart(slot: Slot, literal: string, next: Slot, comma: number): void {
    const { list } = this;
    const breakAt = comma || (literal.endsWith(' ') ? literal.length : 0);
    const trailing = list
      .commentsOf(slot.last + 1)
      .trailing.filter((one) => !this.carried.has(one));
    const lastBreak = /(?:\r\n|\n|\r)[ \t]*$/.exec(
      list.file.slice(list.gap(Math.max(next.first, 1))),
    )?.[0];
    this.parts.push(literal.slice(0, Math.max(0, breakAt - 1)));
    this.addComments(trailing, true);
    if (breakAt && trailing.at(-1)?.type !== 'CommentLine') {
      const keepsBreak = comma && lastBreak && list.ranges.length > 1;
      this.parts.push(keepsBreak ? this.realigned(lastBreak) : ' ');
    }
    this.parts.push(literal.slice(breakAt));
  }

  private close(slot: Slot, literal: string): void {
    const { list } = this;
    const gap = list.gap(list.ranges.length);
    this.parts.push(literal);
    if (slot.last === list.ranges.length - 1 && !this.hasCarriedFrom(slot.last + 1)) {
      return this.carry(gap);
    }
    const comments = list
      .commentsOf(slot.last + 1)
      .trailing.filter((one) => !this.carried.has(one));
    const ending = /(?:\r\n|\n|\r)[ \t]*$/.exec(list.file.slice(gap))?.[0] ?? '';
    if (this.text[skipTrivia(this.text, gap.start)] === ',') this.parts.push(',');
    this.addComments(comments, true);
    if (comments.at(-1)?.type === 'CommentLine' && ending) {
      this.parts.push((this.parts.pop() as string).trimEnd());
    }
    this.parts.push(ending);
  }

  private fitsJoined(operator: string, next: Slot, afterNext: string): boolean {
    const textOf = (parts: Part[]): string =>
      parts.map((part) => (typeof part === 'string' ? part : this.list.file.slice(part))).join('');
    const written = textOf(this.parts);
    const start = lineStart(written, written.length);
    const before = written.length - start + (start ? 0 : this.columnOf(this.list.call.start!));
    const restOfLine = this.text.slice(next.range.end, next.range.end + LINE_WIDTH);
    const closers = /^[^,]*/.exec(afterNext)![0].replace(/\)$/, afterNext.includes(',') ? ')' : '');
    const joined = operator + textOf(next.parts) + closers + restOfLine;
    return before + lineEnd(joined, 0) <= LINE_WIDTH;
  }
}
