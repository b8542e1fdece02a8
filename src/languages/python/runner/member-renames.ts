// Renames methods together with the calls to them, or finds that it cannot be done safely.
import type { SourceFile } from '../syntax/source-file';
import { bindingsOf } from '../syntax/reaching';
import { argumentsOf, callOf, statementOf, type Node } from '../syntax/tree';
import type { PyClass } from './classes';
import { holderOf, isClass, parametersOf, referencesTo } from './definitions';
import type { Family, Hierarchy, PlacedStep } from './hierarchy';
import { removeStatement, replace } from './text';

export interface Renaming {
  /** All of them become `to`. */
  names: readonly string[];
  to: string;
  /** The classes whose definitions are renamed. */
  owners: readonly PyClass[];
}

/** Where the look-up of an attribute starts: in the class, in any subclass, or after the class. */
interface Receiver {
  start: PyClass;
  through: 'class' | 'self' | 'super';
}

function receiverOf(hierarchy: Hierarchy, file: SourceFile, node: Node): Receiver | undefined {
  const { classes } = hierarchy.selection;
  const named = classes.named(file, node);
  if (named) return { start: named, through: 'class' };
  if (node.type === 'attribute' && file.textOf(node.children[1]!) === '__class__')
    return receiverOf(hierarchy, file, node.children[0]!);
  if (node.type === 'call') {
    const callee = node.child('function')!;
    const [first] = argumentsOf(node);
    if (file.textOf(callee) === 'type' && first) return receiverOf(hierarchy, file, first);
    if (file.textOf(callee) !== 'super') {
      const start = classes.named(file, callee);
      return start && { start, through: 'class' };
    }
    const around = node.closest('class_definition');
    const start = (first && classes.named(file, first)) ?? (around && classes.of(file, around));
    return start && { start, through: 'super' };
  }
  const [binding] = node.type === 'identifier' ? bindingsOf(file, node) : [];
  if (binding?.value?.type === 'call' && binding.value.child('function')!.type === 'identifier') {
    const start = classes.named(file, binding.value.child('function')!);
    return start && { start, through: 'class' };
  }
  if (binding?.kind !== 'parameter') return undefined;
  const method = binding.madeIn.node;
  const holder = holderOf(method);
  if (!holder || !isClass(holder) || parametersOf(method)[0] !== binding.node) return undefined;
  return { start: classes.of(file, holder), through: 'self' };
}

/** Whether an attribute of something unknown may be the method all the same. */
const mayBeMethod = (receiver: string, name: string): boolean =>
  /^(self|cls|klass|base|test\w*|inst(ance)?)$/.test(receiver) || /^(setUp|tearDown)/.test(name);

/** Nothing when a use cannot be followed, is out of reach, or would find another method afterwards. */
export function renameMembers(
  hierarchy: Hierarchy,
  family: Family,
  { names, to, owners }: Renaming,
): PlacedStep[] | undefined {
  const steps: PlacedStep[] = [];
  const oldNames = names.filter((name) => name !== to);
  const homes = new Set(family.map(({ file }) => file));
  const rename = (file: SourceFile, at: Node): number =>
    steps.push({ file, name: file.textOf(at), at, edits: [replace(at, to)] });

  for (const owner of owners) {
    const bindings = [...new Set([...names, to])].flatMap((name) => owner.members.get(name) ?? []);
    if (new Set(bindings.map(({ name }) => name)).size > 1) return undefined;
    for (const { kind, node, name } of bindings) {
      if (name === to) continue;
      const isOurs =
        hierarchy.canEdit(owner.file, node) && !hierarchy.suite.isShipped(owner.file.path);
      if (kind !== 'function' || !isOurs) return undefined;
      for (const at of [node.child('name')!, ...referencesTo(owner.file, node)])
        rename(owner.file, at);
    }
  }

  for (const file of hierarchy.files)
    for (const name of oldNames) {
      const lookedUp = new RegExp(`attr\\([^,\\n]*,\\s*['"]${name}['"]`);
      if (homes.has(file) && lookedUp.test(file.text)) return undefined;
      for (const use of file.scopes.attributes.get(name) ?? []) {
        const [object, attribute] = use.children as [Node, Node];
        const receiver = receiverOf(hierarchy, file, object);
        if (!receiver && homes.has(file) && mayBeMethod(file.textOf(object), name)) {
          if (!hierarchy.suite.workspace.names.externalName(file, object)) return undefined;
        }
        if (!receiver || !family.includes(receiver.start)) continue;
        const { start, through } = receiver;
        const after = through === 'super' ? start : undefined;
        const heirs =
          through === 'class' ? [start] : family.filter(({ order }) => order.includes(start));
        const found = heirs.flatMap((heir) => {
          let owner = heir.find([name], after)?.owner;
          // A nested class of a Spec falls back on the classes around it.
          for (let { outer } = heir; !owner && !after && outer; { outer } = outer)
            owner = outer.find([name])?.owner;
          return owner ? { owner, merged: heir.find(names, after)?.owner ?? owner } : [];
        });
        if (!found.some(({ owner }) => owners.includes(owner))) {
          const call = callOf(use);
          const reachesObject = name === '__init__' && !found.length && call;
          if (reachesObject && owners.includes(start))
            steps.push({
              file,
              name,
              at: attribute,
              edits: [removeStatement(file, statementOf(call))],
            });
          continue;
        }
        const keeps = found.every(
          ({ owner, merged }) => owners.includes(owner) && merged === owner,
        );
        if (!keeps || !hierarchy.canEdit(file, use)) return undefined;
        rename(file, attribute);
      }
    }
  return steps;
}
