import type { Binding } from '../syntax/scopes';

/** `name = a.b` as a statement of its own, outside a class. */
export const isAlias = ({ value, node, madeIn }: Binding): boolean =>
  value !== undefined &&
  /^(identifier|attribute)$/.test(value.type) &&
  madeIn.kind !== 'class' &&
  node.parent === value.parent &&
  node.parent!.parent!.type === 'expression_statement';
