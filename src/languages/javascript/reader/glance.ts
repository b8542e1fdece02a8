// Most functions that tests call are the code under test. This tells them at a glance, before any
// name is looked up. It only spares work: a function that it passes over is still unknown.
import type * as t from '@babel/types';
import { someNode } from '../syntax/children';
import { enclosingBody, isCall, isMember, keyName, unwrap } from '../syntax/nodes';

const MAX_LENGTH = 3000;
const CHECKING_NAME = /assert|expect|check|verify|should|ensure|^ok|(?<![rs])eq|same|throw|raise/i;
const FAILING_NAME = /fail|error|die|abort|panic|report|log|print|write|exit|match|^is/i;
const MADE_VALUE =
  /^((Object|Array|New|Function|ArrowFunction|This|Member|Await)Expression|TemplateLiteral|JSX\w+)$/;

export const isNamedAsCheck = (name: string): boolean => CHECKING_NAME.test(name);

function mayFail(node: t.Node): boolean {
  if (node.type === 'ThrowStatement' || node.type === 'UpdateExpression') return true;
  if (!isCall(node)) return false;
  const callee = unwrap(node.callee);
  const parts = isMember(callee)
    ? [keyName(callee), (callee.object as t.Identifier).name]
    : [(callee as t.Identifier).name];
  return parts.some((name = '') => CHECKING_NAME.test(name) || FAILING_NAME.test(name));
}

function doesOtherWork(node: t.Node, owner: t.Function): boolean {
  if (node.type === 'WhileStatement' || node.type === 'YieldExpression') return true;
  return (
    node.type === 'ReturnStatement' &&
    !!node.argument &&
    MADE_VALUE.test(unwrap(node.argument).type) &&
    enclosingBody(node) === owner
  );
}

export function isWorthReading(node: t.Function, name: string): boolean {
  if (isNamedAsCheck(name)) return true;
  if (node.end! - node.start! > MAX_LENGTH) return false;
  return (
    someNode(node.body, mayFail) && !someNode(node.body, (inner) => doesOtherWork(inner, node))
  );
}
