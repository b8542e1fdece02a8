// A helper that comes down to one assertion from a table is written as that table would write it.
import { Refusal } from '../../../model/reasons';
import { withSwappedSides } from '../dialects/derived';
import { nodeMeaning } from '../dialects/node';
import type { CallContext, Meaning, Reading } from '../meaning/meaning';
import type { Operand } from '../operands/operand';
import { fill, shapeOf } from '../syntax/shape';
import { DEEP_EQUAL } from './calls';
import { keepsOrder } from './order';
import type { Claim } from './proof';
import { shapeOfOperand } from './shapes';
import { isCallOf, someTerm, type Term } from './terms';

export interface Delegation {
  meaning: Meaning;
  args: readonly Term[];
}

const BUILT_IN_COMPARISONS = [
  ['Object.is', 'strictEqual', 'notStrictEqual'],
  [DEEP_EQUAL, 'deepStrictEqual', 'notDeepStrictEqual'],
] as const;

/** `Object.is(a, b)` is a row of the node table too, which knows when `===` will do. */
export function delegationOf(claim: Claim): Delegation | undefined {
  if (claim.kind !== 'condition') return claim.kind === 'delegate' ? claim : undefined;
  const isNegated = claim.condition.type === 'unary' && claim.condition.name === '!';
  const call = isNegated ? claim.condition.parts[0]! : claim.condition;
  const row =
    call.parts.length === 3 && BUILT_IN_COMPARISONS.find(([name]) => isCallOf(call, name));
  return row
    ? { meaning: nodeMeaning(row[isNegated ? 2 : 1])!, args: call.parts.slice(1) }
    : undefined;
}

function operandOf(one: Term, given: readonly Operand[]): Operand {
  const { type, name, text, kinds, value, parts } = one;
  if (type === 'argument') return given[Number(name)]!;
  // An array literal is its own copy.
  const copied = isCallOf(one, 'Array.from') && parts.length === 2 && operandOf(parts[1]!, given);
  if (copied && shapeOfOperand(copied).isDense) return copied;
  const template = fill(text, (hole) =>
    /^\$\d+$/.test(hole) ? given[Number(hole.slice(1))]!.template : undefined,
  );
  return { template, kinds, number: typeof value === 'number' ? value : undefined };
}

export function readDelegated(
  { meaning, args }: Delegation,
  given: readonly Operand[],
  context: CallContext,
): Reading | Refusal {
  const inner = args.map((one) => operandOf(one, given));
  const reading = meaning.read(inner, context);
  if (reading instanceof Refusal) return reading;
  if (!keepsOrder(args, given)) return new Refusal('evaluation-order');
  const active = inner.filter(
    (operand, index) =>
      !given.includes(operand) && someTerm(args[index]!, ({ act }) => act === 'calls'),
  );
  if (!active.length) return { ...reading, forms: withSwappedSides(reading.forms) };
  // What the helper calls on the way must still be called once, and in its order.
  const keepsCalls = (write: string): boolean => {
    const uses = shapeOf(write).free.flatMap(({ name }) =>
      active.filter((one) => one === reading.operands[name]),
    );
    return uses.length === active.length && uses.every((one, index) => one === active[index]);
  };
  return { ...reading, forms: reading.forms.filter(({ write }) => keepsCalls(write)) };
}
