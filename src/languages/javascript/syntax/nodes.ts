import type * as t from '@babel/types';
import type { Span, Range } from '../../../model/places';

export type Call = t.CallExpression | t.OptionalCallExpression;
export type Member = t.MemberExpression | t.OptionalMemberExpression;

/** Set on every node by the scope analysis. */
export interface Linked {
  parent?: t.Node;
}

export const parentOf = (node: t.Node): t.Node | undefined => (node as Linked).parent;
export const rangeOf = (node: t.Node | t.Comment): Range => ({
  start: node.start!,
  end: node.end!,
});
export const contains = (outer: t.Node, inner: t.Node): boolean =>
  outer.start! <= inner.start! && inner.end! <= outer.end!;

export const isCall = (node: t.Node | undefined): node is Call =>
  node?.type === 'CallExpression' || node?.type === 'OptionalCallExpression';
export const isMember = (node: t.Node | undefined): node is Member =>
  node?.type === 'MemberExpression' || node?.type === 'OptionalMemberExpression';
export const isNamed = (node: t.Node | null | undefined, name: string): boolean =>
  node?.type === 'Identifier' && node.name === name;

const FUNCTION_TYPES = new Set([
  'FunctionDeclaration',
  'FunctionExpression',
  'ArrowFunctionExpression',
  'ObjectMethod',
  'ClassMethod',
  'ClassPrivateMethod',
]);
export const isFunction = (node: t.Node): node is t.Function => FUNCTION_TYPES.has(node.type);
export const isClass = (node: t.Node): node is t.Class =>
  node.type === 'ClassDeclaration' || node.type === 'ClassExpression';

type TypeWrapper =
  | t.TSAsExpression
  | t.TSSatisfiesExpression
  | t.TSNonNullExpression
  | t.TSTypeAssertion
  | t.TSInstantiationExpression
  | t.TypeCastExpression;
const TYPE_WRAPPERS = new Set([
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'TSInstantiationExpression',
  'TypeCastExpression',
]);
export const isTypeWrapper = (node: t.Node | undefined): node is TypeWrapper =>
  node !== undefined && TYPE_WRAPPERS.has(node.type);

/** The expression without the casts around it, which do nothing at run time. */
export function unwrap(node: t.Node): t.Node {
  while (isTypeWrapper(node)) node = node.expression;
  return node;
}

/** The expression together with the casts around it. */
export function withWrappers(node: t.Node): t.Node {
  for (let up = parentOf(node); isTypeWrapper(up) && up.expression === node; up = parentOf(node)) {
    node = up;
  }
  return node;
}

export function ancestor<Found extends t.Node>(
  node: t.Node,
  test: (candidate: t.Node) => candidate is Found,
): Found | undefined;
export function ancestor(node: t.Node, test: (candidate: t.Node) => boolean): t.Node | undefined;
export function ancestor(node: t.Node, test: (candidate: t.Node) => boolean): t.Node | undefined {
  let up = parentOf(node);
  while (up && !test(up)) up = parentOf(up);
  return up;
}

/** The nearest function around a node, or the program. */
export const enclosingBody = (node: t.Node): t.Node =>
  ancestor(node, (up) => isFunction(up) || up.type === 'Program') ?? node;

export function stringValue(node: t.Node | null | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length) return undefined;
  return node.quasis[0]!.value.cooked ?? undefined;
}

/** The name in `a.name`, `a['name']`, `{ name: … }` or `name() {}`. */
export function keyName(
  node: Member | { key: t.Node; computed?: boolean | null },
): string | undefined {
  const key = 'key' in node ? node.key : node.property;
  return !node.computed && key.type === 'Identifier' ? key.name : stringValue(key);
}

export const specifierName = (node: t.Identifier | t.StringLiteral): string =>
  node.type === 'Identifier' ? node.name : node.value;

/** `a.b.c` as text, when it is only names and dots. */
export function dottedName(node: t.Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (!isMember(node)) return undefined;
  const object = dottedName(unwrap(node.object));
  const key = keyName(node);
  return object && key && `${object}.${key}`;
}

/** What a chain of property reads starts from. */
export function rootOf(node: t.Node): t.Node {
  node = unwrap(node);
  while (isMember(node)) node = unwrap(node.object);
  return node;
}

/** The module in `require('m')` or `await import('m')`. */
export function loadedModule(node: t.Node): string | undefined {
  const isAwaited = node.type === 'AwaitExpression';
  const call = isAwaited ? node.argument : node;
  if (call.type === 'ImportExpression') return isAwaited ? stringValue(call.source) : undefined;
  if (call.type !== 'CallExpression') return undefined;
  const loads = isAwaited ? call.callee.type === 'Import' : isNamed(call.callee, 'require');
  return loads ? stringValue(call.arguments[0]) : undefined;
}

export const EQUALITY_OPERATORS = new Set(['===', '!==', '==', '!=']);
export const ORDER_OPERATORS = new Set(['<', '<=', '>', '>=']);
export const isComparison = (node: t.Node): node is t.BinaryExpression & { operator: string } =>
  node.type === 'BinaryExpression' &&
  (EQUALITY_OPERATORS.has(node.operator) ||
    ORDER_OPERATORS.has(node.operator) ||
    node.operator === 'in' ||
    node.operator === 'instanceof');

export const spanOf = ({ start, end, loc }: t.Node): Span => ({
  start: start!,
  end: end!,
  line: loc!.start.line,
  column: loc!.start.column + 1,
  endLine: loc!.end.line,
  endColumn: loc!.end.column + 1,
});
