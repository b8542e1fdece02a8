// What a statement between tests does, as far as moving it matters.
import type * as t from '@babel/types';
import { isLoad } from '../imports/loads';
import { bindingOf } from '../syntax/bindings';
import { forEachChild, someNode } from '../syntax/children';
import { dottedName, isCall, isFunction, isNamed } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { exportAssignment, type Definition } from './definitions';

/** The nodes that run with `root`, without the insides of functions. `enters` may let some in. */
export function ownNodes(
  root: t.Node,
  enters: (inner: t.Function) => boolean = () => false,
): t.Node[] {
  const nodes: t.Node[] = [];
  const visit = (node: t.Node): void => {
    nodes.push(node);
    if (!isFunction(node) || enters(node)) forEachChild(node, visit);
  };
  visit(root);
  return nodes;
}

/** The nodes that share a function's `this` and `arguments`. */
export const nodesWithThisOf = (body: t.Node): t.Node[] =>
  ownNodes(body, ({ type }) => type === 'ArrowFunctionExpression');

export const usesThis = ({ body }: t.Function): boolean =>
  nodesWithThisOf(body).some(({ type }) => type === 'ThisExpression');

export const needsOwnFunction = (node: t.Node): boolean =>
  isNamed(node, 'arguments') ||
  isNamed(node, 'eval') ||
  node.type === 'Super' ||
  (node.type === 'MetaProperty' && node.meta.name === 'new');

export const hasCommentsAround = (file: SourceFile, outer: t.Node, inner: t.Node): boolean =>
  file.commentsIn(outer.start!, inner.start!).length > 0 ||
  file.commentsIn(inner.end!, outer.end!).length > 0;

export const awaits = (statement: t.Node): boolean =>
  ownNodes(statement).some(
    (node) => node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await),
  );

/** A step that is a bare expression stands for the promise that the tests were chained to. */
export const isGate = (step: t.Node): boolean => !/(?:Statement|Declaration)$/.test(step.type);
export const waits = (step: t.Node): boolean => isGate(step) || awaits(step);

const FIXED =
  /Literal$|^(?:Array|Object|Unary|Binary)Expression$|^(?:ObjectProperty|TemplateElement)$|^TS/;

/** Its value does not depend on when it is worked out. */
function isFixed(value: t.Node): boolean {
  return ownNodes(value).every((node) => {
    if (node.type !== 'Identifier') return FIXED.test(node.type) || isFunction(node);
    return bindingOf(node)?.isConstant ?? true;
  });
}

/** Whether it makes no difference that the statement runs before the tests above it. */
export function isInert(statement: t.Node): boolean {
  const exported = exportAssignment(statement);
  if (exported) return isFixed(exported.value);
  const node = (statement as t.ExportNamedDeclaration).declaration ?? statement;
  if (node.type === 'VariableDeclaration') {
    // A `var` may be given a value by the tests above it, or by an earlier declaration.
    const setsAgain = ({ id }: t.VariableDeclarator): boolean =>
      node.kind === 'var' && bindingOf(id)?.isConstant === false;
    return (
      isLoad(node) ||
      node.declarations.every((one) => !one.init || (isFixed(one.init) && !setsAgain(one)))
    );
  }
  if (node.type === 'ClassDeclaration') return !ownNodes(node).some(isCall);
  return /^(?:Empty|TS)|Declaration$/.test(node.type) || (node !== statement && isFixed(node));
}

export const OUTPUT = /^(?:console\.(?!assert)\w+|print|process\.std(?:out|err)\.write)$/;

export function isOutput(node: t.Node): boolean {
  const call = node.type === 'ExpressionStatement' ? node.expression : node;
  return isCall(call) && OUTPUT.test(dottedName(call.callee) ?? '');
}

const CHECK = /^(?:\w+\.)?(?:assert|expect\b|(?:ok|eq)_$)/i;

export const isCheck = (node: t.Node): boolean =>
  isCall(node) && CHECK.test(dottedName(node.callee) ?? '');

export const isExit = (node: t.Node): boolean =>
  node.type === 'MemberExpression' &&
  /^(?:process|Deno)\.exit(?:Code)?$/.test(dottedName(node) ?? '');

export const exits = (statement: t.Node): boolean => someNode(statement, isExit);

const VALUE =
  /^(?:Object|Array|Function|ArrowFunction)Expression$|^(?:String|Numeric|Template)Literal$/;

/** `testData()` and `testServer()` make something for tests. */
export function makesAValue({ value }: Definition): boolean {
  if (!isFunction(value)) return false;
  const returned = ownNodes(value.body).flatMap(
    (node) => (node.type === 'ReturnStatement' && node.argument) || [],
  );
  return [value.body, ...returned].some(
    (node) =>
      VALUE.test(node.type) ||
      (node.type === 'NewExpression' && dottedName(node.callee) !== 'Promise'),
  );
}
