// Questions about `def` and `class` statements.
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import type { SourceFile } from '../syntax/source-file';
import { contains, walk, type Node } from '../syntax/tree';

export const isFunction = ({ type }: Node): boolean => type === 'function_definition';
export const isClass = ({ type }: Node): boolean => type === 'class_definition';

export const isAsync = (file: SourceFile, definition: Node): boolean =>
  isFunction(definition) && file.text.startsWith('async', definition.start);

const definitions = attached<SourceFile, Node[]>();

export const definitionsIn = (file: SourceFile): Node[] =>
  cached(definitions, file, () => {
    const found: Node[] = [];
    walk(file.root, (node) => {
      if (isFunction(node) || isClass(node)) found.push(node);
      return node.type !== 'expression_statement';
    });
    return found;
  });

export const nameOf = (file: SourceFile, definition: Node): string =>
  file.textOf(definition.child('name')!);

export const bodyOf = (definition: Node): Node => definition.child('body')!;

/** The definition with its decorators. */
export const outerOf = (definition: Node): Node =>
  definition.parent?.type === 'decorated_definition' ? definition.parent : definition;

/** The function or class whose body holds the node. */
export const holderOf = (node: Node): Node | undefined =>
  node.closest('function_definition', 'class_definition');

export const parametersOf = (definition: Node): readonly Node[] =>
  definition.child('parameters')?.children ?? [];

/** Those that a caller must give, apart from a method's first. */
export function requiredParametersOf(definition: Node): Node[] {
  const holder = holderOf(definition);
  return parametersOf(definition)
    .slice(holder && isClass(holder) ? 1 : 0)
    .filter(({ type }) => type === 'identifier' || type === 'typed_parameter');
}

/** Nodes of the function's own body, outside any function, lambda or class in it. */
export function ownNodesOf(definition: Node, test: (node: Node) => boolean): Node[] {
  const found: Node[] = [];
  walk(bodyOf(definition), (node) => {
    if (test(node)) found.push(node);
    return !isFunction(node) && !isClass(node) && node.type !== 'lambda';
  });
  return found;
}

export const yieldsOf = (definition: Node): Node[] =>
  ownNodesOf(definition, ({ type }) => type === 'yield');

/** Where the file reads the name that this definition binds. */
export function referencesTo(file: SourceFile, definition: Node): Node[] {
  const { scopes } = file;
  const name = nameOf(file, definition);
  const owner = scopes.at(definition).ownerOf(name);
  return (scopes.references.get(name) ?? []).filter(
    (node) => scopes.at(node).ownerOf(name) === owner,
  );
}

/** Whether any code in the range reads or binds the name. */
export function usesName(file: SourceFile, name: string, within: Node = file.root): boolean {
  const { references, module } = file.scopes;
  return (
    Boolean(references.get(name)?.some((node) => contains(within, node))) ||
    Boolean((within.parent ? file.scopes.madeBy(within) : module)?.bindings.has(name))
  );
}

/** The name, with a number after it if it is taken. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let candidate = name;
  for (let number = 2; isTaken(candidate); number++) candidate = `${name}_${number}`;
  return candidate;
}
