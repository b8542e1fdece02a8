// What a statement between tests does, as far as moving it matters.
import type * as t from '@babel/types';
import { isLoad } from '../imports/loads';
import { bindingOf } from '../syntax/bindings';
import { forEachChild, someNode } from '../syntax/children';
import { dottedName, isCall, isFunction, stringValue } from '../syntax/nodes';
import { exportAssignment } from './definitions';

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

export const awaits = (statement: t.Node): boolean =>
  ownNodes(statement).some(
    (node) => node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await),
  );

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
  if (node.type === 'VariableDeclaration')
    return isLoad(node) || node.declarations.every(({ init }) => !init || isFixed(init));
  if (node.type === 'ClassDeclaration') return !ownNodes(node).some(isCall);
  return /^(?:Empty|TS)|Declaration$/.test(node.type) || (node !== statement && isFixed(node));
}

const OUTPUT = /^(?:console\.\w+|print|process\.std(?:out|err)\.write)$/;
const calleeOf = (statement: t.Node): string =>
  statement.type === 'ExpressionStatement' && isCall(statement.expression)
    ? (dottedName(statement.expression.callee) ?? '')
    : '';

/** "All tests passed", which would be false beside a runner's report. */
export function isProgressLine(statement: t.Node): boolean {
  if (!OUTPUT.test(calleeOf(statement)) || calleeOf(statement) === 'console.assert') return false;
  const call = (statement as t.ExpressionStatement).expression as t.CallExpression;
  return call.arguments.every((argument) => stringValue(argument) !== undefined);
}

const isExit = (node: t.Node): boolean =>
  node.type === 'MemberExpression' &&
  /^(?:process|Deno)\.exit(?:Code)?$/.test(dottedName(node) ?? '');

export const exits = (statement: t.Node): boolean => someNode(statement, isExit);

/** Whether a handler only prints and ends the process, which is what a runner does. */
export function onlyReports(handler: t.Node): boolean {
  if (handler.type === 'BlockStatement') return handler.body.every(onlyReports);
  if (handler.type === 'ExpressionStatement') return onlyReports(handler.expression);
  if (isFunction(handler)) return onlyReports(handler.body);
  if (handler.type === 'AssignmentExpression') return isExit(handler.left);
  const target = isCall(handler) ? handler.callee : handler;
  const checks = dottedName(target) === 'console.assert';
  return (
    handler.type === 'ThrowStatement' ||
    isExit(target) ||
    (!checks && OUTPUT.test(dottedName(target) ?? ''))
  );
}
