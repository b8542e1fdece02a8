// How far TypeScript carries what an assertion has told it.
import type * as t from '@babel/types';
import { bindingOf } from '../syntax/bindings';
import { contains, enclosingBody, isCall, isFunction, isMember, parentOf } from '../syntax/nodes';

/** The compiler reads a function that is called on the spot as if its body stood there. */
const isCalledAtOnce = (body: t.Node): boolean => {
  const call = parentOf(body);
  return isCall(call) && call.callee === body;
};

/** The function, or the program, in whose flow of control a node takes part. */
export function flowOf(node: t.Node): t.Node {
  let body = enclosingBody(node);
  while (isCalledAtOnce(body)) body = enclosingBody(body);
  return body;
}

/** Whether control can come to the end of `statement` without having run its part `child`. */
function maySkip(statement: t.Node, child: t.Node, uses: readonly t.Node[]): boolean {
  switch (statement.type) {
    case 'ForOfStatement':
    case 'ForInStatement':
      return statement.body === child;
    case 'ForStatement':
    case 'WhileStatement':
    case 'IfStatement': {
      const { test } = statement;
      if (!test || test === child || test.type === 'BooleanLiteral') return false;
      if (statement.type === 'IfStatement' && statement.alternate) return false;
      // A test of the same reference has narrowed it on the other path too.
      return !uses.some((use) => contains(test, use));
    }
    default:
      return false;
  }
}

/** The offset at which a narrowing made at `origin` is forgotten, because another path joins. */
export function reachOf(origin: t.Node, uses: readonly t.Node[]): number {
  const flow = flowOf(origin);
  for (let node = origin; node !== flow; node = parentOf(node)!) {
    const parent = parentOf(node);
    if (!parent || maySkip(parent, node, uses)) return node.end!;
  }
  return flow.end!;
}

/** Whether a use in a function inside `flow` still sees what was narrowed in `flow`. */
export function isSeenFrom(use: t.Node, flow: t.Node): boolean {
  let body = flowOf(use);
  if (body === flow) return true;
  // Only a variable that no function assigns stays narrowed, and not in a hoisted function.
  if (isMember(use) || bindingOf(use)?.changesInClosure) return false;
  for (; body !== flow; body = flowOf(body))
    if (!isFunction(body) || body.type === 'FunctionDeclaration') return false;
  return true;
}

/** Whether the use is `use = …;` in a block around `other`, so that no path between them misses it. */
export function isResetFor(use: t.Node, other: t.Node): boolean {
  const assignment = parentOf(use)!;
  if (assignment.type !== 'AssignmentExpression' || assignment.operator !== '=') return false;
  const statement = parentOf(assignment)!;
  return (
    assignment.left === use &&
    statement.type === 'ExpressionStatement' &&
    contains(parentOf(statement)!, other)
  );
}
