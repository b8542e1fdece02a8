// Where a suite's statements stand: at the top of the file, or in a function that wraps them all.
import type * as t from '@babel/types';
import { isFunction, unwrap } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { isTestName } from './names';
import {
  hasCommentsAround,
  isInert,
  isOutput,
  needsOwnFunction,
  nodesWithThisOf,
  ownNodes,
} from './statements';

export interface Home {
  node: t.Program | t.BlockStatement;
  /** `(function () { … })();`, which becomes a `describe` block. */
  wrapper?: t.Statement;
}

/** The function of `(function () {})();`, in any of its spellings. */
export function calledAtOnce(statement: t.Node): t.Function | undefined {
  if (statement.type !== 'ExpressionStatement') return undefined;
  const { expression } = statement;
  const call = expression.type === 'UnaryExpression' ? expression.argument : expression;
  if (call.type !== 'CallExpression' || call.arguments.length) return undefined;
  const callee = unwrap(call.callee);
  return isFunction(callee) && !callee.params.length ? callee : undefined;
}

export const ownNameOf = (node: t.Node): string => (node as t.FunctionExpression).id?.name ?? '';

function definesTest(statement: t.Statement): boolean {
  const names =
    statement.type === 'VariableDeclaration'
      ? statement.declarations.map(({ id, init }) => init && isFunction(init) && id)
      : [((calledAtOnce(statement) ?? statement) as t.FunctionDeclaration).id];
  return names.some((id) => id && id.type === 'Identifier' && isTestName(id.name));
}

export function homeOf(file: SourceFile): Home {
  const top = { node: file.program };
  const { body: statements } = file.program;
  const wrapper = statements.findLast((one) => !isInert(one) && !isOutput(one));
  const inner = wrapper && calledAtOnce(wrapper);
  if (!inner || inner.async || inner.generator || statements.some(definesTest)) return top;
  const { body } = inner;
  if (body.type !== 'BlockStatement' || !body.body.some(definesTest)) return top;
  const needsItsFunction =
    ownNodes(body).some(({ type }) => type === 'ReturnStatement') ||
    nodesWithThisOf(body).some(
      (node) => node.type === 'ThisExpression' || needsOwnFunction(node),
    ) ||
    (file.names.get(ownNameOf(inner))?.length ?? 0) > 1;
  return needsItsFunction || hasCommentsAround(file, wrapper, body) ? top : { node: body, wrapper };
}
