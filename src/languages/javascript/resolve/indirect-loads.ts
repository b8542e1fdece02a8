// Modules that are loaded in a way that we cannot follow. A helper taken from one is reported, not missed.
import type * as t from '@babel/types';
import { isCall, isMember, isNamed, keyName, parentOf, unwrap } from '../syntax/nodes';
import { amdDependencies } from './wrappers';

/** `require(path)`, `require('m')(options)` or `wrap(await import('m'))`. */
export function involvesLoad(expression: t.Node): boolean {
  const node = unwrap(expression);
  if (node.type === 'Import' || isNamed(node, 'require')) return true;
  if (node.type === 'AwaitExpression') return involvesLoad(node.argument);
  if (isMember(node))
    return /^(require|import)Actual$/.test(keyName(node) ?? '') || involvesLoad(node.object);
  if (node.type === 'ArrayExpression')
    return node.elements.some((item) => item && involvesLoad(item));
  if (node.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].some(involvesLoad);
  if (node.type === 'LogicalExpression') return [node.left, node.right].some(involvesLoad);
  return isCall(node) && [node.callee, ...node.arguments].some(involvesLoad);
}

/** The callback in `import('m').then(…)`, or one of AMD's. */
export function receivesModules(callback: t.Node): boolean {
  const call = parentOf(callback);
  if (!isCall(call) || call.callee === callback) return false;
  const { callee } = call;
  if (!isMember(callee)) return amdDependencies(callback) !== undefined;
  return (
    keyName(callee) === 'then' && isCall(callee.object) && callee.object.callee.type === 'Import'
  );
}
