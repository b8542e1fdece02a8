// Prettier's choices, which Biome shares.
import type * as t from '@babel/types';
import { callsInChain, mustBreak, type CallLike } from './forced-breaks';
import { concat, type Text } from './one-line';
import type { Binary } from './parentheses';
import { Printer, type Place } from './printer';

const isNumber = (node: t.Node | null): boolean =>
  node?.type === 'NumericLiteral' ||
  (node?.type === 'UnaryExpression' &&
    /[+-]/.test(node.operator) &&
    node.argument.type === 'NumericLiteral');

const isNumberList = (node: t.Node): boolean =>
  node.type === 'ArrayExpression' && node.elements.length > 1 && node.elements.every(isNumber);

const hasEntries = (node: t.Node): boolean =>
  (node.type === 'ObjectExpression' && node.properties.length > 0) ||
  (node.type === 'ArrayExpression' && node.elements.length > 0);

/** Functions, casts and calls of `require` or `define` have rules of their own. */
const hasOwnRules = (call: CallLike): boolean =>
  call.arguments.some(({ type }) => /Function|^TS/.test(type)) ||
  (call.callee.type === 'Identifier' && /^(?:require|define)$/.test(call.callee.name));

export class PrettierPrinter extends Printer {
  protected call(node: CallLike, place: Place): Text {
    const head = this.oneLine.callHead(node);
    const isChain = callsInChain(node.callee).length > 0 || /[[(]./.test(head ?? '');
    if (head === undefined || isChain || hasOwnRules(node) || this.hasBlankLine(node))
      return undefined;
    const start = this.hugsLast(node) ? this.beforeLast(head, node, place) : undefined;
    return start ? this.hugged(start, node, ')', place) : this.itemPerLine(head, node, ')', place);
  }

  protected array(node: t.ArrayExpression, place: Place): Text {
    if (!isNumberList(node)) return this.itemPerLine('[', node, ']', place);
    if (this.hasBlankLine(node)) return undefined;
    const start = this.below(place, 0);
    const lines: string[] = [];
    for (const [index, element] of node.elements.entries()) {
      const hasComma = index < node.elements.length - 1 || this.endsInComma(node);
      const item = concat(this.oneLine.print(element!), hasComma ? ',' : '');
      if (item === undefined) return undefined;
      const longer = `${lines.at(-1)} ${item}`;
      if (lines.length && this.fits(longer, start)) lines[lines.length - 1] = longer;
      else lines.push(item);
    }
    return `[${lines.map((line) => `\n${start.indent}${line}`).join('')}\n${place.indent}]`;
  }

  protected binary(node: Binary, place: Place): Text {
    const isPlain = node.type === 'BinaryExpression';
    return isPlain && this.settings.experimentalOperatorPosition === 'end'
      ? this.comparison(node, place)
      : undefined;
  }

  protected property(node: t.ObjectProperty, place: Place): Text {
    const head = concat(this.oneLine.key(node), ': ');
    return hasEntries(node.value) && this.endsLine(concat(head, '['), place)
      ? this.after(head, node.value, place)
      : undefined;
  }

  private hugsLast(call: CallLike): boolean {
    const [last, previous] = [call.arguments.at(-1), call.arguments.at(-2)];
    if (!last || !hasEntries(last) || mustBreak(call, this.draft, this.settings)) return false;
    return !previous || (previous.type !== last.type && !isNumberList(last));
  }
}
