// The casts that a check may need in order to compile.
import type * as t from '@babel/types';
import { NULLISH, PRIMITIVE, isOnly } from '../operands/kinds';
import type { Piece } from '../operands/operand';
import type { StaticType } from '../operands/type-facts';
import {
  EQUALITY_OPERATORS,
  dottedName,
  isCall,
  isMember,
  isNamed,
  keyName,
  parentOf,
} from '../syntax/nodes';
import { fill, pieceNumber, shapeOf } from '../syntax/shape';
import { resolved } from './holes';
import { isNarrowable } from './references';

/** What the compiler takes an operand to be, at the call. */
export interface Beliefs {
  typeOf(operand: t.Node): StaticType;
  isHeldNullish(operand: t.Node): boolean;
}

/** The type that a hole's place in the shape demands, as a cast. */
function demandOn(hole: t.Node): 'number' | 'string' | 'any' | undefined {
  const parent = parentOf(hole)!;
  if (parent.type === 'BinaryExpression')
    return /^([<>]=?|[-+*/%])$/.test(parent.operator) ? 'number' : undefined;
  if (parent.type === 'MemberExpression' && parent.object === hole) return 'any';
  if (!isCall(parent) || !isMember(parent.callee) || parent.callee === hole) return undefined;
  if (isNamed(parent.callee.object, 'Math')) return 'number';
  return keyName(parent.callee) === 'test' ? 'string' : undefined;
}

/** The helper took `number | undefined` or `unknown`, which `<` and `.test` do not. */
export function withDemandsMet(check: string, pieces: readonly Piece[], beliefs: Beliefs): string {
  const casts = new Map<string, string>();
  const { free } = shapeOf(check);
  const isGuarded = /typeof \$\d+ ===/.test(check);
  for (const hole of free) {
    const node = pieces[pieceNumber(hole) ?? -1]?.node;
    const demand = node && demandOn(hole);
    if (!demand || (isGuarded && check.includes(`typeof ${hole.name} `))) continue;
    const { kinds, isUnknown } = beliefs.typeOf(node);
    if (isUnknown) casts.set(hole.name, `${hole.name} as ${demand}`);
    else if (demand === 'any' && beliefs.isHeldNullish(node))
      casts.set(hole.name, `${hole.name} as any`);
    else if (kinds & NULLISH) casts.set(hole.name, `${hole.name}!`);
  }
  const { root } = shapeOf(check);
  const tested = [root, (root as t.UnaryExpression).argument].find(
    (node) => node?.type === 'BinaryExpression' && node.operator === 'instanceof',
  ) as t.BinaryExpression | undefined;
  const instance = tested && pieces[pieceNumber(tested.left) ?? -1]?.node;
  if (
    instance &&
    (isOnly(beliefs.typeOf(instance).kinds, PRIMITIVE) || beliefs.isHeldNullish(instance))
  )
    casts.set(dottedName(tested.left)!, `${dottedName(tested.left)} as unknown`);
  return casts.size ? fill(check, (name) => casts.get(name)) : check;
}

export function withoutNarrowing(text: string, pieces: readonly Piece[], clashes: boolean): string {
  const { root } = shapeOf(text);
  if (root.type === 'BinaryExpression' && EQUALITY_OPERATORS.has(root.operator)) {
    const sides = [root.left, root.right].filter((side) => resolved(side, pieces) !== side);
    const isReference = (side: t.Node): boolean => isNarrowable(resolved(side, pieces));
    const side = sides.find(isReference) ?? (clashes ? sides[0] : undefined);
    if (side) {
      const [start, end] = [side.start!, side.end!];
      return `${text.slice(0, start)}(${text.slice(start, end)} as unknown)${text.slice(end)}`;
    }
  }
  return `Boolean(${text})`;
}
