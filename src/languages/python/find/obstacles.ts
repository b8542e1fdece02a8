// What stands in the way of a conversion: the call's place, or code that looks at its failure.
import { Refusal } from '../../../model/reasons';
import type { Meaning } from '../meaning/meaning';
import type { SourceFile } from '../syntax/source-file';
import { statementOf, withItemOf, withParentheses, type Node } from '../syntax/tree';
import type { Watchers } from './watchers';

export function refusalOfValue(file: SourceFile, node: Node): Refusal {
  const parent = node.parent!;
  const isSetting =
    parent.type === 'attribute' && /\.(__self__|im_self|im_class)$/.test(file.textOf(parent));
  const isYielded = parent.children[0] === node && withParentheses(parent).parent?.type === 'yield';
  const refusal = (nextStep?: string): Refusal => new Refusal('passed-as-value', { nextStep });
  if (isYielded) return refusal('run with --runner pytest, which rewrites yield tests');
  if (isSetting) return refusal('delete the line once no call is left, as it only configures nose');
  const isIdle = parent.type === 'expression_statement';
  return refusal(isIdle ? 'call it, since this statement checks nothing' : undefined);
}

function refusalOfPlace(call: Node, meaning: Meaning): Refusal | undefined {
  const { parent } = withParentheses(call);
  if (parent!.type === 'expression_statement') return undefined;
  if ('manager' in meaning && withItemOf(call)) return undefined;
  if (parent!.type === 'lambda')
    return new Refusal('needs-statement', { nextStep: 'turn the lambda into a function' });
  const isDiscarded =
    statementOf(call).children[0] === parent && /_comprehension$/.test(parent!.type);
  return new Refusal(isDiscarded ? 'needs-statement' : 'result-used');
}

export const obstacleTo = (call: Node, meaning: Meaning, watchers: Watchers): Refusal | undefined =>
  refusalOfPlace(call, meaning) ??
  (watchers.inspect(call, meaning) ? new Refusal('failure-inspected') : undefined);
