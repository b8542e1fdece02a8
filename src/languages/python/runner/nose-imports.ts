// The last pass: every import of nose or spec goes, and a stand-in takes over each name still in use.
import { removeBindings } from '../imports/removal';
import { isNoseValue } from '../resolve/names';
import type { Binding } from '../syntax/scopes';
import { contains, isImport, statementOf } from '../syntax/tree';
import { noseImportsOf, usesOf, type IsExported, type Use } from './nose-uses';
import { isIgnored, type Change, type Pass } from './pass';
import { definitionOf, standInFor } from './stand-ins';
import { replace } from './text';

/** Whether the module can define the name without hiding another meaning of it, or being hidden. */
function canDefine(
  { file, workspace }: Pass,
  name: string,
  { node, local }: Use,
  imports: Binding[],
): boolean {
  const isRival = (binding: Binding): boolean =>
    !imports.includes(binding) && !binding.madeIn.parent && binding.kind === 'import';
  if (file.scopes.module.bindings.get(name)?.some(isRival)) return false;
  return local !== undefined || workspace.names.valuesAt(file, name, node).every(isNoseValue);
}

function standIn(pass: Pass, use: Use, imports: Binding[]): Change | undefined {
  const template = standInFor(use.name, pass.file.text);
  const name = use.local ?? use.name.split('.').at(-1)!;
  if (!template || !canDefine(pass, name, use, imports)) return undefined;
  // A name that only other modules use is defined after the imports.
  const { children } = pass.file.root;
  const at = isImport(statementOf(use.node))
    ? (children.find((one) => one.start > use.node.start && !isImport(one)) ?? use.node)
    : use.node;
  const change = definitionOf(pass, template, name, at);
  return change && { ...change, edits: use.local ? [] : [replace(use.node, name)] };
}

export function removeNoseImports(pass: Pass, isExported: IsExported): void {
  const { file } = pass;
  const imports = noseImportsOf(pass);
  const changes = new Map<Binding, Map<Use, Change>>();
  const stuck = new Set<string>();
  for (const binding of imports.filter(({ node }) => !isIgnored(file, statementOf(node)))) {
    const made = new Map<Use, Change>();
    changes.set(binding, made);
    for (const use of usesOf(pass, binding, isExported)) {
      const change = standIn(pass, use, imports);
      if (change) made.set(use, change);
      else {
        stuck.add(binding.name);
        pass.leave(
          use.name || binding.name,
          use.node,
          'pytest has nothing that can take its place here',
          'replace it by hand, then run this again',
        );
      }
    }
  }
  const going = [...changes.keys()].filter(({ name }) => !stuck.has(name));
  const { edits, statements } = removeBindings(file, going);
  for (const binding of going) {
    const { node, imported, module } = binding;
    const name = imported && imported !== '*' ? imported : module!;
    if (![...edits, ...statements].some((range) => contains(range, node))) {
      pass.leave(
        name,
        node,
        'the code around the import asks whether nose is installed',
        'remove that check by hand, then run this again',
      );
      continue;
    }
    pass.move(name, node, { replaced: [binding] });
    for (const change of changes.get(binding)!.values()) pass.move(name, node, change);
  }
}
