import type * as t from '@babel/types';
import type { EqualityMode } from '../../../model/options';
import { Refusal } from '../../../model/reasons';
import type { Operand, Pieces } from '../operands/operand';
import type { TypeFacts } from '../operands/type-facts';

export type Operands = Readonly<Partial<Record<string, Operand>>>;

/** What a meaning may ask about the call it is applied to. */
export interface CallContext {
  pieces: Pieces;
  equality: EqualityMode;
  isTypeScript: boolean;
  /** The user gave the helper this meaning, so its library may not be there. */
  isStated?: boolean;
  types?: TypeFacts;
}

/** Whether a form keeps the verdict for these operands. */
export type Guard = (operands: Operands, context: CallContext) => boolean;

/** One way to write an assertion: a condition, or a call of one of `assert`'s methods. */
export interface Form {
  write: string;
  guard?: Guard;
  /** The same verdict as a call, which TypeScript neither narrows by nor finds fault with. */
  asCall?: string;
}

/** A function that is added to the file when a condition cannot be written in place. */
export interface OwnPredicate {
  name: string;
  params: { name: string; fallback?: string }[];
  condition: string;
  /** Statements to write in place of `return condition`. */
  body?: string;
}

/** A meaning applied to one call's arguments. The first form that fits is written. */
export interface Reading {
  operands: Operands;
  message?: Operand;
  forms: readonly Form[];
  predicate?: OwnPredicate;
}

/** A helper's `asserts x` signature narrows by its whole condition; `asserts x is T`, its operand. */
export type Narrowing = 'condition' | 'operand';

export interface Meaning {
  /** In call order, the message included. */
  params: readonly string[];
  messageAt?: number;
  forms: readonly Form[];
  read(args: Operand[], context: CallContext): Reading | Refusal;
  /** Set when the meaning is just this expression over `params`, so that a helper can build on it. */
  condition?: t.Expression;
  returns?: 'value' | 'promise';
  narrows?: Narrowing;
}

export function wrongCount(least: number, most: number, given: number): Refusal | undefined {
  if (given >= least && given <= most) return undefined;
  const range =
    least === most ? `${least}` : most === Infinity ? `${least} or more` : `${least} to ${most}`;
  return new Refusal('argument-count', { detail: `takes ${range}, got ${given}` });
}

export function operandsByName(
  params: readonly string[],
  args: Operand[],
): Record<string, Operand> {
  const operands: Record<string, Operand> = Object.create(null);
  params.forEach((name, index) => {
    if (args[index]) operands[name] = args[index];
  });
  return operands;
}
