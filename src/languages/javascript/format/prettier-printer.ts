// Prettier's choices, which Biome shares.
import type * as t from '@babel/types';
import { settledText } from './draft';
import { callsInChain, isCallLike, mustBreak, type CallLike } from './forced-breaks';
import { concat, type Text } from './one-line';
import { isBinary, type Binary } from './parentheses';
import { Printer, type Place } from './printer';
import { indentWidth, type Settings } from './settings';

const isNumber = (node: t.Node | null): boolean =>
  node?.type === 'NumericLiteral' ||
  (node?.type === 'UnaryExpression' &&
    /[+-]/.test(node.operator) &&
    node.argument.type === 'NumericLiteral');

/** For Biome, one number makes a list too. */
const isNumberList = (node: t.Node, { formatter }: Settings): boolean =>
  node.type === 'ArrayExpression' &&
  node.elements.length > (formatter === 'biome' ? 0 : 1) &&
  node.elements.every(isNumber);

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
    if (start) return this.hugged(start, node, ')', place);
    return this.itemPerLine(head, node, ')', place) ?? this.aroundSettled(head, node, place);
  }

  protected array(node: t.ArrayExpression, place: Place): Text {
    if (!isNumberList(node, this.settings)) return this.itemPerLine('[', node, ']', place);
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
      ? (this.comparison(node, place) ?? this.afterSettled(node, place))
      : undefined;
  }

  protected property(node: t.ObjectProperty, place: Place): Text {
    const head = concat(this.oneLine.key(node), ': ');
    return hasEntries(node.value) && this.endsLine(concat(head, '['), place)
      ? this.after(head, node.value, place)
      : undefined;
  }

  /** A call with operands that we cannot print, but that were on lines of their own. */
  private aroundSettled(head: string, call: CallLike, place: Place): Text {
    const items = call.arguments;
    if (!this.endsLine(head, place) || items.some(({ type }) => /Template|JSX/.test(type)))
      return undefined;
    const comma = this.endsInComma(call) ? ',' : '';
    const texts: string[] = [];
    for (const item of items) {
      const line = this.below(place, item === items.at(-1) ? comma.length : 1);
      const text = this.print(item, line) ?? this.settled(item, line);
      if (text === undefined) return undefined;
      texts.push(text);
    }
    const isOneLine = (code: string, at: Place): boolean =>
      !code.includes('\n') && this.fits(code, at);
    const joined = `${head}${texts.join(', ')})`;
    if (isOneLine(joined, place) && !mustBreak(call, this.draft, this.settings)) return joined;
    const hugging = `${head}${[...texts.slice(0, -1), '['].join(', ')}`;
    if (this.hugsLast(call) && isOneLine(hugging, { ...place, tail: 0 })) return undefined;
    const { indent } = this.below(place, 0);
    return `${head}\n${indent}${texts.join(`,\n${indent}`)}${comma}\n${place.indent})`;
  }

  /** A broken call that is compared with something short. */
  private afterSettled(node: Binary, place: Place): Text {
    const { left, operator } = node;
    const isAwaited = left.type === 'AwaitExpression';
    const right = this.oneLine.operand(node, node.right);
    const text = settledText(this.draft, left, place.indent);
    if (!isCallLike(isAwaited ? left.argument : left) || isBinary(node.right)) return undefined;
    if (right === undefined || !text?.includes('\n') || !this.startsLine(place)) return undefined;
    return this.ifEndsFit(`${isAwaited ? `(${text})` : text} ${operator} ${right}`, place);
  }

  private settled(node: t.Node, place: Place): Text {
    const { draft } = this;
    const text = settledText(draft, node, place.indent);
    // Without the comma that it may have had, a broken operand might just fit.
    const isRoomier = !place.tail && draft.written.some(({ start }) => start === node.end);
    return text === undefined || (isRoomier && text.includes('\n'))
      ? undefined
      : this.ifEndsFit(text, place);
  }

  private startsLine({ indent, column }: Place): boolean {
    return column === indentWidth(indent, this.settings);
  }

  /** Only the first and the last line have new neighbours. */
  private ifEndsFit(text: string, place: Place): Text {
    const lines = text.split('\n');
    if (lines.length === 1) return this.fits(text, place) ? text : undefined;
    const last = lines.at(-1)!;
    const code = last.trimStart();
    const indent = last.slice(0, -code.length);
    const end = { ...place, column: indentWidth(indent, this.settings) };
    return indent.startsWith(place.indent) && this.endsLine(lines[0], place) && this.fits(code, end)
      ? text
      : undefined;
  }

  private hugsLast(call: CallLike): boolean {
    const [last, previous] = [call.arguments.at(-1), call.arguments.at(-2)];
    if (!last || !hasEntries(last) || mustBreak(call, this.draft, this.settings)) return false;
    return !previous || (previous.type !== last.type && !isNumberList(last, this.settings));
  }
}
