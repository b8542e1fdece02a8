// A condition that is a boolean already needs no `=== true`, and `assert` needs no `!!`.
import type * as t from '@babel/types';
import { Kind, kindsOf } from '../operands/kinds';
import type { Piece } from '../operands/operand';
import { fill, pieceNumber, shapeOf } from '../syntax/shape';

const isNot = (node: t.Node): node is t.UnaryExpression =>
  node.type === 'UnaryExpression' && node.operator === '!';

/** The shorter check with the same verdict, if there is one. */
export function withoutBooleanNoise(check: string, pieces: readonly Piece[]): string | undefined {
  const { root, text } = shapeOf(check);
  const resolve = (side: t.Node): t.Node => pieces[pieceNumber(side) ?? -1]?.node ?? side;
  let condition: t.Node = root;
  let isWanted = true;
  if (root.type === 'BinaryExpression' && /^[!=]==?$/.test(root.operator)) {
    const isLiteralFirst = resolve(root.left).type === 'BooleanLiteral';
    const literal = resolve(isLiteralFirst ? root.left : root.right);
    condition = isLiteralFirst ? root.right : root.left;
    const subject = resolve(condition);
    if (literal.type !== 'BooleanLiteral' || subject.type === 'BooleanLiteral') return undefined;
    if (kindsOf(subject) !== Kind.boolean) return undefined;
    isWanted = literal.value === root.operator.startsWith('=');
  } else if (!isNot(root) || !isNot(root.argument)) {
    return undefined;
  }
  for (; isNot(condition); condition = condition.argument) isWanted = !isWanted;
  // Linters refuse `!!!a`, and a piece's own text stays as it is.
  if (!isWanted && isNot(resolve(condition))) return undefined;
  const bare = text.slice(condition.start!, condition.end!);
  return isWanted ? bare : fill('!a', () => bare);
}
