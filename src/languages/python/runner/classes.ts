// Classes with their ancestors, across the project's modules.
import { cached } from '../../../model/collections';
import type { Names, Value } from '../resolve/names';
import type { Binding } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { argumentsOf, type Node } from '../syntax/tree';
import { definitionsIn, holderOf, isClass, nameOf } from './definitions';

export const SPEC = 'spec.Spec';
const PLAIN_BASE = /^(builtins\.object|abc\.\w+|typing\.\w+|spec\.Spec)$/;

export interface Member {
  owner: PyClass;
  binding: Binding;
}

export class PyClass {
  readonly name: string;
  /** This class and those of its ancestors that the project defines, in Python's order of look-up. */
  order: PyClass[] = [this];
  /** Its own bases that the project does not define. */
  readonly foreignBases: string[] = [];
  outer?: PyClass;

  constructor(
    readonly file: SourceFile,
    readonly node: Node,
  ) {
    this.name = nameOf(file, node);
  }

  get members(): ReadonlyMap<string, Binding[]> {
    return this.file.scopes.madeBy(this.node)!.bindings;
  }

  own(name: string): Binding | undefined {
    return this.members.get(name)?.at(-1);
  }

  /** The first class to define one of the names. With `after`, as `super()` looks from there. */
  find(names: readonly string[], after?: PyClass): Member | undefined {
    for (const owner of this.order.slice(after ? this.order.indexOf(after) + 1 : 0)) {
      const binding = names.map((name) => owner.own(name)).find(Boolean);
      if (binding) return { owner, binding };
    }
    return undefined;
  }

  /** What an instance has, by name. */
  get visible(): Member[] {
    const names = new Set(this.order.flatMap(({ members }) => [...members.keys()]));
    return [...names].map((name) => this.find([name])!);
  }

  private get foreignAncestors(): string[] {
    return this.order.flatMap(({ foreignBases }) => foreignBases);
  }

  get isSpec(): boolean {
    return this.foreignAncestors.includes(SPEC);
  }

  get isInSpec(): boolean {
    return this.isSpec || Boolean(this.outer?.isInSpec);
  }

  /** A library's subclass is known by its name, or by the assertions that are called on it. */
  get isTestCase(): boolean {
    if (this.foreignAncestors.some((name) => /TestCase\w*$/.test(name))) return true;
    const asserts = ({ file, node }: PyClass): boolean =>
      /\bself\.(assert[A-Z_]|failUnless|failIf)/.test(file.textOf(node));
    return this.unknownBase !== undefined && this.order.some(asserts);
  }

  get unknownBase(): string | undefined {
    return this.foreignAncestors.find((name) => !PLAIN_BASE.test(name));
  }
}

/** C3. An order that Python would refuse falls back on the order of writing. */
function linearize(lists: PyClass[][]): PyClass[] {
  const order: PyClass[] = [];
  while ((lists = lists.filter((list) => list.length)).length) {
    const heads = lists.map((list) => list[0]!);
    const next = heads.find((head) => lists.every((list) => list.indexOf(head) < 1)) ?? heads[0]!;
    order.push(next);
    lists = lists.map((list) => list.filter((one) => one !== next));
  }
  return order;
}

export class Classes {
  private readonly known = new Map<Node, PyClass>();

  /** `edited` stands in for the file of its path, whose text on disk is another. */
  constructor(
    private readonly names: Names,
    private readonly edited?: SourceFile,
  ) {}

  in(file: SourceFile): PyClass[] {
    return definitionsIn(file)
      .filter(isClass)
      .map((node) => this.of(file, node));
  }

  of(file: SourceFile, node: Node): PyClass {
    const known = this.known.get(node);
    if (known) return known;
    const made = cached(this.known, node, () => new PyClass(file, node));
    const holder = holderOf(node);
    if (holder && isClass(holder)) made.outer = this.of(file, holder);
    const bases = basesOf(file, node).flatMap((base) => {
      const values = this.names.valuesOf(file, base);
      const classes = values.flatMap((value) => this.ofValue(value) ?? []);
      const libraries = values.flatMap((value) => (value.kind === 'external' ? value.name : []));
      const isUnknown = !classes.length && !libraries.length;
      made.foreignBases.push(...(isUnknown ? [file.textOf(base)] : libraries));
      return classes.filter((one) => !one.order.includes(made));
    });
    made.order = [made, ...linearize([...bases.map(({ order }) => order), bases])];
    return made;
  }

  ofValue(value: Value | undefined): PyClass | undefined {
    if (value?.kind !== 'defined' || value.binding.kind !== 'class') return undefined;
    const { file, binding } = value;
    const { edited } = this;
    if (file === edited || file.path !== edited?.path) return this.of(file, binding.node);
    const current = edited.scopes.module.bindings.get(binding.name)?.at(-1);
    return current?.kind === 'class' ? this.of(edited, current.node) : undefined;
  }

  /** The class that the expression names. */
  named(file: SourceFile, expression: Node): PyClass | undefined {
    return this.names
      .valuesOf(file, expression)
      .map((value) => this.ofValue(value))
      .find(Boolean);
  }
}

export const basesOf = (file: SourceFile, definition: Node): Node[] =>
  (definition.child('superclasses')?.children ?? []).flatMap((base) => {
    if (base.type === 'keyword_argument') return [];
    const isWrapped =
      base.type === 'call' && file.textOf(base.child('function')!).endsWith('with_metaclass');
    return isWrapped ? argumentsOf(base).slice(1) : [base];
  });
