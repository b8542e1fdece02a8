// From a name or a dotted path to what it stands for, across the project's modules.
import { canonical, isBuiltin, isOfNose, starExports } from '../dialects/names';
import { candidatesAt, candidatesAtEnd, type Candidate } from '../syntax/reaching';
import type { Binding } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { contains, withoutParentheses, type Node } from '../syntax/tree';
import { dunderAllOf } from './dunder-all';
import { submodule } from './import-lines';
import type { Modules } from './modules';
import type { Outlines } from './outlines';

export type Value =
  /** Outside the project, by its canonical dotted name. Built-ins are under `builtins`. */
  | { kind: 'external'; name: string }
  | { kind: 'module'; path: string }
  | { kind: 'defined'; file: SourceFile; binding: Binding }
  /** `module` could not be read, and may or may not bind the name. */
  | { kind: 'unknown'; module?: string };

interface Lookup {
  values: Value[];
  /** The bindings that give the values. */
  bindings: Binding[];
  isSure: boolean;
}

const UNKNOWN: Value = { kind: 'unknown' };
const NOTHING: Lookup = { values: [], bindings: [], isSure: false };
/** Longer chains of aliases and re-exports are not followed. */
const MAX_DEPTH = 100;

const external = (name: string): Value => ({ kind: 'external', name: canonical(name) });

const identityOf = (value: Value): unknown =>
  value.kind === 'defined' ? value.binding : JSON.stringify(value);

const distinct = (values: Value[]): Value[] =>
  values.length < 2 ? values : [...new Map(values.map((one) => [identityOf(one), one])).values()];

const isEvident = (value: Value): boolean => value.kind !== 'unknown' || !value.module;

export const isNoseValue = (value: Value): boolean =>
  value.kind === 'external' && isOfNose(value.name);

export class Names {
  private readonly ofModule = new Map<string, Lookup>();
  private readonly open = new Set<unknown>();

  constructor(
    private readonly modules: Modules,
    private readonly outlines: Outlines,
  ) {}

  /** Everything that the expression may be. Never empty. */
  valuesOf(file: SourceFile, expression: Node): Value[] {
    const node = withoutParentheses(expression);
    if (node.type === 'attribute') {
      const name = file.textOf(node.children[1]!);
      const owners = this.valuesOf(file, node.children[0]!);
      return distinct(owners.flatMap((owner) => this.memberOf(owner, name)));
    }
    if (node.type !== 'identifier') return [UNKNOWN];
    const { values } = this.lookUp(file, node);
    return withBuiltin(file.textOf(node), values);
  }

  /** What the expression is, where there is only one answer. */
  valueOf(file: SourceFile, expression: Node): Value | undefined {
    const [value, other] = this.valuesOf(file, expression);
    return other ? undefined : value;
  }

  externalName(file: SourceFile, expression: Node): string | undefined {
    const value = this.valueOf(file, expression);
    return value?.kind === 'external' ? value.name : undefined;
  }

  /** What a name would be if it were written at this place. Empty when it is free. */
  valuesAt(file: SourceFile, name: string, at: Node): Value[] {
    return this.through(file, name, candidatesAt(file, name, at)).values.filter(isEvident);
  }

  /** The same, for a function of the module that runs once the module has. */
  valuesAtEnd(file: SourceFile, name: string): Value[] {
    const candidates = candidatesAtEnd(file.scopes.module, name);
    return this.through(file, name, candidates).values.filter(isEvident);
  }

  /** The bindings of its file that an identifier may read, star imports included. */
  bindingsOf(file: SourceFile, identifier: Node): Binding[] {
    return this.lookUp(file, identifier).bindings;
  }

  basesOf(file: SourceFile, definition: Node): Value[] {
    return (definition.child('superclasses')?.children ?? [])
      .filter((base) => base.type !== 'keyword_argument')
      .flatMap((base) => this.valuesOf(file, base));
  }

  /** What a binding gives its name. A star import needs to be told the name. */
  valuesOfBinding(file: SourceFile, binding: Binding, name = binding.name): Value[] {
    return this.through(file, name, [{ binding, isSure: true }]).values;
  }

  private lookUp(file: SourceFile, identifier: Node): Lookup {
    const lookups = file.cacheOf<Lookup>(this);
    const known = lookups.get(identifier);
    if (known) return known;
    const name = file.textOf(identifier);
    const lookup = this.through(file, name, candidatesAt(file, name, identifier));
    if (!this.open.size) lookups.set(identifier, lookup);
    return lookup;
  }

  private through(file: SourceFile, name: string, candidates: Candidate[]): Lookup {
    let found: { binding: Binding; values: Value[] }[] = [];
    let isSure = false;
    for (const candidate of candidates) {
      const { binding } = candidate;
      const given =
        binding.name === '*'
          ? this.fromStar(file, binding.module!, name)
          : { values: this.fromBinding(file, binding), isSure: true };
      if (!given.values.length) continue;
      // The suite runs with nose, so what stands in for a failed import of it is never used.
      if (given.values.every(isNoseValue))
        found = found.filter((other) => !isFallbackFor(file, binding, other.binding));
      // A star that cannot be read is not suspected of binding an imported module's name to something else.
      if (binding.module !== undefined && binding.imported === undefined)
        found = found.filter((other) => other.values.some(isEvident));
      found.push({ binding, values: given.values });
      if ((isSure = candidate.isSure && given.isSure)) break;
    }
    const values = distinct(found.flatMap((one) => one.values));
    return { values, bindings: found.map(({ binding }) => binding), isSure };
  }

  private fromBinding(file: SourceFile, binding: Binding): Value[] {
    const { module, imported, value, node } = binding;
    const defined: Value = { kind: 'defined', file, binding };
    if (module === undefined) {
      if (!value || !/^(identifier|attribute)$/.test(withoutParentheses(value).type))
        return [defined];
      const values = this.guarded(binding, [UNKNOWN], () => this.valuesOf(file, value));
      return values.map((one) => (one.kind === 'unknown' ? defined : one));
    }
    if (imported === undefined)
      return [this.moduleValue(file, node.child('alias') ? module : binding.name)];
    const owner = this.moduleValue(file, module);
    const inner =
      owner.kind !== 'module' && this.modules.locate(submodule(module, imported), file.path);
    return inner ? [{ kind: 'module', path: inner }] : this.memberOf(owner, imported);
  }

  private moduleValue(file: SourceFile, module: string): Value {
    const path = this.modules.locate(module, file.path);
    if (path) return { kind: 'module', path };
    return module.startsWith('.') ? UNKNOWN : external(module);
  }

  private memberOf(owner: Value, name: string): Value[] {
    if (owner.kind === 'external') return [external(`${owner.name}.${name}`)];
    if (owner.kind !== 'module') return [UNKNOWN];
    const inner = this.modules.inside(owner.path, name);
    const { values } = this.inModule(owner.path, name);
    if (values.some(({ kind }) => kind !== 'unknown')) return values;
    return [inner ? { kind: 'module', path: inner } : UNKNOWN];
  }

  private fromStar(from: SourceFile, module: string, name: string): Omit<Lookup, 'bindings'> {
    const path = this.modules.locate(module, from.path);
    const doubt = { values: [{ kind: 'unknown', module } as const], isSure: false };
    if (!path) {
      const isExported = starExports(module, name);
      if (isExported) return { values: [external(`${module}.${name}`)], isSure: true };
      return isExported === false ? NOTHING : doubt;
    }
    if (!this.outlines.mayBind(path, name)) return NOTHING;
    const file = this.modules.fileAt(path);
    if (!file) return doubt;
    const listed = dunderAllOf(file);
    const isListed = listed ? listed.names.has(name) : !name.startsWith('_');
    if (!isListed && listed?.isComplete !== false) return NOTHING;
    const { values, isSure } = this.inModule(path, name);
    return { values, isSure: isSure && isListed };
  }

  private inModule(path: string, name: string): Lookup {
    const key = `${name}\0${path}`;
    const known = this.ofModule.get(key);
    if (known) return known;
    const file = this.outlines.mayBind(path, name) && this.modules.fileAt(path);
    if (!file) return NOTHING;
    const lookup = this.guarded(key, NOTHING, () =>
      this.through(file, name, candidatesAtEnd(file.scopes.module, name)),
    );
    // Inside a cycle of imports, the answer depends on where the cycle was entered.
    if (!this.open.size || lookup.isSure) this.ofModule.set(key, lookup);
    return lookup;
  }

  private guarded<Result>(key: unknown, inCycle: Result, find: () => Result): Result {
    if (this.open.has(key) || this.open.size > MAX_DEPTH) return inCycle;
    this.open.add(key);
    try {
      return find();
    } finally {
      this.open.delete(key);
    }
  }
}

/** A module that cannot be read is not suspected of hiding a built-in. */
function withBuiltin(name: string, values: Value[]): Value[] {
  if (isBuiltin(name) && values.every((value) => value.kind === 'unknown' && value.module))
    return [external(`builtins.${name}`)];
  return values.length ? values : [UNKNOWN];
}

function isFallbackFor(file: SourceFile, tried: Binding, other: Binding): boolean {
  const attempt = tried.node.closest('block')?.parent;
  if (attempt?.type !== 'try_statement') return false;
  const body = attempt.child('body')!;
  return (
    attempt.children.some((part) => part.type === 'except_clause' && contains(part, other.node)) &&
    // Another import could fail, and have the handler run after all.
    file.scopes.imports.every(
      ({ node, module }) => node === tried.node || !contains(body, node) || isOfNose(module!),
    )
  );
}
