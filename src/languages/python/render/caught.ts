// The variable of `with assert_raises(E) as caught`, whose `exception` pytest calls `value`.
import type { Rewrite } from '../../../model/edits';
import { Refusal } from '../../../model/reasons';
import { bindingsOf } from '../syntax/reaching';
import type { SourceFile } from '../syntax/source-file';
import { contains, type Node } from '../syntax/tree';

const byHand = (detail: string): Refusal =>
  new Refusal('result-used', { detail, nextStep: 'convert it by hand' });

export function renameCaught(
  file: SourceFile,
  target: Node,
  manager: 'raises' | 'warns',
): Rewrite[] | Refusal {
  const name = file.textOf(target);
  if (!/^[\p{ID_Continue}]+$/u.test(name)) return byHand(`it is stored in ${name}`);
  const rewrites: Rewrite[] = [];
  const owner = file.scopes.at(target).ownerOf(name).node;
  for (const reference of file.scopes.references.get(name) ?? []) {
    if (!contains(owner, reference)) continue;
    const bindings = bindingsOf(file, reference);
    if (!bindings.some(({ node }) => contains(target, node))) continue;
    const { parent } = reference;
    if (parent!.type === 'delete_statement') continue;
    const attribute = parent!.type === 'attribute' ? parent!.children[1] : undefined;
    if (!attribute) return byHand(`${name} is passed on`);
    if (manager === 'warns' || file.textOf(attribute) !== 'exception')
      return byHand(`pytest has nothing like ${file.textOf(parent!)}`);
    if (bindings.length > 1) return byHand(`${name} may also come from elsewhere`);
    rewrites.push({ start: attribute.start, end: attribute.end, parts: ['value'] });
  }
  return rewrites;
}
