// The state of one evaluation, and the values that exist only inside it.
import type * as t from '@babel/types';
import type { EqualityMode } from '../../../model/options';
import { Unreadable } from '../meaning/condition';
import type { Meaning } from '../meaning/meaning';
import type { Binding } from '../syntax/bindings';
import type { SourceFile } from '../syntax/source-file';
import type { Definition, Surroundings } from './definition';
import { explore, type Leaf, type Path } from './path';
import type { Term } from './terms';

interface Container {
  /** The depth of the path that made it. A deeper one runs many times, and may not change it. */
  depth: number;
  /** Set once code that was not read may have changed it. */
  isLost?: boolean;
}

export interface List extends Container {
  type: 'list';
  items: Held[];
  /** Set for the `arguments` object. */
  argumentsOf?: Frame;
}

export interface Fields extends Container {
  type: 'fields';
  entries: Map<string, Held>;
}

export interface Closure extends Definition {
  type: 'closure';
  frame?: Frame;
}

/** Something outside the helper, which `node` names. */
export interface Outer {
  type: 'outer';
  file: SourceFile;
  node: t.Node;
  /** The variable that it is reached from, and the properties on the way. */
  root?: t.Identifier;
  keys: string[];
}

/** What a variable can hold. */
export type Held = Term | List | Fields | Closure | Outer;

export const isTerm = (held: Held): held is Term => 'text' in held;

export interface Frame {
  file: SourceFile;
  /** Nothing for code outside any call: a constant's value, or a table's form. */
  node?: t.Function;
  parent?: Frame;
  values: Map<Binding, Held>;
  args: Held[];
  depth: number;
  isResultUsed: boolean;
  /** Where the parameters stand that have been assigned. */
  changed?: Set<number>;
  /** In a form from a table, what its holes stand for. */
  given?(name: string): Term | undefined;
}

export type Completion =
  { type: 'normal' | 'break' | 'continue' } | { type: 'return'; value: Held };
export const NORMAL: Completion = { type: 'normal' };

/** The code being read throws, or ends the process. */
export class Thrown {
  constructor(
    readonly value: Held,
    readonly isExit = false,
  ) {}
}

/** How to read what earlier attempts at the same call could not. */
export interface Approach {
  /** Functions to call by name instead of reading. */
  borrowed: Set<t.Node>;
  /** Whether that goes for all whose result is used. */
  borrowsAll?: boolean;
  /** Functions that looked like formatters, but whose result decides the verdict. */
  unfolded: Set<t.Node>;
  /** Whether library assertions are taken as their conditions. */
  expandsLibraries: boolean;
  /** Whether every `catch` is taken to end in failure, which then has to be proved. */
  distrustsCatch: boolean;
}

export const firstApproach = (): Approach => ({
  borrowed: new Set(),
  unfolded: new Set(),
  expandsLibraries: false,
  distrustsCatch: false,
});

export interface Setting {
  surroundings: Surroundings;
  equality: EqualityMode;
  /** Whether the call is in this file. Another script may have changed its global variables. */
  isCalledIn(file: SourceFile): boolean;
}

export interface Semantics {
  evaluate(machine: Machine, node: t.Node, frame: Frame, isUsed: boolean): Held;
  execute(machine: Machine, node: t.Statement, frame: Frame): Completion;
}

const MAX_STEPS = 30_000;
const MAX_VETTING_DEPTH = 3;

export class Machine {
  path!: Path;
  /** The functions that are running. */
  readonly stack: t.Function[] = [];
  /** The functions whose result was read in place, and the outermost one that is running. */
  readonly inlined = new Set<t.Node>();
  inlining?: t.Node;
  /** By the name of the opaque text that each one gave. */
  readonly formatters = new Map<string, t.Node>();
  /** By the name of each `passes` term. */
  readonly assertions = new Map<string, Meaning>();
  /** Variables from outside a loop that its body may assign. */
  readonly loose = new Set<Binding>();
  /** The parameters of the callbacks that are being written. */
  readonly localNames: string[] = [];
  /** The outer variables that it adds records to. */
  readonly logs = new Set<string>();
  delegates = false;
  hasMetCatch = false;
  /** The statement that is running, for saying where a definition was lost. */
  statement?: t.Node;
  private steps = 0;

  constructor(
    readonly setting: Setting,
    readonly approach: Approach,
    readonly semantics: Semantics,
    /** The functions of which the only question is whether they do more than make text. */
    readonly vetting: readonly t.Node[] = [],
  ) {
    if (vetting.length > MAX_VETTING_DEPTH) throw new Unreadable('calls that go too deep');
  }

  get isVetting(): boolean {
    return this.vetting.length > 0;
  }

  evaluate(node: t.Node, frame: Frame, isUsed = true): Held {
    if (++this.steps > MAX_STEPS) throw new Unreadable('too many steps');
    return this.semantics.evaluate(this, node, frame, isUsed);
  }

  execute(node: t.Statement, frame: Frame): Completion {
    if (this.stack.length === 1) this.statement = node;
    return this.semantics.execute(this, node, frame);
  }

  /** Every path through code that will run any number of times. */
  exploreInner<Outcome>(run: () => Outcome): Leaf<Outcome | Thrown>[] {
    const outer = this.path;
    if (outer.catching) throw new Unreadable('a loop inside `try`');
    try {
      return explore(outer.facts, (path) => this.attempt(path, run), outer);
    } finally {
      this.path = outer;
    }
  }

  attempt<Outcome>(path: Path, run: () => Outcome): Outcome | Thrown {
    this.path = path;
    try {
      return run();
    } catch (error) {
      if (error instanceof Thrown) return error;
      throw error;
    }
  }

  /** A name for a callback's parameter that hides nothing in its body. */
  freshLocal(wanted: string): string {
    const base = wanted in globalThis || wanted.includes('$') ? 'item' : wanted;
    let name = base;
    for (let suffix = 2; this.localNames.includes(name); suffix++) name = `${base}${suffix}`;
    this.localNames.push(name);
    return name;
  }
}

/** `ForInStatement` as `a for in statement`. */
export function unknownConstruct({ type }: t.Node): Unreadable {
  const words = type.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  return new Unreadable(`${/^[aeiou]/.test(words) ? 'an' : 'a'} ${words}`);
}
