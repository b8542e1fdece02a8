// Conditions taken from a user's template, as fresh syntax trees of our own.
import type * as t from '@babel/types';
import type * as Recast from 'recast';

export const identifier = (name: string): t.Identifier => ({ type: 'Identifier', name });

const COPIED_FIELDS: Partial<Record<string, string[]>> = {
  NumericLiteral: ['value'],
  StringLiteral: ['value'],
  BooleanLiteral: ['value'],
  BigIntLiteral: ['value'],
  NullLiteral: [],
  RegExpLiteral: ['pattern', 'flags'],
  TemplateLiteral: ['quasis', 'expressions'],
  TemplateElement: ['value', 'tail'],
  ArrayExpression: ['elements'],
  SpreadElement: ['argument'],
  UnaryExpression: ['operator', 'prefix', 'argument'],
  BinaryExpression: ['left', 'operator', 'right'],
  LogicalExpression: ['left', 'operator', 'right'],
  ConditionalExpression: ['test', 'consequent', 'alternate'],
  MemberExpression: ['object', 'computed', 'property'],
  OptionalMemberExpression: ['object', 'computed', 'optional', 'property'],
  CallExpression: ['callee', 'arguments'],
  OptionalCallExpression: ['callee', 'optional', 'arguments'],
  NewExpression: ['callee', 'arguments'],
  ArrowFunctionExpression: ['params', 'body'],
};

/** Thrown to give up on an expression or a helper from deep inside it. */
export class Unreadable {
  // No Error, because that would record a stack, and most functions are given up on.
  constructor(readonly message: string) {}
}

/**
 * Copies an expression without its positions, comments and casts. `replace` is asked first about
 * every node, and must answer for each variable.
 */
function copyExpression(
  node: t.Node,
  replace: (node: t.Node) => t.Expression | undefined,
): t.Expression {
  if (node.type.startsWith('TS') && 'expression' in node)
    return copyExpression(node.expression as t.Node, replace);
  const replacement = replace(node);
  if (replacement) return replacement;
  const fields = COPIED_FIELDS[node.type];
  const source = node as unknown as Record<string, unknown>;
  if (!fields || source.operator === 'delete' || source.async || source.generator)
    throw new Unreadable(node.type);
  const copy: Record<string, unknown> = { type: node.type };
  const copyValue = (value: unknown): unknown =>
    Array.isArray(value)
      ? value.map(copyValue)
      : (value as t.Node | null)?.type
        ? copyExpression(value as t.Node, replace)
        : value;
  for (const field of fields) {
    const isName = field === 'property' && !source.computed;
    if (isName && (source.property as t.Node).type !== 'Identifier')
      throw new Unreadable('a private name');
    copy[field] = isName
      ? identifier((source.property as t.Identifier).name)
      : copyValue(source[field]);
  }
  // Keeps `1e-9` and `0xff` as they were written.
  if (node.type === 'NumericLiteral' && node.extra)
    copy.extra = { raw: node.extra.raw, rawValue: node.value };
  return copy as unknown as t.Expression;
}

export function substitute(node: t.Node, values: ReadonlyMap<string, t.Expression>): t.Expression {
  return copyExpression(node, (inner) =>
    inner.type === 'Identifier' ? (values.get(inner.name) ?? identifier(inner.name)) : undefined,
  );
}

/** The handful of conditions that nearly all templates have, which are not worth loading recast for. */
function printSimple(node: t.Node): string | undefined {
  const atom = (side: t.Node): string | undefined =>
    side.type === 'Identifier'
      ? side.name
      : side.type === 'NullLiteral'
        ? 'null'
        : side.type === 'BooleanLiteral'
          ? String(side.value)
          : undefined;
  if (node.type === 'UnaryExpression' && node.operator === '!')
    return atom(node.argument)?.replace(/^/, '!');
  if (node.type !== 'BinaryExpression') return atom(node);
  const [left, right] = [atom(node.left), atom(node.right)];
  return left && right && `${left} ${node.operator} ${right}`;
}

export function printCondition(node: t.Expression): string {
  const simple = printSimple(node);
  if (simple) return simple;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loading takes longer than a small run
  const recast = require('recast') as typeof Recast;
  const options = { quote: 'single', wrapColumn: Infinity, arrowParensAlways: true } as const;
  return recast.prettyPrint(node, options).code;
}

const MIRRORED: Partial<Record<string, t.BinaryExpression['operator']>> = {
  '===': '===',
  '!==': '!==',
  '==': '==',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

/** The same comparison with its sides swapped, for when the arguments come in that order. */
export function mirrored(node: t.Expression): t.Expression | undefined {
  if (node.type !== 'BinaryExpression') return undefined;
  const operator = MIRRORED[node.operator];
  return operator && { ...node, operator, left: node.right, right: node.left as t.Expression };
}
