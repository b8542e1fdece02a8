import type { Node } from './tree';

/** From the loosest to the tightest. An operand needs parentheses in a place that asks for more. */
export const Precedence = {
  Assignment: 0,
  Conditional: 1,
  Or: 2,
  And: 3,
  Not: 4,
  Comparison: 5,
  Bitwise: 6,
  Sum: 7,
  Product: 8,
  Unary: 9,
  Atom: 10,
} as const;
export type Precedence = (typeof Precedence)[keyof typeof Precedence];

/** tree-sitter reads `x := a if b else c` as a conditional that starts with `x := a`. */
function startsWithAssignment(node: Node): boolean {
  let first: Node | undefined = node;
  while (first?.start === node.start && first.type !== 'named_expression')
    first = first.children[0];
  return first?.start === node.start;
}

export function precedenceOf(node: Node): Precedence {
  if (startsWithAssignment(node)) return Precedence.Assignment;
  const operator = node.children[1]?.type ?? '';
  switch (node.type) {
    case 'yield':
      return Precedence.Assignment;
    case 'lambda':
    case 'conditional_expression':
      return Precedence.Conditional;
    case 'boolean_operator':
      return operator === 'or' ? Precedence.Or : Precedence.And;
    case 'not_operator':
      return Precedence.Not;
    case 'comparison_operator':
      return Precedence.Comparison;
    case 'binary_operator':
      if (/^([|&^]|<<|>>)$/.test(operator)) return Precedence.Bitwise;
      return operator === '+' || operator === '-' ? Precedence.Sum : Precedence.Product;
    case 'unary_operator':
    case 'await':
      return Precedence.Unary;
    default:
      return Precedence.Atom;
  }
}
