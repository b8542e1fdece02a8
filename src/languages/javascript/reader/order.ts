import { Effect, effectOf } from '../operands/effects';
import type { Operand } from '../operands/operand';
import type { Term } from './terms';

/**
 * The old call had all its arguments before the helper ran. Written in place, an argument may come
 * after code that the helper calls, and must then be out of that code's reach.
 */
export function keepsOrder(terms: readonly Term[], args: readonly Operand[]): boolean {
  let hasCalled = false;
  function visit({ type, name, parts, act }: Term): boolean {
    if (type === 'argument') {
      const { node } = args[Number(name)]!;
      return !hasCalled || !node || effectOf(node) <= Effect.Local;
    }
    const isKept = parts.every(visit);
    hasCalled ||= act === 'calls';
    return isKept;
  }
  return terms.every(visit);
}
