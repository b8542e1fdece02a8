// A condition that is one operand, or its negation.
import type { Operands } from '../operands/operands';
import { Precedence, precedenceOf } from '../syntax/precedence';
import { withoutParentheses, type Node } from '../syntax/tree';
import { shapeOf, sliceOf, type Shape } from './shape';

/** Python defines each of these as the negation of the other. */
const OPPOSITES: Readonly<Record<string, string>> = {
  in: 'not in',
  'not in': 'in',
  is: 'is not',
  'is not': 'is',
};
/** A class may define these apart, so they are opposites only between built-in values. */
const OPPOSITES_OF_BUILTINS: Readonly<Record<string, string>> = { '==': '!=', '!=': '==' };

export const isTuple = (node: Node): boolean => withoutParentheses(node).type === 'tuple';

/** The plain way to say `not operand`, where there is one. */
export function negationOf(operand: Node, operands: Operands): Shape | undefined {
  const node = withoutParentheses(operand);
  if (precedenceOf(node) === Precedence.Assignment) return undefined;
  const [left, operator, right, more] = node.children;
  if (node.type === 'not_operator')
    return isTuple(left!) ? undefined : shapeOf([sliceOf(left!, Precedence.Conditional)]);
  if (node.type !== 'comparison_operator' || more) return undefined;
  const areBuiltin = (): boolean => Boolean(operands.kindOf(left!) && operands.kindOf(right!));
  const opposite =
    OPPOSITES[operator!.type] ?? (areBuiltin() && OPPOSITES_OF_BUILTINS[operator!.type]);
  if (!opposite) return undefined;
  return shapeOf(
    [sliceOf(left!, Precedence.Bitwise)],
    [`${opposite} `, sliceOf(right!, Precedence.Bitwise)],
  );
}
