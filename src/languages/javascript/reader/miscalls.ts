// Calling what is no function throws an error that quotes the callee, as the code there spells it.
import { Kind, isOnly } from '../operands/kinds';
import type { Operand } from '../operands/operand';
import { someNode } from '../syntax/children';
import { isNamed, parentOf } from '../syntax/nodes';
import { CAUGHT } from './calls';
import type { Definition } from './definition';
import { parametersOf } from './functions';
import type { Own } from './predicate';
import type { Claim } from './proof';
import type { Term } from './terms';

const WORDING = /^(message|stack|toString|toLocaleString|valueOf)$/;

/** `isHarmless` says that only the truth, the type or the identity of this term is used. */
function readsWording(one: Term, isHarmless: boolean): boolean {
  if (one === CAUGHT) return !isHarmless;
  const { type, name, parts } = one;
  return parts.some((part, index) => {
    if (type === 'logical') return readsWording(part, isHarmless);
    if (type === 'conditional') return readsWording(part, index === 0 || isHarmless);
    if (type === 'member') return readsWording(part, name !== '' && !WORDING.test(name));
    const isOperator = type === 'unary' || type === 'binary';
    const isNullTest = /^[!=]=$/.test(name) && parts.some(({ text }) => text === 'null');
    return readsWording(
      part,
      isOperator && (isNullTest || /^(!|typeof|instanceof|[!=]==)$/.test(name)),
    );
  });
}

/** The argument that may be no function, where the verdict depends on the words of that error. */
export function quotedCallee(claim: Claim, args: readonly Operand[]): number | undefined {
  if (!('risky' in claim) || claim.risky.type !== 'call') return undefined;
  const callee = claim.risky.parts[0]!;
  const index = Number(callee.name);
  const isFunction =
    isOnly(args[index]!.kinds, Kind.function) ||
    claim.precondition?.parts[0]!.parts[0]!.key === callee.key;
  return !isFunction && readsWording(claim.onError, true) ? index : undefined;
}

/** Whether the predicate calls that argument by the only name that the helper can call it by. */
export function spellsAlike({ node }: Definition, index: number, { predicate }: Own): boolean {
  const param = parametersOf(node)[index];
  if (param?.type !== 'Identifier') return false;
  const hasOtherName = someNode(node, (inner) => {
    if (inner === param || !isNamed(inner, param.name)) return isNamed(inner, 'arguments');
    const parent = parentOf(inner);
    return parent?.type !== 'CallExpression' || parent.callee !== inner;
  });
  return !hasOtherName && predicate.body?.includes(`try {\n  ${param.name}(`) === true;
}
