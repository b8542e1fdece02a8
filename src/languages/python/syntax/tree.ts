import type { Range } from '../../../model/places';

const NO_CHILDREN: readonly Node[] = Object.freeze([]);

/**
 * A node of tree-sitter-python's tree, with the grammar's names for types and fields, as plain data.
 * Comments, keywords and punctuation are left out, but for operators, whose type is their text.
 * A string has only its interpolations as children. A block ends with its last statement.
 */
export class Node implements Range {
  children: readonly Node[] = NO_CHILDREN;

  constructor(
    readonly type: string,
    readonly start: number,
    public end: number,
    /** Its role in the parent. */
    readonly field: string | undefined,
    readonly parent: Node | undefined,
  ) {}

  child(field: string): Node | undefined {
    return this.children.find((child) => child.field === field);
  }

  /** The nearest node above this one that has one of these types. */
  closest(...types: string[]): Node | undefined {
    let node = this.parent;
    while (node && !types.includes(node.type)) node = node.parent;
    return node;
  }
}

/** Compound statements, and their parts that have a block. */
export const MAY_HOLD_BLOCK: ReadonlySet<string> = new Set([
  ...['if', 'for', 'while', 'try', 'with', 'match'].map((word) => `${word}_statement`),
  ...['elif', 'else', 'except', 'finally', 'case'].map((word) => `${word}_clause`),
  ...['function', 'class', 'decorated'].map((word) => `${word}_definition`),
]);

export const blocksOf = (node: Node): Node[] =>
  MAY_HOLD_BLOCK.has(node.type)
    ? node.children.flatMap((child) => (child.type === 'block' ? child : blocksOf(child)))
    : [];

export const contains = (outer: Range, inner: Range): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

/** Visits in source order, and skips the children of a node for which `visit` returns false. */
export function walk(root: Node, visit: (node: Node) => boolean | void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    for (let index = node.children.length; index--;) pending.push(node.children[index]!);
  }
}

export function someNode(root: Node, test: (node: Node) => boolean): boolean {
  let isFound = false;
  walk(root, (node) => !(isFound ||= test(node)));
  return isFound;
}

export function withoutParentheses(node: Node): Node {
  while (node.type === 'parenthesized_expression' && node.children[0]) node = node.children[0];
  return node;
}

/** The node with any parentheses around it. */
export function withParentheses(node: Node): Node {
  while (node.parent?.type === 'parenthesized_expression') node = node.parent;
  return node;
}

/** The node, or the one above it, that stands directly in a block or the module. */
export function statementOf(node: Node): Node {
  while (node.parent && node.parent.type !== 'block' && node.parent.type !== 'module')
    node = node.parent;
  return node;
}

/** The statement of the module that holds the node. */
export function topStatementOf(node: Node): Node {
  while (node.parent?.parent) node = node.parent;
  return node;
}

/** A call's arguments. A lone generator shares the call's parentheses. */
export function argumentsOf(call: Node): readonly Node[] {
  const list = call.child('arguments')!;
  return list.type === 'generator_expression' ? [list] : list.children;
}

/** The call that calls this expression. */
export function callOf(callee: Node): Node | undefined {
  const outer = withParentheses(callee);
  return outer.field === 'function' ? outer.parent : undefined;
}

/** The item of a `with` whose context manager this expression is. */
export function withItemOf(expression: Node): Node | undefined {
  const outer = withParentheses(expression);
  const value = outer.parent!.type === 'as_pattern' ? withParentheses(outer.parent!) : outer;
  return value.parent!.type === 'with_item' ? value.parent : undefined;
}

/** The expressions after the `@` of a function or class. */
export const decoratorsOf = (definition: Node): Node[] =>
  definition.parent?.type === 'decorated_definition'
    ? definition.parent.children.slice(0, -1).map((decorator) => decorator.children[0]!)
    : [];

export const isString = ({ type }: Node): boolean =>
  type === 'string' || type === 'concatenated_string';

export const isImport = ({ type }: Node): boolean =>
  type === 'import_statement' ||
  type === 'import_from_statement' ||
  type === 'future_import_statement';

/** The statement that is the docstring of a module or block. */
export function docstringOf(body: Node): Node | undefined {
  const [first] = body.children;
  return first?.type === 'expression_statement' && isString(first.children[0]!) ? first : undefined;
}
