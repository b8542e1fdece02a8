// Which imports and aliases nothing needs, once some of the code is gone.
import { basename } from 'node:path';
import { firstIndexWhere } from '../../../model/collections';
import type { Range } from '../../../model/places';
import {
  hasListedExports,
  isOfNose,
  noseAssertionOf,
  NOSE_TOOL_NAMES,
  starExports,
} from '../dialects/names';
import { isAlias } from '../resolve/aliases';
import { dunderAllOf } from '../resolve/dunder-all';
import { mentions } from '../resolve/import-lines';
import type { Workspace } from '../resolve/workspace';
import type { Binding } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { contains, isImport, isString, walk, type Node } from '../syntax/tree';
import { hasEffects } from './module-effects';

export interface Freeing {
  /** Identifiers that the edits delete, or nodes that hold them. */
  gone: readonly Node[];
  /** Imports of these external names go even if they were unused before. */
  sweeps?: (name: string) => boolean;
}

function coverOf(ranges: readonly Range[]): (node: Node) => boolean {
  const outermost: Range[] = [];
  for (const range of [...ranges].sort((a, b) => a.start - b.start || b.end - a.end))
    if (range.end > (outermost.at(-1)?.end ?? -1)) outermost.push(range);
  return (node) => {
    const range = outermost[firstIndexWhere(outermost, ({ end }) => end >= node.end)];
    return range !== undefined && contains(range, node);
  };
}

export class Freed {
  #codeInStrings?: string;

  constructor(
    private readonly file: SourceFile,
    private readonly workspace: Workspace,
  ) {}

  by({ gone, sweeps }: Freeing): Binding[] {
    const { file } = this;
    const { names } = this.workspace;
    const freed = new Set<Binding>();
    const deleted = [...gone];
    const touched = new Set<Binding>(
      file.scopes.imports.filter((one) => this.isSwept(one, sweeps)),
    );
    for (let next = 0, isDone = false; !isDone;) {
      for (; next < deleted.length; next++)
        walk(deleted[next]!, (node) => {
          if (node.type !== 'identifier' || node.field === 'attribute') return;
          for (const binding of this.namesakesOf(node, names.bindingsOf(file, node)))
            touched.add(binding);
        });
      const isGone = coverOf(deleted);
      for (const binding of touched) {
        if (freed.has(binding) || isGone(binding.node) || !this.canGo(binding, isGone)) continue;
        freed.add(binding);
        if (binding.value) deleted.push(binding.value);
      }
      isDone = next === deleted.length;
    }
    return [...freed].filter((binding) => !this.loadsEffects(binding, freed));
  }

  /** `import nose` and `import nose.tools` bind one name, and go together. */
  private namesakesOf(identifier: Node, bindings: Binding[]): Binding[] {
    const name = this.file.textOf(identifier);
    const all = this.file.scopes.at(identifier).ownerOf(name).bindings.get(name) ?? [];
    return all.length < 2
      ? bindings
      : [...bindings, ...all.filter(({ module }) => module && isOfNose(module))];
  }

  private isSwept(binding: Binding, sweeps: Freeing['sweeps']): boolean {
    if (!sweeps || !isOfNose(binding.module!)) return false;
    const name = binding.name === '*' ? 'eq_' : binding.name;
    const values = this.workspace.names.valuesOfBinding(this.file, binding, name);
    return values.some((value) => value.kind === 'external' && sweeps(value.name));
  }

  private canGo(binding: Binding, isGone: (node: Node) => boolean): boolean {
    const { name, module, madeIn } = binding;
    if ((module === undefined && !isAlias(binding)) || madeIn.kind === 'class') return false;
    if (name !== '*') return !this.isNeeded(binding, name, isGone);
    // What the project's own star imports bring may be collected as tests.
    if (!isOfNose(module!) || this.workspace.modules.locate(module!, this.file.path)) return false;
    return (
      hasListedExports(module!) &&
      NOSE_TOOL_NAMES.every(
        (one) => !starExports(module!, one) || !this.isNeeded(binding, one, isGone),
      )
    );
  }

  private isNeeded(binding: Binding, name: string, isGone: (node: Node) => boolean): boolean {
    const { file } = this;
    const { names, outlines } = this.workspace;
    const owner = binding.madeIn.ownerOf(name);
    const isModule = binding.module !== undefined && binding.imported === undefined;
    const reads = (node: Node): boolean =>
      isModule
        ? file.scopes.at(node).ownerOf(name).kind === 'class' ||
          file.scopes.at(node).ownerOf(name) === owner
        : names.bindingsOf(file, node).includes(binding);
    if (file.scopes.references.get(name)?.some((node) => !isGone(node) && reads(node))) return true;
    if (mentions(this.codeInStrings, name)) return true;
    if (owner.parent) return false;
    if (dunderAllOf(file)?.names.has(name)) return true;
    if (this.workspace.project) return outlines.isTakenFrom(file.path, name);
    return basename(file.path) === '__init__.py';
  }

  /** Doctests, and all strings of a file that runs code from strings or looks names up by them. */
  private get codeInStrings(): string {
    if (this.#codeInStrings !== undefined) return this.#codeInStrings;
    const { file } = this;
    const isDynamic = /(?<![.\w])(?:(?:eval|globals|locals|vars)\s*\(|exec\b)/.test(file.text);
    const strings: string[] = [];
    if (isDynamic || file.text.includes('>>>'))
      walk(file.root, (node) => {
        if (!isString(node)) return !isImport(node);
        if (isDynamic || file.textOf(node).includes('>>>')) strings.push(file.textOf(node));
        return false;
      });
    return (this.#codeInStrings = strings.join('\n'));
  }

  /** The last import of one of the project's modules stays if loading that module does something. */
  private loadsEffects(binding: Binding, freed: ReadonlySet<Binding>): boolean {
    const { file, workspace } = this;
    const { module } = binding;
    if (module === undefined || isOfNose(module)) return false;
    const [value] = workspace.names.valuesOfBinding(file, binding);
    const isSubmodule = value?.kind === 'module' && binding.imported !== undefined;
    const path = isSubmodule ? value.path : workspace.modules.locate(module, file.path);
    if (!path) return false;
    const same = file.scopes.imports.filter(
      (other) => other.module === module && other.madeIn === binding.madeIn,
    );
    if (!isSubmodule && (same[0] !== binding || same.some((other) => !freed.has(other))))
      return false;
    const earlier = file.scopes.imports.filter(
      (other) =>
        other.node.parent!.parent === file.root &&
        other.node.start < binding.node.start &&
        !freed.has(other),
    );
    return hasEffects(workspace, path, file.path, earlier);
  }
}

export const isNoseAssertion = (name: string): boolean => noseAssertionOf(name) !== undefined;
