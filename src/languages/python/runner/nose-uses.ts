// What a file still takes from nose or spec.
import { isOfNose, NOSE_TOOL_NAMES, starExports } from '../dialects/names';
import { dunderAllOf } from '../resolve/dunder-all';
import { isNoseValue } from '../resolve/names';
import { candidatesAtEnd } from '../syntax/reaching';
import type { Binding } from '../syntax/scopes';
import type { Node } from '../syntax/tree';
import type { Pass } from './pass';

export interface Use {
  /** Canonical, such as `nose.tools.timed`. */
  name: string;
  /** A name, or a dotted path from a module. For a name that other modules take, the import. */
  node: Node;
  /** The name that the file binds for it. A dotted path has none. */
  local?: string;
}

/** Whether another module will still take the name from this one. */
export type IsExported = (name: string) => boolean;

const MODULE = /^(nose(\.(tools(\.(non)?trivial)?|exc|core|plugins(\.\w+)?))?|spec)$/;

export function noseImportsOf({ file, workspace }: Pass): Binding[] {
  return file.scopes.imports.filter(
    ({ module }) => isOfNose(module!) && !workspace.modules.locate(module!, file.path),
  );
}

export function usesOf(pass: Pass, binding: Binding, isExported: IsExported): Use[] {
  const { file } = pass;
  const { names } = pass.workspace;
  const locals =
    binding.name === '*'
      ? NOSE_TOOL_NAMES.filter((one) => starExports(binding.module!, one))
      : [binding.name];
  return locals.flatMap((local) => {
    const value = names.valuesOfBinding(file, binding, local).find(isNoseValue);
    if (value?.kind !== 'external') return [];
    const uses = (file.scopes.references.get(local) ?? [])
      .filter((node) => names.bindingsOf(file, node).includes(binding))
      .map((identifier): Use => {
        let [node, name] = [identifier, value.name];
        while (MODULE.test(name) && node.field === 'object') {
          node = node.parent!;
          name =
            names
              .valuesOf(file, node)
              .flatMap((one) => (one.kind === 'external' ? one.name : []))[0] ?? '';
        }
        return { name, node, local: node === identifier ? local : undefined };
      });
    const isLast = candidatesAtEnd(file.scopes.module, local)
      .filter((one) => one.isSure && one.binding.name !== '*')
      .every((one) => one.binding.node.start <= binding.node.start);
    const isTaken =
      !binding.madeIn.parent &&
      isLast &&
      (dunderAllOf(file)?.names.has(local) || isExported(local));
    return isTaken ? [...uses, { name: value.name, node: binding.node, local }] : uses;
  });
}
