// The choices of `deno fmt`. It keeps a list broken once it is, and otherwise breaks as late as it can.
import type * as t from '@babel/types';
import { isFunction } from '../syntax/nodes';
import {
  callsInChain,
  isCallLike,
  itemsOf,
  mustBreak,
  opensWithBreak,
  type CallLike,
  type List,
} from './forced-breaks';
import { concat, type Text } from './one-line';
import { isParenthesized, type Binary } from './parentheses';
import { Printer, type Place } from './printer';

const isLiteralList = (node: t.Node): node is t.ArrayExpression | t.ObjectExpression =>
  (node.type === 'ArrayExpression' || node.type === 'ObjectExpression') && itemsOf(node).length > 0;

/** A call that may span lines as the only argument of another, without breaking that one. */
export const isInlineCall = (node: t.Node | null | undefined): node is t.CallExpression =>
  node?.type === 'CallExpression' && !isParenthesized(node) && !callsInChain(node.callee).length;

/** It sorts imported names, and is asked about any two that differ in more than ASCII letters' order. */
export const isInDenosOrder = (imported: string[]): boolean =>
  imported
    .map((name) => name.toLowerCase())
    .every((name, index, names) => /^[\w$]+$/.test(name) && (!index || names[index - 1]! < name));

export class DenoPrinter extends Printer {
  protected call(node: CallLike, place: Place): Text {
    const head = this.oneLine.callHead(node);
    if (head === undefined) return undefined;
    const [only, second] = node.arguments;
    if (second || !isInlineCall(only) || mustBreak(node, this.draft, this.settings))
      return this.list(head, node, ')', place);
    return this.callInCall(head, node, only, place);
  }

  protected array(node: t.ArrayExpression, place: Place): Text {
    return this.list('[', node, ']', place);
  }

  protected binary(node: Binary, place: Place): Text {
    return this.comparison(node, place);
  }

  protected property(node: t.ObjectProperty, place: Place): Text {
    const { value } = node;
    return isLiteralList(value) || (isCallLike(value) && !callsInChain(value.callee).length)
      ? this.after(concat(this.oneLine.key(node), ': '), value, place)
      : undefined;
  }

  private list(head: string, list: List, closer: string, place: Place): Text {
    const items = itemsOf(list);
    const last = items.at(-1);
    // A function may break inside, while its call stays on the line.
    const hasFunction = items.some((item) => item && isFunction(item));
    if (hasFunction && !mustBreak(list, this.draft, this.settings)) return undefined;
    const hugs = last && isLiteralList(last) && !mustBreak(list, this.draft, this.settings);
    const start = hugs ? this.beforeLast(head, list, place) : undefined;
    return start
      ? this.hugged(start, list, closer, place)
      : this.itemPerLine(head, list, closer, place);
  }

  /** `assert(equal(a, b))` */
  private callInCall(head: string, outer: CallLike, inner: CallLike, place: Place): Text {
    const line = this.oneLine.print(inner);
    const inside = this.past(head, place, 1);
    const broken = (): Text => this.itemPerLine(head, outer, ')', place);
    if (line !== undefined && this.fits(line, this.below(place, 1))) return broken();
    const innerHead = this.oneLine.callHead(inner);
    if (!this.endsLine(innerHead, inside)) return broken();
    // The old call had an argument on each line, and these lines can stay as they are.
    if (opensWithBreak(outer, this.draft))
      return concat(head, this.itemPerLine(innerHead, inner, ')', inside), ')');
    if (line !== undefined) return broken();
    const hugged = this.call(inner, inside);
    const isKept =
      mustBreak(inner, this.draft, this.settings) || !hugged?.startsWith(`${innerHead}\n`);
    return isKept ? concat(head, hugged, ')') : broken();
  }
}
