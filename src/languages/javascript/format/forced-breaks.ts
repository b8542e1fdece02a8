// Lists that a formatter breaks though they would fit.
import type * as t from '@babel/types';
import { isCall, isMember } from '../syntax/nodes';
import { breaksBetween, followsEdit, type Draft } from './draft';
import type { Settings } from './settings';

export type CallLike = t.CallExpression | t.OptionalCallExpression | t.NewExpression;
export type List = CallLike | t.ArrayExpression | t.ObjectExpression;

export const isCallLike = (node: t.Node): node is CallLike =>
  isCall(node) || node.type === 'NewExpression';

export const itemsOf = (list: List): readonly (t.Node | null)[] =>
  isCallLike(list)
    ? list.arguments
    : list.type === 'ArrayExpression'
      ? list.elements
      : list.properties;

const isFunctionValue = (node: t.Node): boolean => /^(?:Arrow)?FunctionExpression$/.test(node.type);

/** Prettier takes these for a composition of functions. */
function composesFunctions(items: readonly t.Node[]): boolean {
  const hasCallback = (item: t.Node): boolean =>
    isCallLike(item) && item.type !== 'NewExpression' && item.arguments.some(isFunctionValue);
  return items.length > 1 && (items.filter(isFunctionValue).length > 1 || items.some(hasCallback));
}

/** Several objects or several arrays, each with several entries. */
function isTable(items: readonly (t.Node | null)[]): boolean {
  const type = items[0]?.type;
  if (items.length < 2 || (type !== 'ObjectExpression' && type !== 'ArrayExpression')) return false;
  return items.every((item) => item && item.type === type && itemsOf(item as List).length > 1);
}

/** Whether the first item is on a later line than the bracket. */
export function opensWithBreak(list: List, draft: Draft): boolean {
  const first = itemsOf(list)[0];
  if (!first) return false;
  const head = isCallLike(list) ? (list.typeParameters ?? list.callee).end! : list.start!;
  return breaksBetween(draft, head, first.start!);
}

export function mustBreak(list: List, draft: Draft, settings: Settings): boolean {
  if (settings.formatter === 'deno')
    return (
      opensWithBreak(list, draft) && !(isCallLike(list) && followsEdit(draft, list.arguments[0]!))
    );
  if (list.type === 'ObjectExpression')
    return settings.objectWrap === 'preserve' && opensWithBreak(list, draft);
  return list.type === 'ArrayExpression'
    ? isTable(list.elements)
    : composesFunctions(list.arguments);
}

/** The calls in `a.b().c()`, from the last to the first. */
export function callsInChain(link: t.Node): CallLike[] {
  const calls: CallLike[] = [];
  for (;;) {
    if (isCall(link)) {
      calls.push(link);
      link = link.callee;
    } else if (isMember(link)) link = link.object;
    else if (link.type === 'TSNonNullExpression') link = link.expression;
    else return calls;
  }
}

/** Prettier gives each call of a long chain a line, unless all arguments are simple. */
export function mayBreakAsChain(call: CallLike): boolean {
  if (!isMember(call.callee)) return false;
  const calls = callsInChain(call);
  const isPlain = ({ type }: t.Node): boolean =>
    /^(?:Identifier|(?:String|Numeric|Boolean|Null)Literal)$/.test(type);
  return calls.length > 2 && !calls.every((link) => link.arguments.every(isPlain));
}
