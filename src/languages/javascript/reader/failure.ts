import type * as t from '@babel/types';
import { someNode } from '../syntax/children';
import { ancestor, isCall, stringValue, unwrap } from '../syntax/nodes';
import { definingExpression } from '../operands/kinds';
import type { Definition, Failure, Surroundings } from './definition';
import { reachedFrom } from './doomed';

/** A string that is compared is no message. */
const isCompared = (node: t.Node): boolean =>
  /^[!=]==?$/.test((ancestor(node, () => true) as t.BinaryExpression).operator ?? '');

/** What the helper, and all that it calls, may throw. */
export function failureOf(definition: Definition, surroundings: Surroundings): Failure {
  const failure: Failure = { classes: [], texts: [], isDelegated: false };
  const reached = reachedFrom(definition, surroundings).filter(
    ({ node }) => node !== definition.node,
  );
  for (const { file, node: helper } of [definition, ...reached]) {
    someNode(helper, (node) => {
      const thrown = node.type === 'ThrowStatement' ? definingExpression(node.argument) : undefined;
      if (thrown?.type === 'NewExpression' || thrown?.type === 'CallExpression')
        failure.classes.push({ file, node: unwrap(thrown.callee) });
      const text =
        node.type === 'TemplateElement'
          ? node.value.cooked
          : node.type === 'StringLiteral' && !isCompared(node) && stringValue(node);
      if (text && /\w/.test(text)) failure.texts.push(text);
      failure.isDelegated ||=
        isCall(node) && surroundings.meaningOf(file, node.callee) !== undefined;
      return false;
    });
  }
  return failure;
}
