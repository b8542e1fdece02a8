// Which imports and aliases lose their last use when some calls are converted.
import type * as t from '@babel/types';
import { bindingOf, type Binding } from '../syntax/bindings';
import { isNamed, parentOf, rootOf, unwrap, type Call } from '../syntax/nodes';
import { patternNames } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { moduleBehind } from './placement';

/** The variable that a callee such as `ok_` or `(0, tools.ok_)` starts from. */
export function calleeRoot({ callee }: Call): t.Node {
  const node = unwrap(callee);
  return rootOf(node.type === 'SequenceExpression' ? node.expressions.at(-1)! : node);
}

function isRemovable(file: SourceFile, binding: Binding): boolean {
  const { declaration, id } = binding;
  if (binding.kind === 'import') return !(declaration as t.TSImportEqualsDeclaration).isExport;
  if (declaration.type !== 'VariableDeclarator' || !declaration.init || !binding.isConstant)
    return false;
  const holder = parentOf(parentOf(declaration)!)!;
  if (!/^(Program|BlockStatement|TSModuleBlock)$/.test(holder.type)) return false;
  // Other scripts on the page may use it.
  if (holder.type === 'Program' && file.isClassicScript && !file.isTypeScript) return false;
  for (let part = parentOf(id)!; part !== declaration; part = parentOf(part)!) {
    const hasRest = part.type === 'ObjectPattern' && part.properties.at(-1)?.type === 'RestElement';
    if (hasRest || (part.type !== 'ObjectPattern' && part.type !== 'ObjectProperty')) return false;
  }
  const root = rootOf(declaration.init);
  return (
    moduleBehind(declaration.init) !== undefined ||
    root.type === 'Identifier' ||
    root.type === 'ThisExpression'
  );
}

export interface Freed {
  /** Imports and aliases to remove. */
  removable: Set<Binding>;
  /** Definitions that stay although nothing uses them any more. */
  unused: Binding[];
}

export function freedBy(
  file: SourceFile,
  calls: readonly Call[],
  stillUsed: ReadonlySet<string>,
): Freed {
  const lostUses = new Map<Binding, number>();
  const freed: Freed = { removable: new Set(), unused: [] };
  const lose = (reference: t.Node): void => {
    const binding = bindingOf(reference);
    if (!binding || stillUsed.has(binding.name)) return;
    lostUses.set(binding, (lostUses.get(binding) ?? 0) + 1);
    if (lostUses.get(binding) !== binding.references.length) return;
    const { declaration } = binding;
    if (!isRemovable(file, binding)) {
      const statement =
        declaration.type === 'VariableDeclarator' ? parentOf(declaration)! : declaration;
      if (binding.kind !== 'parameter' && !parentOf(statement)!.type.startsWith('Export'))
        freed.unused.push(binding);
      return;
    }
    freed.removable.add(binding);
    if (declaration.type !== 'VariableDeclarator') return;
    const isGone = patternNames(declaration.id).every((id) => freed.removable.has(bindingOf(id)!));
    const source = rootOf(declaration.init!);
    if (isGone && !isNamed(source, 'require')) lose(source);
  };
  for (const call of calls) lose(calleeRoot(call));
  return freed;
}
