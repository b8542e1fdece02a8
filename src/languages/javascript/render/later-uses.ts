// Whether one use of a reference still compiles when its type is narrower, or wider, than it was.
import type * as t from '@babel/types';
import { OBJECT, isOnly, kindsOf } from '../operands/kinds';
import { bindingOf, isWriteTarget } from '../syntax/bindings';
import {
  EQUALITY_OPERATORS,
  ancestor,
  isCall,
  isFunction,
  isMember,
  parentOf,
  type Call,
} from '../syntax/nodes';
import type { Assertions } from './assertions';
import { onlyHelps, rulesOut, type Fact } from './facts';

/** `adapts` is a later legacy call, which can take a form that does not mind. */
export type Harm = 'none' | 'adapts' | 'breaks';

const ANY_TYPE = /^TS(Any|Unknown)Keyword$/;

const unless = (isSafe: boolean): Harm => (isSafe ? 'none' : 'breaks');

/** Whether nothing is inferred from the expression's type. */
function isConsumed(expression: t.Node, assertions: Assertions): boolean {
  const user = parentOf(expression)!;
  if (user.type === 'UnaryExpression' || user.type === 'AwaitExpression')
    return isConsumed(user, assertions);
  if (user.type === 'BinaryExpression') return assertions.has(parentOf(user));
  if (isCall(user) && user.callee !== expression)
    return assertions.has(user) || parentOf(user)!.type === 'ExpressionStatement';
  return user.type === 'ExpressionStatement';
}

/** A variable that starts with the narrow type could not be given the rest later. */
function startsVariable(expression: t.Node): boolean {
  const holder = ancestor(expression, (up) => /Declarator$|Statement$/.test(up.type));
  return holder?.type === 'VariableDeclarator' && bindingOf(holder.id)?.isConstant === false;
}

function harmToArgument(
  use: t.Node,
  call: Call,
  fact: Fact,
  mayBeEmpty: boolean,
  assertions: Assertions,
): Harm {
  if (assertions.isLegacy(call)) {
    if (!assertions.onlyCompares(call)) return unless(onlyHelps(fact) && !mayBeEmpty);
    const other = call.arguments.find((argument) => argument !== use);
    const clashes = other && !isOnly(kindsOf(other), OBJECT) && rulesOut(fact, other);
    return clashes ? 'adapts' : 'none';
  }
  // A generic function would carry the narrow type into its result, or into a callback.
  if (!mayBeEmpty && onlyHelps(fact)) return unless(!startsVariable(call));
  return unless(isConsumed(call, assertions) && !call.arguments.some(isFunction));
}

/** `mayBeEmpty` says that this fact, alone or with later ones, may leave a type without members. */
export function harmTo(use: t.Node, fact: Fact, mayBeEmpty: boolean, assertions: Assertions): Harm {
  const parent = parentOf(use)!;
  if (isWriteTarget(use))
    return unless(!mayBeEmpty || (parent as t.AssignmentExpression).operator === '=');
  if (isCall(parent) && parent.callee !== use)
    return harmToArgument(use, parent, fact, mayBeEmpty, assertions);
  if (isMember(parent) || isCall(parent)) return unless(!mayBeEmpty);
  switch (parent.type) {
    case 'TemplateLiteral':
    case 'ExpressionStatement':
    case 'IfStatement':
    case 'WhileStatement':
      return 'none';
    case 'UnaryExpression':
      return unless(!mayBeEmpty || /^(!|typeof|void)$/.test(parent.operator));
    case 'ReturnStatement':
      return unless(!mayBeEmpty);
    case 'TSAsExpression':
      return unless(ANY_TYPE.test(parent.typeAnnotation.type) || (onlyHelps(fact) && !mayBeEmpty));
    case 'BinaryExpression':
      if (EQUALITY_OPERATORS.has(parent.operator))
        return unless(!rulesOut(fact, parent.left === use ? parent.right : parent.left));
      return unless(!mayBeEmpty && (onlyHelps(fact) || !/^in/.test(parent.operator)));
    case 'SwitchStatement':
      return unless(fact.is === 'present' && !mayBeEmpty);
    default:
      return unless(onlyHelps(fact) && !mayBeEmpty && !startsVariable(use));
  }
}

/** Whether a use of a union may need more of its members than the one that a passed check picked. */
export function mayNeedOtherMembers(use: t.Node, assertions: Assertions): boolean {
  const parent = parentOf(use)!;
  // A cast in a passing test is to the member that was picked.
  if (parent.type === 'TSAsExpression' || parent.type === 'TSTypeAssertion') return false;
  if (!isMember(parent))
    return harmTo(use, { is: 'equal', to: use }, false, assertions) === 'breaks';
  const user = parentOf(parent)!;
  // A plain `a.b.c` compiled for every member, but `a.b?.c` may be left with nothing to read.
  if (user.type === 'MemberExpression' || (isCall(user) && user.callee === parent)) return false;
  if (assertions.isLegacy(user)) return !assertions.onlyCompares(user);
  return !(isCall(user) && isConsumed(user, assertions)) && user.type !== 'TemplateLiteral';
}

/** Whether the use compiles whatever type the reference has. */
export function takesAnyType(use: t.Node, assertions: Assertions): boolean {
  const parent = parentOf(use)!;
  if (assertions.isLegacy(parent)) return assertions.onlyCompares(parent);
  if (parent.type === 'BinaryExpression') return EQUALITY_OPERATORS.has(parent.operator);
  if (parent.type === 'TSAsExpression') return ANY_TYPE.test(parent.typeAnnotation.type);
  if (!isCall(parent) || parent.callee === use) return parent.type === 'TemplateLiteral';
  return assertions.has(parent) || isEqualityCall(parent);
}

const isEqualityCall = ({ callee }: Call): boolean =>
  /^(is|equal|isDeepStrictEqual)$/.test(
    ((isMember(callee) ? callee.property : callee) as t.Identifier).name ?? '',
  );
