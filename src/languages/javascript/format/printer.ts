// Breaks the common kinds of code as the formatter would, so that most runs load no formatter.
// Each method answers nothing where it is not sure.
import type * as t from '@babel/types';
import type { Draft } from './draft';
import { isCallLike, itemsOf, type CallLike, type List } from './forced-breaks';
import { OneLine, concat, prefixOf, type Text } from './one-line';
import { isBinary, isParenthesized, type Binary } from './parentheses';
import { indentUnit, indentWidth, type Settings } from './settings';

export interface Place {
  /** That of the line on which the code starts. */
  indent: string;
  column: number;
  /** How many columns follow the code on its last line. */
  tail: number;
}

export type Measure = (text: string) => number;

/** Code that has no place to break. */
const ATOM = /^(?:Identifier|(?:String|Numeric|BigInt|RegExp|Boolean|Null)Literal)$/;

export abstract class Printer {
  readonly oneLine: OneLine;

  constructor(
    protected readonly draft: Draft,
    readonly settings: Settings,
    private readonly measure: Measure,
  ) {
    this.oneLine = new OneLine(draft, settings);
  }

  print(node: t.Node, place: Place): Text {
    const line = this.oneLine.print(node);
    if (line !== undefined && (this.fits(line, place) || this.isAtom(node))) return line;
    if (isParenthesized(node)) return undefined;
    if (isCallLike(node)) return this.call(node, place);
    if (isBinary(node)) return this.binary(node, place);
    switch (node.type) {
      case 'ArrayExpression':
        return this.array(node, place);
      case 'ObjectExpression':
        return this.itemPerLine('{', node, '}', place);
      case 'ObjectProperty':
        return node.shorthand ? line : this.property(node, place);
      case 'UnaryExpression':
      case 'AwaitExpression':
      case 'SpreadElement':
        return isCallLike(node.argument) || node.argument.type === 'ArrayExpression'
          ? this.after(prefixOf(node), node.argument, place)
          : undefined;
    }
    return undefined;
  }

  fits(line: string, { column, tail }: Place): boolean {
    return column + this.measure(line) + tail <= this.settings.printWidth;
  }

  /** Where a line starts that is indented once more. */
  below({ indent }: Place, tail: number): Place {
    const deeper = indent + indentUnit(this.settings);
    return { indent: deeper, column: indentWidth(deeper, this.settings), tail };
  }

  protected abstract call(node: CallLike, place: Place): Text;
  protected abstract array(node: t.ArrayExpression, place: Place): Text;
  protected abstract binary(node: Binary, place: Place): Text;
  protected abstract property(node: t.ObjectProperty, place: Place): Text;

  protected isAtom(node: t.Node): boolean {
    return ATOM.test(node.type) || (node.type === 'TemplateLiteral' && !node.expressions.length);
  }

  /** Whether the text fits with a line break after it. */
  protected endsLine(head: Text, place: Place): head is string {
    return head !== undefined && this.fits(head, { ...place, tail: 0 });
  }

  protected past(head: string, place: Place, closers = 0): Place {
    return { ...place, column: place.column + this.measure(head), tail: place.tail + closers };
  }

  protected after(head: Text, node: t.Node, place: Place): Text {
    return head === undefined ? head : concat(head, this.print(node, this.past(head, place)));
  }

  protected endsInComma(list: List): boolean {
    const { trailingComma } = this.settings;
    return trailingComma === 'all' || (trailingComma === 'es5' && !isCallLike(list));
  }

  /** Formatters keep some of these. */
  protected hasBlankLine(list: List): boolean {
    const items = itemsOf(list);
    return items.some(
      (item, index) =>
        !item ||
        (index > 0 && /\n\s*\n/.test(this.draft.text.slice(items[index - 1]!.end!, item.start!))),
    );
  }

  /** The list up to its last item, if that and the item's opening bracket fit on the line. */
  protected beforeLast(head: string, list: List, place: Place): Text {
    const others = this.oneLine.items(itemsOf(list).slice(0, -1));
    const start = concat(head, others, others ? ', ' : '');
    return this.endsLine(concat(start, '['), place) ? start : undefined;
  }

  /** Only the last item breaks. */
  protected hugged(start: string, list: List, closer: string, place: Place): Text {
    return concat(start, this.print(itemsOf(list).at(-1)!, this.past(start, place, 1)), closer);
  }

  protected itemPerLine(head: Text, list: List, closer: string, place: Place): Text {
    const items = itemsOf(list);
    if (!items.length || !this.endsLine(head, place) || this.hasBlankLine(list)) return undefined;
    let text = head;
    for (const [index, item] of items.entries()) {
      const comma = index < items.length - 1 || this.endsInComma(list) ? ',' : '';
      const line = this.below(place, comma.length);
      const printed = this.print(item!, line);
      if (printed === undefined) return undefined;
      text += `\n${line.indent}${printed}${comma}`;
    }
    return `${text}\n${place.indent}${closer}`;
  }

  /** A comparison breaks after its operator, or inside a call on its left, or both. */
  protected comparison(node: Binary, place: Place): Text {
    const { left, operator } = node;
    const right = this.oneLine.operand(node, node.right);
    if (isBinary(left) || isBinary(node.right) || right === undefined) return undefined;
    const sign = ` ${operator}`;
    const head = concat(this.oneLine.operand(node, left), sign);
    if (this.endsLine(head, place)) return this.onNextLine(head, node.right, right, place);
    const isOpen =
      isCallLike(left) || (left.type === 'AwaitExpression' && this.settings.formatter === 'deno');
    const broken = isOpen
      ? concat(this.print(left, { ...place, tail: sign.length }), sign)
      : undefined;
    if (!broken?.includes('\n')) return undefined;
    const lastLine = broken.slice(broken.lastIndexOf('\n') + 1 + place.indent.length);
    const start = { ...place, column: indentWidth(place.indent, this.settings) };
    if (this.fits(`${lastLine} ${right}`, start) && !this.oneLine.keepsBreakIn(node))
      return `${broken} ${right}`;
    return this.onNextLine(broken, node.right, right, place);
  }

  protected onNextLine(head: string, node: t.Node, text: string, place: Place): Text {
    const line = this.below(place, place.tail);
    return this.fits(text, line) || this.isAtom(node)
      ? `${head}\n${line.indent}${text}`
      : undefined;
  }
}
