// How a file uses each variable or property path, which is what TypeScript narrows.
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import { isReference, lookup } from '../syntax/bindings';
import { isMember, keyName, parentOf, rootOf, type Member } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';

function keyOf(node: Member): string | undefined {
  const { property } = node;
  return (
    keyName(node) ??
    (property.type === 'NumericLiteral'
      ? `${property.value}`
      : property.type === 'Identifier'
        ? `[${property.name}]`
        : undefined)
  );
}

/** Whether the node is of a kind that TypeScript can narrow at all. */
export const isNarrowable = (node: t.Node): boolean =>
  node.type === 'Identifier' ||
  node.type === 'ThisExpression' ||
  node.type === 'TSNonNullExpression' ||
  isMember(node);

/** `a.b[0]` as text. A `!` is no obstacle to narrowing, but a cast is. */
function pathOf(node: t.Node): string | undefined {
  if (node.type === 'TSNonNullExpression') return pathOf(node.expression);
  if (node.type === 'ThisExpression') return 'this';
  if (node.type === 'Identifier') return `${node.name}@${lookup(node.name, node)?.id.start}`;
  if (!isMember(node)) return undefined;
  const [object, key] = [pathOf(node.object), keyOf(node)];
  return object && key && `${object}.${key}`;
}

export class References {
  private readonly byNode = new Map<t.Node, readonly t.Node[] | undefined>();
  private readonly byRoot = new Map<string, Map<string, t.Node[]>>();

  constructor(private readonly file: SourceFile) {}

  /** Every place, in source order, that names the same thing. The list's identity stands for that thing. */
  usesOf(reference: t.Node): readonly t.Node[] | undefined {
    return cached(this.byNode, reference, () => this.find(reference));
  }

  private find(reference: t.Node): readonly t.Node[] | undefined {
    const path = pathOf(reference);
    if (path === undefined) return undefined;
    const root = rootOf(reference);
    const name = root.type === 'Identifier' ? root.name : 'this';
    const byPath = cached(this.byRoot, name, () => this.index(name));
    return cached(byPath, path, (): t.Node[] => []);
  }

  private index(name: string): Map<string, t.Node[]> {
    const uses = new Map<string, t.Node[]>();
    for (const root of (this.file.names.get(name) ?? [])
      .filter(isReference)
      .sort((a, b) => a.start! - b.start!)) {
      let node = root;
      for (let path = pathOf(root); path !== undefined;) {
        while (parentOf(node)!.type === 'TSNonNullExpression') node = parentOf(node)!;
        cached(uses, path, (): t.Node[] => []).push(node);
        const parent = parentOf(node);
        if (!isMember(parent) || parent.object !== node) break;
        const key = keyOf(parent);
        path = key && `${path}.${key}`;
        node = parent;
      }
    }
    return uses;
  }
}
