// Writes the common kinds of code on one line, as the formatter would. Each method answers nothing
// for code that the formatter breaks at any width, and for code that it does not know.
import type * as t from '@babel/types';
import type { Member } from '../syntax/nodes';
import { breaksBetween, followsEdit, type Draft } from './draft';
import { itemsOf, mayBreakAsChain, mustBreak, type CallLike, type List } from './forced-breaks';
import { numberText, regexText, staysQuoted, stringText } from './literals';
import { isBinary, isParenthesized, takesParentheses, type Binary } from './parentheses';
import type { Settings } from './settings';

export type Text = string | undefined;

export const concat = (...parts: Text[]): Text =>
  parts.includes(undefined) ? undefined : parts.join('');

/** Names, with type arguments, `[]` and `|`, spaced as every formatter does. */
const NAME = String.raw`[\w$.]+(?:\[\])*`;
const UNION = String.raw`${NAME}(?: \| ${NAME})*`;
const TYPE = String.raw`(?:${UNION}|[\w$.]+<${UNION}(?:, ${UNION})*>(?:\[\])*)`;
const PLAIN_TYPE = new RegExp(`^(?:${TYPE}|<${TYPE}(?:, ${TYPE})*>)$`);

export class OneLine {
  private readonly isDeno: boolean;

  constructor(
    private readonly draft: Draft,
    private readonly settings: Settings,
  ) {
    this.isDeno = settings.formatter === 'deno';
  }

  /** For a place where no expression needs parentheses, such as an argument. */
  print(node: t.Node): Text {
    return isParenthesized(node) ? undefined : this.bare(node);
  }

  private bare(node: t.Node): Text {
    switch (node.type) {
      case 'Identifier':
        return node.typeAnnotation || node.optional ? this.parameter(node) : this.source(node);
      case 'BooleanLiteral':
      case 'NullLiteral':
      case 'ThisExpression':
      case 'Super':
        return this.source(node);
      case 'MetaProperty':
        return `${node.meta.name}.${node.property.name}`;
      case 'StringLiteral':
        return stringText(this.source(node), this.settings);
      case 'NumericLiteral':
      case 'BigIntLiteral':
        return numberText(this.source(node), this.settings);
      case 'RegExpLiteral':
        return regexText(this.source(node), node.flags, this.settings);
      case 'TemplateLiteral':
        return this.template(node);
      case 'CallExpression':
      case 'OptionalCallExpression':
      case 'NewExpression':
      case 'ArrayExpression':
      case 'ObjectExpression':
        return this.list(node);
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        return concat(this.operand(node, node.object), this.lookup(node));
      case 'BinaryExpression':
      case 'LogicalExpression':
        return this.binary(node);
      case 'UnaryExpression':
      case 'AwaitExpression':
      case 'SpreadElement':
        return concat(prefixOf(node), this.operand(node, node.argument));
      case 'TSNonNullExpression':
        return concat(this.operand(node, node.expression), '!');
      case 'TSAsExpression':
        return concat(this.operand(node, node.expression), ' as ', this.type(node.typeAnnotation));
      case 'ObjectProperty':
        return node.shorthand
          ? this.print(node.value)
          : concat(this.key(node), ': ', this.print(node.value));
      case 'ArrowFunctionExpression':
        return concat(this.arrowHead(node), this.arrowBody(node.body));
    }
    return undefined;
  }

  /** `deno fmt` keeps the parentheses that are written, and Prettier has its own. */
  operand(parent: t.Node, child: t.Node): Text {
    if (this.isDeno && !isParenthesized(child)) return this.bare(child);
    const isWrapped = takesParentheses(parent, child);
    if (!this.isDeno && isWrapped === false) return this.bare(child);
    const isKept = this.isDeno && isBinary(parent) && isBinary(child);
    if (!(isWrapped || isKept) || (this.isDeno && this.isAfterSpace(child))) return undefined;
    return concat('(', this.bare(child), ')');
  }

  /** Everything before the first argument. */
  callHead(call: CallLike): Text {
    const { callee, typeParameters } = call;
    const isNew = call.type === 'NewExpression';
    const isKnown = isNew
      ? /^[\w$.]+$/.test(this.source(callee))
      : this.isDeno || !mayBreakAsChain(call);
    if (!isKnown || call.typeArguments) return undefined;
    return concat(
      isNew ? 'new ' : '',
      this.operand(call, callee),
      !isNew && call.optional ? '?.' : '',
      typeParameters ? this.type(typeParameters) : '',
      '(',
    );
  }

  key({ key, computed }: t.ObjectProperty): Text {
    if (computed) return concat('[', this.print(key), ']');
    if (key.type === 'StringLiteral' && !staysQuoted(key.value, this.settings)) return undefined;
    return key.type === 'Identifier' || key.type === 'StringLiteral' || this.isDeno
      ? this.print(key)
      : undefined;
  }

  /** With commas between them. */
  items(nodes: readonly (t.Node | null)[]): Text {
    let joined = '';
    for (const node of nodes) {
      const text = node ? this.print(node) : undefined;
      if (text === undefined) return undefined;
      joined += joined ? `, ${text}` : text;
    }
    return joined;
  }

  arrowHead({ async, params, returnType, typeParameters }: t.ArrowFunctionExpression): Text {
    if (returnType || typeParameters || params.some(({ type }) => type !== 'Identifier'))
      return undefined;
    if (this.isDeno && params[0] && this.isAfterSpace(params[0])) return undefined;
    const names = this.items(params);
    const isBare =
      params.length === 1 && !names?.includes(':') && this.settings.arrowParens === 'avoid';
    return concat(async ? 'async ' : '', isBare ? names : concat('(', names, ')'), ' => ');
  }

  lookup(node: Member): Text {
    const { object, property } = node;
    if (this.isDeno && breaksBetween(this.draft, object.end!, property.start!)) return undefined;
    if (node.computed) return concat(node.optional ? '?.[' : '[', this.print(property), ']');
    return (node.optional ? '?.' : '.') + this.source(property);
  }

  /** `deno fmt` keeps a break at an operator. */
  keepsBreakIn({ left, right }: Binary): boolean {
    const { draft } = this;
    return (
      this.isDeno && breaksBetween(draft, left.end!, right.start!) && !followsEdit(draft, right)
    );
  }

  private source(node: t.Node): string {
    return this.draft.text.slice(node.start!, node.end!);
  }

  private isAfterSpace(node: t.Node): boolean {
    return /\s/.test(this.draft.text[node.start! - 1]!);
  }

  private list(node: List): Text {
    if (mustBreak(node, this.draft, this.settings)) return undefined;
    const items = this.items(itemsOf(node));
    if (items === undefined) return undefined;
    if (node.type === 'ArrayExpression') return `[${items}]`;
    if (node.type !== 'ObjectExpression') return concat(this.callHead(node), items, ')');
    return items && this.settings.bracketSpacing ? `{ ${items} }` : `{${items}}`;
  }

  private binary(node: Binary): Text {
    if (this.keepsBreakIn(node)) return undefined;
    const { left, operator, right } = node;
    return concat(this.operand(node, left), ` ${operator} `, this.operand(node, right));
  }

  private template(node: t.TemplateLiteral): Text {
    const raw = this.source(node);
    const isAsWritten = node.expressions.every(
      (expression, index) =>
        this.print(expression) ===
        this.draft.text.slice(node.quasis[index]!.end! + 2, node.quasis[index + 1]!.start! - 1),
    );
    return isAsWritten && !/[\n\r]/.test(raw) ? raw : undefined;
  }

  private parameter({ name, optional, typeAnnotation }: t.Identifier): Text {
    if (typeAnnotation?.type !== 'TSTypeAnnotation') return undefined;
    return concat(name, optional ? '?: ' : ': ', this.type(typeAnnotation.typeAnnotation));
  }

  private type(node: t.Node): Text {
    const raw = this.source(node);
    return PLAIN_TYPE.test(raw) ? raw : undefined;
  }

  private arrowBody(body: t.Node): Text {
    if (body.type === 'BlockStatement') return this.source(body) === '{}' ? '{}' : undefined;
    const text = body.type === 'ArrowFunctionExpression' ? undefined : this.print(body);
    return text?.startsWith('{') ? undefined : text;
  }
}

export function prefixOf(node: t.UnaryExpression | t.AwaitExpression | t.SpreadElement): string {
  if (node.type !== 'UnaryExpression') return node.type === 'SpreadElement' ? '...' : 'await ';
  return node.operator.length > 1 ? `${node.operator} ` : node.operator;
}
