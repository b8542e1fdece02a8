// What a passed assertion tells TypeScript about a variable or a property.
import type * as t from '@babel/types';
import { Kind, NULLISH, NUMBER, isOnly, kindsOf } from '../operands/kinds';
import type { Piece } from '../operands/operand';
import { bindingOf } from '../syntax/bindings';
import { EQUALITY_OPERATORS, dottedName, isCall, isMember, keyName } from '../syntax/nodes';
import { pieceNumber } from '../syntax/shape';
import { resolved } from './holes';

export type Fact =
  | { is: 'equal' | 'unequal'; to: t.Node }
  /** A passed type guard, with the kinds that it leaves if those are known. */
  | { is: 'typed'; kinds?: number }
  /** With `anything`, no type may be left at all. */
  | { is: 'truthy' | 'falsy' | 'present' | 'nullish' | 'anything' };

export type Narrowed = Fact & { reference: t.Node };

const TYPEOF_KINDS = new Map<unknown, number>([
  ['string', Kind.string],
  ['number', NUMBER],
  ['boolean', Kind.boolean],
  ['bigint', Kind.bigint],
]);

const TYPE_GUARD = /^(is|has)[A-Z_]/;
const NO_GUARD = /^((Number|Object)\.|isNaN$|isFinite$)/;

export const isNullish = (node: t.Node): boolean => isOnly(kindsOf(node), NULLISH);

/** `never`, `null` or `never[]` may be all that remains, and these have no members to use. */
export const mayLeaveNothing = ({ is }: Fact): boolean =>
  is === 'falsy' || is === 'nullish' || is === 'anything';

/** Takes away only what later code would have had to rule out itself. */
export const onlyHelps = ({ is }: Fact): boolean =>
  is === 'truthy' || is === 'present' || is === 'typed';

function literalValue(node: t.Node): unknown {
  if (node.type === 'UnaryExpression' && node.operator === '-')
    return node.argument.type === 'NumericLiteral' ? -node.argument.value : undefined;
  return /^(String|Numeric|Boolean)Literal$/.test(node.type)
    ? (node as t.StringLiteral).value
    : undefined;
}

const isComputed = (node: t.Node): boolean =>
  node.type === 'BinaryExpression' && /^[-+*/%]$/.test(node.operator);

function isSameConstant(first: t.Node, second: t.Node): boolean {
  const [one, other] = [first, second].map((node) => literalValue(node) ?? node);
  return one === other || (dottedName(first) ?? 0) === (dottedName(second) ?? 1);
}

/** Whether `reference === other` could be rejected as having no overlap, once the fact is known. */
export function rulesOut(fact: Fact, other: t.Node): boolean {
  if (fact.is === 'present' || isNullish(other)) return false;
  // The result of arithmetic has a wide type, which neither narrows nor is ruled out.
  if ('to' in fact && (isComputed(fact.to) || isComputed(other))) return false;
  const value = literalValue(other);
  switch (fact.is) {
    case 'equal':
      return !isSameConstant(fact.to, other);
    case 'unequal':
      return value === undefined || isSameConstant(fact.to, other);
    case 'typed':
      return !(fact.kinds && fact.kinds & kindsOf(other));
    case 'truthy':
      return value !== undefined && !value;
    case 'falsy':
      return value === undefined || Boolean(value);
    default:
      return true;
  }
}

/** Whether some type is sure to be left when both facts hold. */
export function agrees(earlier: Fact, later: Fact): boolean {
  if (later.is === 'equal') return !rulesOut(earlier, later.to);
  if (later.is === 'present') return earlier.is !== 'nullish';
  return onlyHelps(earlier) && onlyHelps(later);
}

type Resolve = (node: t.Node) => t.Node;

function fromComparison(
  side: t.Node,
  other: t.Node,
  isEqual: boolean,
  resolve: Resolve,
): Narrowed[] {
  if (side.type === 'UnaryExpression' && side.operator === 'typeof') {
    const isType = kindsOf(other) === Kind.string && literalValue(other) !== 'undefined';
    const is = isEqual === isType ? (isType ? 'typed' : 'present') : 'anything';
    const kinds = TYPEOF_KINDS.get(literalValue(other));
    return [{ reference: resolve(side.argument), is, kinds }];
  }
  // `(x === 1) === true` narrows like `x === 1`.
  if (other.type === 'BooleanLiteral' && (side.type === 'BinaryExpression' || isCall(side)))
    return narrowedBy(side, [], other.value === isEqual);
  if (isNullish(other)) return [{ reference: side, is: isEqual ? 'nullish' : 'present' }];
  return [{ reference: side, is: isEqual ? 'equal' : 'unequal', to: other }];
}

/** The references that TypeScript narrows once `condition` is known to be `isTrue`. */
export function narrowedBy(condition: t.Node, pieces: readonly Piece[], isTrue = true): Narrowed[] {
  const piece = pieces[pieceNumber(condition) ?? -1];
  // Past a hole we are in the user's code, where `$0` is just a name.
  if (piece) return narrowedBy(piece.node, [], isTrue);
  const node = condition;
  const resolve: Resolve = (side) => resolved(side, pieces);
  const guarded = (subject: t.Node): Narrowed[] => [
    { reference: resolve(subject), is: isTrue ? 'typed' : 'anything' },
  ];
  if (node.type === 'UnaryExpression' && node.operator === '!')
    return narrowedBy(node.argument, pieces, !isTrue);
  if (node.type === 'LogicalExpression')
    return [node.left, node.right].flatMap((side) => narrowedBy(side, pieces, isTrue));
  if (node.type === 'BinaryExpression') {
    if (node.operator === 'instanceof') return guarded(node.left);
    if (node.operator === 'in') return guarded(node.right);
    if (!EQUALITY_OPERATORS.has(node.operator)) return [];
    const [left, right] = [resolve(node.left), resolve(node.right)];
    const isEqual = node.operator.startsWith('=') === isTrue;
    return [
      ...fromComparison(left, right, isEqual, resolve),
      ...fromComparison(right, left, isEqual, resolve),
    ];
  }
  if (isCall(node)) {
    const { callee } = node;
    const name = isMember(callee) ? keyName(callee) : dottedName(callee);
    // `heap.isEmpty()` asks about state. Where such a method is a guard, it only picks from a union.
    const [subject] = node.arguments;
    const isGuard = TYPE_GUARD.test(name ?? '') && !NO_GUARD.test(dottedName(callee) ?? '');
    return subject && isGuard ? guarded(subject) : [];
  }
  const alias = bindingOf(node)?.constantValue;
  const isAliased =
    alias && alias.end! < node.start! && /^(Binary|Logical|Unary)Expression$/.test(alias.type);
  return [
    { reference: resolve(node), is: isTrue ? 'truthy' : 'falsy' },
    ...(isAliased ? narrowedBy(alias, [], isTrue) : []),
  ];
}
