// One way through a definition. All ways are found by running it again with other answers.
import { Unreadable } from '../meaning/condition';
import { ANY, Kind } from '../operands/kinds';
import type { Softness } from './definition';
import type { Facts } from './facts';
import { term, type Act, type Term } from './terms';

const MAX_PATHS = 300;

/** A condition that throws fails too, so this test has no place in it. */
export const ACCIDENT = 'an accident';

/** Something that outlives the call and may report a failure: a count, a line of output, an exit. */
export interface Trace {
  kind: Exclude<Softness, 'returns'>;
  /** The names and fixed text that go with it. */
  words: string;
  /** A call of code that was not read, which only a failing path may lose. */
  isUnread?: boolean;
}

export interface Decision {
  test: Term;
  holds: boolean;
}

export class Path {
  readonly decisions: Decision[] = [];
  /** Every term with an act, in order. */
  readonly acts: Term[] = [];
  /** Acts that are there for the sake of throwing, and so may never be dropped. */
  readonly deliberate = new Set<Term>();
  readonly traces: Trace[] = [];
  /** Set after a step that is exact only if the call goes on to fail. */
  mustFail?: string;
  /** How many `try` blocks are open, and how many of those have a `catch` that may recover. */
  trying = 0;
  catching = 0;
  epoch: number;
  readonly firstEpoch: number;
  readonly depth: number;
  private opaques: number;

  constructor(
    readonly facts: Facts,
    private readonly answers: readonly boolean[],
    /** The path that this one is a callback or a loop's body of. */
    outer?: Path,
  ) {
    this.epoch = this.firstEpoch = outer?.epoch ?? 0;
    this.depth = outer ? outer.depth + 1 : 0;
    this.opaques = outer?.opaques ?? 0;
  }

  /** Whether the term is truthy on this path. */
  decide(test: Term): boolean {
    if (test.type === 'unary' && test.name === '!') return !this.decide(test.parts[0]!);
    const known = this.facts.truthOf(test);
    if (known !== undefined) return known;
    const holds = this.answers[this.decisions.length] ?? true;
    this.decisions.push({ test, holds });
    this.facts.assume(test, holds);
    return holds;
  }

  perform(pure: Term, act: Act | undefined): Term {
    if (!act) return pure;
    if (this.catching && act !== 'looks' && pure.type !== 'throws' && pure.type !== 'passes')
      throw new Unreadable('a `try` around code that may throw');
    const done = { ...pure, act, epoch: this.epoch, key: `${pure.key}@${this.epoch}` };
    this.acts.push(done);
    if (this.trying && act !== 'looks') this.deliberate.add(done);
    if (act === 'calls') this.epoch++;
    return done;
  }

  /** `why` says what it is, should the verdict turn out to depend on it. */
  opaque(why: string, kinds = ANY, parts: readonly Term[] = []): Term {
    const name = `?${this.depth}.${this.opaques++}`;
    return { ...term('opaque', why, parts, name, kinds), key: name };
  }

  /** Goes both ways on whether some code throws by accident. If it does, the call has to fail. */
  meetsAccident(): boolean {
    const happens = this.guess(ACCIDENT);
    if (happens) this.mustFail = 'a `try` around code that may throw';
    return happens;
  }

  /** Goes both ways, on nothing that the call could test. */
  guess(why: string): boolean {
    return this.decide(this.opaque(why, Kind.boolean));
  }
}

export interface Leaf<Outcome> {
  path: Path;
  outcome: Outcome;
}

/** Every path, depth first, with the true branch before the false one. */
export function explore<Outcome>(
  facts: Facts,
  run: (path: Path) => Outcome,
  outer?: Path,
): Leaf<Outcome>[] {
  const leaves: Leaf<Outcome>[] = [];
  let answers: boolean[] = [];
  while (leaves.length < MAX_PATHS) {
    const path = new Path(facts.copy(), answers, outer);
    leaves.push({ path, outcome: run(path) });
    answers = path.decisions.map(({ holds }) => holds);
    const open = answers.lastIndexOf(true);
    if (open < 0) return leaves;
    answers = [...answers.slice(0, open), false];
  }
  throw new Unreadable('too many branches');
}
