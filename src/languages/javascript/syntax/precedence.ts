import type * as t from '@babel/types';
import { isComparison, parentOf } from './nodes';

enum Level {
  Sequence,
  Assignment,
  Conditional,
  Or,
  And,
  BitOr,
  BitXor,
  BitAnd,
  Equality,
  Relation,
  Shift,
  Sum,
  Product,
  Power,
  Unary,
  Update,
  Member,
}

const OPERATOR_LEVELS = new Map(
  (
    [
      ['?? ||', Level.Or],
      ['&&', Level.And],
      ['|', Level.BitOr],
      ['^', Level.BitXor],
      ['&', Level.BitAnd],
      ['== != === !==', Level.Equality],
      ['< <= > >= in instanceof', Level.Relation],
      ['<< >> >>>', Level.Shift],
      ['+ -', Level.Sum],
      ['* / %', Level.Product],
      ['**', Level.Power],
    ] as const
  ).flatMap(([operators, level]) => operators.split(' ').map((operator) => [operator, level])),
);

function levelOf(node: t.Node): Level {
  switch (node.type) {
    case 'SequenceExpression':
      return Level.Sequence;
    case 'AssignmentExpression':
    case 'ArrowFunctionExpression':
    case 'YieldExpression':
      return Level.Assignment;
    case 'ConditionalExpression':
      return Level.Conditional;
    case 'BinaryExpression':
    case 'LogicalExpression':
      return OPERATOR_LEVELS.get(node.operator) ?? Level.Sequence;
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSInstantiationExpression':
      return Level.Relation;
    case 'UnaryExpression':
    case 'AwaitExpression':
    case 'TSTypeAssertion':
      return Level.Unary;
    case 'UpdateExpression':
      return Level.Update;
    default:
      return Level.Member;
  }
}

const isCoalescing = (node: t.Node): boolean =>
  node.type === 'LogicalExpression' && node.operator === '??';

const isOptionalChain = (node: t.Node): boolean =>
  node.type === 'TSNonNullExpression'
    ? !node.expression.extra?.parenthesized && isOptionalChain(node.expression)
    : node.type === 'OptionalMemberExpression' || node.type === 'OptionalCallExpression';

function needsParensBeside(
  operation: t.BinaryExpression | t.LogicalExpression,
  isLeft: boolean,
  value: t.Node,
): boolean {
  const outer = levelOf(operation);
  const inner = levelOf(value);
  // `a === b === c` and `a as T < b` parse, or nearly, but nobody can read them.
  if (isComparison(operation) && (inner === Level.Equality || inner === Level.Relation))
    return true;
  if (value.type === 'LogicalExpression' && operation.type === 'LogicalExpression') {
    if (isCoalescing(value) !== isCoalescing(operation)) return true;
  }
  if (outer === Level.Power) return isLeft ? inner <= Level.Unary : inner < outer;
  // A type that ends the left side would swallow a following `|` or `&`.
  if (value.type.startsWith('TS') && inner === Level.Relation) return true;
  return isLeft ? inner < outer : inner <= outer;
}

function needsParensAsReceiver(value: t.Node, text: string): boolean {
  if (levelOf(value) < Level.Member || isOptionalChain(value)) return true;
  if (value.type === 'NewExpression') return !text.endsWith(')') || isBareNew(value);
  return value.type === 'NumericLiteral' || value.type.startsWith('JSX');
}

/** `new (f())` ends in a parenthesis that belongs to the callee. */
const isBareNew = (node: t.NewExpression): boolean =>
  node.arguments.length === 0 && node.callee.extra?.parenthesized === true;

/** There, a brace would open a block. */
function startsArrowBody(hole: t.Node): boolean {
  for (let node = hole; node.start === hole.start && !node.extra?.parenthesized;) {
    const parent = parentOf(node);
    if (!parent || parent.type === 'ArrowFunctionExpression') return parent?.body === node;
    node = parent;
  }
  return false;
}

/** Whether `value`, written as `text`, needs parentheses to take the place of the node `hole`. */
export function needsParens(hole: t.Node, value: t.Node, text: string): boolean {
  if (hole.extra?.parenthesized) return false;
  const level = levelOf(value);
  if (level === Level.Sequence) return true;
  if (text.startsWith('{') && startsArrowBody(hole)) return true;
  const parent = parentOf(hole);
  switch (parent?.type) {
    case 'BinaryExpression':
    case 'LogicalExpression':
      return needsParensBeside(parent, parent.left === hole, value);
    case 'UnaryExpression':
      return level < Level.Unary || (/^[-+]$/.test(parent.operator) && text[0] === parent.operator);
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return parent.object === hole && needsParensAsReceiver(value, text);
    case 'CallExpression':
    case 'OptionalCallExpression':
      return parent.callee === hole && needsParensAsReceiver(value, text);
    case 'NewExpression':
      return parent.callee === hole && value.type !== 'Identifier';
    case 'TSNonNullExpression':
      return level < Level.Member || value.type === 'NewExpression';
    case 'TSAsExpression':
      return level < Level.Relation || isComparison(value);
    case 'ConditionalExpression':
      return parent.test === hole && level <= Level.Conditional;
    default:
      return false;
  }
}
