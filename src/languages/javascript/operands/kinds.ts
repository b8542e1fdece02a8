import type * as t from '@babel/types';
import { bindingOf, isGlobal } from '../syntax/bindings';
import { dottedName, isComparison, parentOf, rootOf, unwrap } from '../syntax/nodes';
import { fixedValueOf } from './hidden-writes';

/** What a value can be, as bits. Numbers are split where `===`, `Object.is` and subtraction disagree. */
export const Kind = {
  undefined: 1 << 0,
  null: 1 << 1,
  boolean: 1 << 2,
  string: 1 << 3,
  bigint: 1 << 4,
  symbol: 1 << 5,
  nonZero: 1 << 6,
  zero: 1 << 7,
  negativeZero: 1 << 8,
  nan: 1 << 9,
  infinite: 1 << 10,
  array: 1 << 11,
  set: 1 << 12,
  map: 1 << 13,
  regExp: 1 << 14,
  function: 1 << 15,
  plainObject: 1 << 16,
  otherObject: 1 << 17,
} as const;

export const NULLISH = Kind.undefined | Kind.null;
export const FINITE = Kind.nonZero | Kind.zero | Kind.negativeZero;
export const NUMBER = FINITE | Kind.nan | Kind.infinite;
export const PRIMITIVE = NULLISH | NUMBER | Kind.boolean | Kind.string | Kind.bigint | Kind.symbol;
export const ANY = (Kind.otherObject << 1) - 1;
export const OBJECT = ANY & ~PRIMITIVE;

export const isOnly = (kinds: number, allowed: number): boolean => (kinds & ~allowed) === 0;

export function kindOfNumber(value: number): number {
  if (value === 0) return Object.is(value, 0) ? Kind.zero : Kind.negativeZero;
  if (Number.isNaN(value)) return Kind.nan;
  return Number.isFinite(value) ? Kind.nonZero : Kind.infinite;
}

const BUILT_IN_RESULTS: [RegExp, number][] = [
  [/^(String|String\.from(CharCode|CodePoint)|(en|de)codeURI(Component)?)$/, Kind.string],
  [/^JSON\.stringify$/, Kind.string | Kind.undefined],
  [/^(Number|(Number\.)?parse(Int|Float)|Math\.\w+|Date\.(now|parse|UTC))$/, NUMBER],
  [/^(Boolean|isNaN|isFinite|Number\.is\w+|Array\.isArray|Object\.(is\w*|hasOwn))$/, Kind.boolean],
  [/^BigInt$/, Kind.bigint],
  [/^Symbol(\.for)?$/, Kind.symbol],
  [/^(Array\.(from|of)|Object\.(keys|values|entries))$/, Kind.array],
];

const CONSTRUCTED = new Map<string | undefined, number>([
  ['Array', Kind.array],
  ['Set', Kind.set],
  ['Map', Kind.map],
  ['RegExp', Kind.regExp],
]);

/** `Math.PI` as text, when `Math` is the global. */
export const globalName = (node: t.Node): string | undefined =>
  isGlobal(rootOf(node)) ? dottedName(unwrap(node)) : undefined;

// Long chains of constants or operators are rare, and not knowing is always safe.
const MAX_STEPS = 12;

/** The expression that a constant stands for, followed through aliases. */
export function definingExpression(node: t.Node): t.Node {
  node = unwrap(node);
  for (let step = 0; step < MAX_STEPS; step++) {
    const value = fixedValueOf(bindingOf(node));
    if (!value) break;
    node = unwrap(value);
  }
  return node;
}

const GLOBAL_NUMBERS = new Map<string | undefined, number>([
  ['NaN', NaN],
  ['Number.NaN', NaN],
  ['Infinity', Infinity],
  ['Number.POSITIVE_INFINITY', Infinity],
  ['Number.NEGATIVE_INFINITY', -Infinity],
  ['Number.EPSILON', Number.EPSILON],
  ['Number.MAX_VALUE', Number.MAX_VALUE],
  ['Number.MAX_SAFE_INTEGER', Number.MAX_SAFE_INTEGER],
  ['Number.MIN_SAFE_INTEGER', Number.MIN_SAFE_INTEGER],
  ['Math.PI', Math.PI],
  ['Math.E', Math.E],
  ['Math.SQRT2', Math.SQRT2],
  ['Math.LN2', Math.LN2],
]);

const ARITHMETIC: Record<string, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '**': (left, right) => left ** right,
};

export function constantNumber(expression: t.Node, steps = 6): number | undefined {
  if (steps === 0) return undefined;
  const node = definingExpression(expression);
  if (node.type === 'NumericLiteral') return node.value;
  if (node.type === 'UnaryExpression' && (node.operator === '-' || node.operator === '+')) {
    const value = constantNumber(node.argument, steps - 1);
    return value !== undefined && node.operator === '-' ? -value : value;
  }
  if (node.type === 'BinaryExpression') {
    const left = constantNumber(node.left, steps - 1);
    const right = left === undefined ? undefined : constantNumber(node.right, steps - 1);
    return right === undefined ? undefined : ARITHMETIC[node.operator]?.(left!, right);
  }
  return GLOBAL_NUMBERS.get(globalName(node));
}

function kindsOfOperation(node: t.BinaryExpression, steps: number): number {
  if (isComparison(node)) return Kind.boolean;
  const { operator, left, right } = node as t.BinaryExpression;
  const sides = [kindsOf(left, steps >> 1), kindsOf(right, steps >> 1)];
  if (operator === '+' && sides.includes(Kind.string)) return Kind.string;
  const bigint = sides.every((side) => side & (Kind.bigint | OBJECT)) ? Kind.bigint : 0;
  if (/^([&|^]|<<|>>>?)$/.test(operator)) return Kind.nonZero | Kind.zero | bigint;
  const joinsText = operator === '+' && sides.some((side) => side & (Kind.string | OBJECT));
  return NUMBER | bigint | (joinsText ? Kind.string : 0);
}

function kindsOfVariable(node: t.Identifier, steps: number): number {
  const binding = bindingOf(node);
  if (!binding) return node.name === 'undefined' ? Kind.undefined : ANY;
  if (binding.kind === 'function' || binding.kind === 'class') {
    return binding.isConstant ? Kind.function : ANY;
  }
  const value = fixedValueOf(binding);
  if (!value) return ANY;
  const statement = parentOf(binding.declaration) as t.VariableDeclaration;
  // A `var` can be read before its declaration has run.
  return kindsOf(value, steps - 1) | (statement.kind === 'var' ? Kind.undefined : 0);
}

const MAY_BE_CONSTANT = new Set([
  'NumericLiteral',
  'UnaryExpression',
  'BinaryExpression',
  'Identifier',
  'MemberExpression',
]);

/** What an expression can evaluate to, proved from the syntax alone. */
export function kindsOf(expression: t.Node, steps = MAX_STEPS): number {
  if (steps === 0) return ANY;
  const node = unwrap(expression);
  const number = MAY_BE_CONSTANT.has(node.type) ? constantNumber(node) : undefined;
  if (number !== undefined) return kindOfNumber(number);
  switch (node.type) {
    case 'StringLiteral':
    case 'TemplateLiteral':
      return Kind.string;
    case 'BooleanLiteral':
      return Kind.boolean;
    case 'NullLiteral':
      return Kind.null;
    case 'BigIntLiteral':
      return Kind.bigint;
    case 'RegExpLiteral':
      return Kind.regExp;
    case 'ArrayExpression':
      return Kind.array;
    case 'ObjectExpression':
      return Kind.plainObject;
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
    case 'ClassExpression':
      return Kind.function;
    case 'Identifier':
      return kindsOfVariable(node, steps);
    case 'UnaryExpression':
      if (node.operator === 'typeof') return Kind.string;
      if (node.operator === 'void') return Kind.undefined;
      if (node.operator === '!' || node.operator === 'delete') return Kind.boolean;
      if (node.operator === '+') return NUMBER;
      return node.argument.type === 'BigIntLiteral' ? Kind.bigint : NUMBER | Kind.bigint;
    case 'UpdateExpression':
      return NUMBER | Kind.bigint;
    case 'BinaryExpression':
      return kindsOfOperation(node, steps);
    case 'LogicalExpression':
      return kindsOf(node.left, steps - 1) | kindsOf(node.right, steps >> 1);
    case 'ConditionalExpression':
      return kindsOf(node.consequent, steps >> 1) | kindsOf(node.alternate, steps - 1);
    case 'SequenceExpression':
      return kindsOf(node.expressions.at(-1)!, steps - 1);
    case 'AssignmentExpression':
      return node.operator === '=' ? kindsOf(node.right, steps - 1) : ANY;
    case 'NewExpression':
      return CONSTRUCTED.get(globalName(node.callee)) ?? OBJECT;
    case 'CallExpression': {
      const name = globalName(node.callee);
      return (name && BUILT_IN_RESULTS.find(([pattern]) => pattern.test(name))?.[1]) || ANY;
    }
    default:
      return ANY;
  }
}
