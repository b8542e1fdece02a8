import { Effect, effectOf } from '../operands/effects';
import type { Operand } from '../operands/operand';
import type { Term } from './terms';

/**
 * The old call had all its arguments before the helper ran. Written in place, an argument may come
 * after code that the helper calls, and must then be out of that code's reach.
 */
export function keepsOrder(terms: readonly Term[], args: readonly Operand[]): boolean {
  let hasCalled = false;
  function visit({ type, name, parts, act }: Term, isRepeated = false): boolean {
    if (type === 'argument') {
      const { node } = args[Number(name)]!;
      if (isRepeated && node?.type === 'RegExpLiteral' && /[gy]/.test(node.flags)) return false;
      return !hasCalled || !node || effectOf(node) <= Effect.Local;
    }
    const isKept = parts.every((part) => visit(part, isRepeated || type === 'callback'));
    // Copying a list is a call only in that it may use up an iterator.
    hasCalled ||= act === 'calls' && type !== 'literal' && parts[0]?.type !== 'built-in';
    return isKept;
  }
  return terms.every((one) => visit(one));
}
