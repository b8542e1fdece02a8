// The way into this stage: what a file's calls can be given, and what converting some of them changes.
import type { Edit, Part } from '../../../model/edits';
import { Refusal } from '../../../model/reasons';
import { lookup, type Binding } from '../syntax/bindings';
import { contains, type Call } from '../syntax/nodes';
import { AssertBindings } from './assert-binding';
import { SPARE_NAMES } from './assert-source';
import { boundaryOf } from './elsewhere';
import type { ImportFacts } from './facts';
import { Freeing, type Freed } from './freed';
import { Header } from './header';
import { Importer } from './importer';
import { Libraries } from './libraries';
import { isNew, rootName, withRequired, type Supply } from './names';
import { Supplies, type Predicates } from './predicates';
import { settingOf, type Given, type Setting, type Site } from './setting';

/** A call, what it is rewritten to, and what that needs. */
export interface Needs {
  call: Call;
  parts: Part[];
  assert: Supply;
  supplies: Supply[];
}

export interface Surroundings<Conversion> {
  /** Those to write. A call inside a helper that is removed is not among them. */
  conversions: Conversion[];
  edits: Edit[];
  /** What the calls use as `assert`. */
  asserts: Supply[];
  /** The names of the other functions that are added. */
  predicates: string[];
  freed: Freed;
  droppedComments: number;
  facts(): ImportFacts;
}

const suppliesOf = (conversions: readonly Needs[]): Supply[] =>
  withRequired([
    ...conversions.map(({ assert }) => assert),
    ...conversions.flatMap(({ supplies }) => supplies),
  ]);

export class FileImports {
  readonly setting: Setting;
  readonly asserts: AssertBindings;
  private readonly importer: Importer;
  private readonly supplies: Supplies;
  private readonly freeing: Freeing;
  #finallyRemovable?: Set<Binding>;

  constructor(given: Given) {
    const setting = (this.setting = settingOf(given));
    this.importer = new Importer(setting);
    const libraries = new Libraries(setting, this.importer);
    this.asserts = new AssertBindings(setting, this.importer, libraries);
    this.supplies = new Supplies(setting, this.importer, libraries);
    this.freeing = new Freeing(setting);
  }

  predicatesAt(site: Site): Predicates {
    return this.supplies.at(site);
  }

  /** Why the call could not see what it needs, where it runs. */
  refusalOf({ call, assert, supplies }: Needs): Refusal | undefined {
    const boundary = boundaryOf(this.setting.file, call);
    if (!boundary) return undefined;
    const isSeen = (supply: Supply): boolean => {
      const binding = lookup(rootName(supply), call);
      return !isNew(supply) && (!binding || contains(boundary.node, binding.id));
    };
    return [assert, ...supplies].every(isSeen)
      ? undefined
      : new Refusal('runs-elsewhere', { detail: boundary.by });
  }

  /** `chosen` are some of `all`, in source order. */
  around<Conversion extends Needs>(
    chosen: readonly Conversion[],
    all: readonly Conversion[],
  ): Surroundings<Conversion> {
    const settled = this.settle(chosen);
    const { freed } = settled;
    this.#finallyRemovable ??= (
      chosen.length === all.length ? freed : this.settle(all).freed
    ).removable;
    const conversions = this.withPlainName(settled.conversions, all, freed);
    const asserts = new Set(conversions.map(({ assert }) => assert));
    const supplies = suppliesOf(conversions);
    const change = { asserts, supplies, freed, finallyRemovable: this.#finallyRemovable };
    const header = new Header(this.setting, this.importer, change);
    const edits = header.edits();
    const { cuts, released } = header;
    const droppedComments = cuts.dropped.size;
    const { file, workspace } = this.setting;
    const facts = (): ImportFacts => ({
      released: released.flatMap((module) => workspace.host.resolve(module, file.path) ?? []),
      exported: supplies.flatMap(({ needsExport }) => needsExport ?? []),
    });
    const predicates = supplies
      .filter((one) => one.declaration !== undefined && !asserts.has(one))
      .map(({ name }) => name);
    return { conversions, edits, asserts: [...asserts], predicates, freed, droppedComments, facts };
  }

  /** A helper that goes takes the calls in it along, which may then need less, and so free more. */
  private settle<Conversion extends Needs>(
    chosen: readonly Conversion[],
  ): { conversions: Conversion[]; freed: Freed } {
    const calls = chosen.map(({ call }) => call);
    for (let conversions = [...chosen]; ;) {
      const used = new Set<Binding | undefined>();
      for (const { call, assert, supplies } of conversions)
        for (const supply of supplies.length ? withRequired([assert, ...supplies]) : [assert])
          if (!isNew(supply)) used.add(lookup(rootName(supply), call));
      const freed = this.freeing.by(calls, used);
      const dead = [...freed.dead.values()].flat();
      const alive = conversions.filter(({ call }) => !dead.some((node) => contains(node, call)));
      if (alive.length === conversions.length) return { conversions, freed };
      conversions = alive;
    }
  }

  /** A new `assert` that had to take a spare name gets the plain one, if its holder goes or is not needed. */
  private withPlainName<Conversion extends Needs>(
    conversions: Conversion[],
    all: readonly Needs[],
    { removable, dead }: Freed,
  ): Conversion[] {
    const spare = conversions.find(
      ({ assert }) => isNew(assert) && SPARE_NAMES.includes(assert.name),
    )?.assert;
    if (!spare || suppliesOf(all).some(({ name }) => name === 'assert')) return conversions;
    const renamed = (text: string): string =>
      text.replace(new RegExp(`(?<![\\w$.])${spare.name}(?![\\w$])`), 'assert');
    const declaration = spare.declaration && renamed(spare.declaration);
    const gone = new Set([...removable, ...dead.keys()]);
    if (!this.setting.names.isFree('assert', declaration, gone)) return conversions;
    const assert = { ...spare, name: 'assert', declaration };
    return conversions.map((conversion) => {
      if (conversion.assert !== spare) return conversion;
      const parts = conversion.parts.map((part) =>
        typeof part === 'string' ? renamed(part) : part,
      );
      return { ...conversion, assert, parts };
    });
  }
}
