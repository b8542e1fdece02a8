import { Effect, effectOf } from '../operands/effects';
import type { Operand } from '../operands/operand';
import { isGlobal } from '../syntax/bindings';
import { stringValue, unwrap } from '../syntax/nodes';
import type { Term } from './terms';

/** As an argument, a name that is not declared throws. Under `typeof` it may pass for `undefined`. */
function hidesMissingName(condition: Term, args: readonly Operand[]): boolean {
  if (condition.type !== 'binary')
    return condition.parts.some((part) => hidesMissingName(part, args));
  const at = condition.parts.findIndex(({ type, name }) => type === 'unary' && name === 'typeof');
  const subject = condition.parts[at]?.parts[0];
  const node = subject?.type === 'argument' && args[Number(subject.name)]!.node;
  if (!node || !isGlobal(unwrap(node))) return false;
  const other = condition.parts[1 - at]!;
  const type =
    other.type === 'argument' ? stringValue(args[Number(other.name)]!.node) : other.value;
  return type === undefined || (type === 'undefined') === (condition.name[0] === '=');
}

/**
 * The old call had all its arguments before the helper ran. Written in place, an argument may come
 * after code that the helper calls, and must then be out of that code's reach.
 */
export function keepsOrder(terms: readonly Term[], args: readonly Operand[]): boolean {
  if (terms.some((one) => hidesMissingName(one, args))) return false;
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
