// Where Prettier writes parentheses around an operand. It goes further than precedence does.
import type * as t from '@babel/types';

export type Binary = t.BinaryExpression | t.LogicalExpression;

export const isBinary = (node: t.Node): node is Binary =>
  node.type === 'BinaryExpression' || node.type === 'LogicalExpression';

const LEVELS = new Map(
  '??,||,&&,|,^,&,== === != !==,< > <= >= in instanceof,>> << >>>,+ -,* / %,**'
    .split(',')
    .flatMap((operators, level) => operators.split(' ').map((operator) => [operator, level])),
);
const isBitwise = (operator: string): boolean => /^(?:[|^&]|<<|>>>?)$/.test(operator);

function inBinary(parent: Binary, child: Binary, isLeft: boolean): boolean | undefined {
  const [outer, inner] = [parent.operator, child.operator];
  const rise = LEVELS.get(inner)! - LEVELS.get(outer)!;
  if (rise > 0) {
    const isRemainderInSum = inner === '%' && (outer === '+' || outer === '-');
    return child.type === 'LogicalExpression' || isRemainderInSum || isBitwise(outer);
  }
  if (rise < 0) return true;
  const isChain =
    /^[+-]$/.test(outer) || (outer === inner && /^(?:[*/]|&&|\|\||\?\?)$/.test(outer));
  return isLeft && isChain ? false : undefined;
}

/** These never need them. */
const TIGHT = new Set([
  'Identifier',
  'ThisExpression',
  'Super',
  'StringLiteral',
  'BooleanLiteral',
  'NullLiteral',
  'BigIntLiteral',
  'RegExpLiteral',
  'TemplateLiteral',
  'ArrayExpression',
  'ObjectExpression',
  'MemberExpression',
  'CallExpression',
  'NewExpression',
  'MetaProperty',
]);

export const isParenthesized = (node: t.Node): boolean => node.extra?.parenthesized === true;

/** Nothing for a pair that this does not know. */
export function takesParentheses(parent: t.Node, child: t.Node): boolean | undefined {
  if (TIGHT.has(child.type)) return false;
  const isLoose = isBinary(parent) || /^(?:Unary|Await|Spread|TSAs|TSSatisfies)/.test(parent.type);
  switch (child.type) {
    case 'NumericLiteral':
      return isLoose ? false : undefined;
    // Here parentheses end an optional chain.
    case 'OptionalMemberExpression':
    case 'OptionalCallExpression':
    case 'TSNonNullExpression':
      return isParenthesized(child) ? undefined : false;
    case 'UnaryExpression':
      if (parent.type === 'UnaryExpression')
        return /[+-]/.test(parent.operator) && /[+-]/.test(child.operator) ? undefined : false;
      if (!isBinary(parent)) return !isLoose;
      return parent.left === child && /^(?:in|instanceof|\*\*)$/.test(parent.operator)
        ? undefined
        : false;
    case 'BinaryExpression':
    case 'LogicalExpression':
      return isBinary(parent) ? inBinary(parent, child, parent.left === child) : true;
    case 'AwaitExpression':
      return parent.type === 'AwaitExpression' ? undefined : true;
    case 'TSAsExpression':
      return parent.type !== 'TSAsExpression';
    case 'ConditionalExpression':
      return true;
  }
  return undefined;
}
