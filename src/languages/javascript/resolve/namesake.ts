import type * as t from '@babel/types';
import { Kind, kindsOf } from '../operands/kinds';
import { someNode } from '../syntax/children';
import { unwrap } from '../syntax/nodes';
import { isOwnReturn } from './purity';

/** A function such as `ok_(body)` that builds a reply has a helper's name and nothing else of one. */
export function isNamesake(helper: t.Function, name: string): boolean {
  const { body } = helper;
  if (
    someNode(
      body,
      (node) =>
        node.type === 'ThrowStatement' ||
        (node.type === 'Identifier' && /assert|expect|fail/i.test(node.name)),
    )
  )
    return false;
  const results: t.Node[] = body.type === 'BlockStatement' ? [] : [body];
  someNode(body, (node) => {
    if (node.type === 'ReturnStatement' && node.argument && isOwnReturn(node, helper))
      results.push(node.argument);
    return false;
  });
  const builds = (node: t.Node): boolean =>
    /^(Object|Array|New)Expression$|^(Template|String)Literal$|^JSX/.test(unwrap(node).type);
  if (results.length && results.every(builds)) return true;
  const decides = (node: t.Node): boolean =>
    /^(IfStatement|ConditionalExpression|LogicalExpression)$/.test(node.type) ||
    (kindsOf(node) === Kind.boolean && node.type !== 'BooleanLiteral');
  return !/assert/i.test(name) && !someNode(body, decides);
}
