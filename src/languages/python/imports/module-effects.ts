import { isKnownPackage, isOfNose } from '../dialects/names';
import type { Workspace } from '../resolve/workspace';
import { contains, someNode, type Node } from '../syntax/tree';

const isInFunction = (node: Node): boolean => {
  const body = node.closest('function_definition', 'lambda')?.child('body');
  return body !== undefined && contains(body, node);
};

const acts = (node: Node): boolean =>
  /^(call|decorator|(raise|print|exec|delete)_statement)$/.test(node.type) ||
  (node.field === 'left' &&
    /assignment$/.test(node.parent!.type) &&
    /^(attribute|subscript)$/.test(node.type));

/** Whether loading one of the project's modules may do more than define names. */
export function hasEffects({ modules }: Workspace, path: string): boolean {
  const file = modules.fileAt(path);
  if (!file) return path.endsWith('.py');
  return (
    someNode(file.root, (node) => acts(node) && !isInFunction(node)) ||
    file.scopes.imports.some(
      ({ module, madeIn }) => !madeIn.parent && !isKnownPackage(module!) && !isOfNose(module!),
    )
  );
}
