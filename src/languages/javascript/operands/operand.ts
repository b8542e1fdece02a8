import type * as t from '@babel/types';
import type { Range } from '../../../model/places';
import { rangeOf } from '../syntax/nodes';
import { effectOf, type Effect } from './effects';
import { ANY, NUMBER, constantNumber, kindOfNumber, kindsOf } from './kinds';
import type { TypeFacts } from './type-facts';

/** A value that a form can mention. */
export interface Operand {
  /** How to write it: `$0` for a piece of the call, or an expression that may hold such pieces. */
  template: string;
  kinds: number;
  number?: number;
  /** The user's expression, when the operand is exactly that. */
  node?: t.Node;
}

/** A stretch of the user's text that is carried over whole: an argument, a run of them, or an option. */
export class Piece {
  #effect?: Effect;

  constructor(readonly nodes: t.Node[]) {}

  get node(): t.Node {
    return this.nodes[0]!;
  }

  get effect(): Effect {
    return (this.#effect ??= Math.max(...this.nodes.map(effectOf)));
  }

  get range(): Range {
    return { start: this.node.start!, end: this.nodes.at(-1)!.end! };
  }
}

/** Hands out the operands of one call, and remembers which piece each `$n` stands for. */
export class Pieces {
  readonly all: Piece[] = [];
  /** Pieces that were split or merged into others, and so need no place of their own. */
  readonly replaced = new Set<Piece>();

  constructor(private readonly types?: TypeFacts) {}

  add(node: t.Node): Operand {
    const proved = kindsOf(node);
    const kinds = proved & (this.types?.kinds(rangeOf(node)) ?? ANY) || proved;
    const number = proved & ~NUMBER ? undefined : constantNumber(node);
    return { template: this.#register([node]), kinds, number, node };
  }

  /** The value of one property of an options object. */
  addPart(whole: Operand, node: t.Node): Operand {
    this.discard(whole);
    return this.add(node);
  }

  /** Several arguments in a row, as one comma-separated list. */
  addList(operands: Operand[]): Operand {
    for (const operand of operands) this.discard(operand);
    return { template: this.#register(operands.map((operand) => operand.node!)), kinds: ANY };
  }

  discard(operand: Operand): void {
    this.replaced.add(this.all[Number(operand.template.slice(1))]!);
  }

  #register(nodes: t.Node[]): string {
    return `$${this.all.push(new Piece(nodes)) - 1}`;
  }
}

export const numberOperand = (number: number): Operand => ({
  template: String(number),
  kinds: kindOfNumber(number),
  number,
});
