import type * as t from '@babel/types';
import { parentOf, withWrappers } from '../syntax/nodes';

export type Usage = 'discarded' | 'returned' | 'used';

/** What becomes of an expression's value. */
export function usageOf(expression: t.Node): Usage {
  const node = withWrappers(expression);
  const parent = parentOf(node)!;
  switch (parent.type) {
    case 'ExpressionStatement':
      return 'discarded';
    case 'ReturnStatement':
    case 'ArrowFunctionExpression':
      return 'returned';
    case 'UnaryExpression':
      return parent.operator === 'void' ? 'discarded' : 'used';
    case 'AwaitExpression':
      return usageOf(parent);
    case 'SequenceExpression':
      return parent.expressions.at(-1) === node ? usageOf(parent) : 'discarded';
    case 'LogicalExpression':
      return parent.right === node ? usageOf(parent) : 'used';
    case 'ConditionalExpression':
      return parent.test === node ? 'used' : usageOf(parent);
    case 'ForStatement':
      return parent.test === node ? 'used' : 'discarded';
    default:
      return 'used';
  }
}
