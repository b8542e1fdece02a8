// Which paths fail. A throw does; for a helper that reports in other ways, its own words tell.
import { Unreadable } from '../meaning/condition';
import type { Softness } from './definition';
import { Thrown, isTerm, type Held } from './machine';
import type { Leaf, Trace } from './path';

export type Ending = Leaf<Held | Thrown>;

export interface Verdicts {
  failing: Set<Ending>;
  soft?: Softness;
}

const FAILURE = /fail|not ok|[✗✘✖❌]/i;
const SUCCESS = /pass|(?<!not )\bok\b|success|succeed|[✓✔✅]/i;
const COMPLAINT = /err|expected|mismatch|wrong|differ|should|assert/i;

const isSame = (one: Trace, other: Trace): boolean =>
  one.kind === other.kind && one.words === other.words;

function softnessOf(endings: readonly Ending[]): Softness | undefined {
  const kinds = endings.flatMap(({ path, outcome }) =>
    path.traces
      .map(({ kind }) => kind)
      .filter((kind) => kind !== 'logs' || !(outcome instanceof Thrown)),
  );
  return (['exits', 'counts', 'logs'] as const).find((kind) => kinds.includes(kind));
}

/** Of the paths that return, those that report a failure. */
function reporting(
  returning: readonly Ending[],
  canThrow: boolean,
  isAssertion: boolean,
): Ending[] {
  const isCommon = (trace: Trace): boolean =>
    returning.every(({ path }) => path.traces.some((other) => isSame(trace, other)));
  const own = new Map(
    returning.map((ending) => [ending, ending.path.traces.filter((trace) => !isCommon(trace))]),
  );
  const saying = (pattern: RegExp): Ending[] =>
    returning.filter((ending) => own.get(ending)!.some(({ words }) => pattern.test(words)));
  const [failed, passed] = [saying(FAILURE), saying(SUCCESS)];
  if (failed.some((ending) => passed.includes(ending)))
    throw new Unreadable('a report of both success and failure');
  if (canThrow) return failed;
  const complaining = saying(COMPLAINT).filter((ending) => !passed.includes(ending));
  if (failed.length || complaining.length) return [...failed, ...complaining];
  if (passed.length) return returning.filter((ending) => !passed.includes(ending));
  const logging = returning.filter((ending) =>
    own.get(ending)!.some(({ kind, isUnread }) => kind === 'logs' && !isUnread),
  );
  if (isAssertion && logging.length) return logging;
  throw new Unreadable('a report that does not tell failure from success');
}

export function verdictsOf(endings: readonly Ending[], name: string): Verdicts {
  const throwing = endings.filter(({ outcome }) => outcome instanceof Thrown);
  const returning = endings.filter((ending) => !throwing.includes(ending));
  const soft = softnessOf(endings);
  if (soft) {
    const reported = reporting(
      returning,
      throwing.length > 0,
      /assert|expect|check|verify/i.test(name),
    );
    return { failing: new Set([...throwing, ...reported]), soft };
  }
  const denying = returning.filter(
    ({ outcome }) => isTerm(outcome as Held) && (outcome as { value?: unknown }).value === false,
  );
  return !throwing.length && denying.length && denying.length < returning.length
    ? { failing: new Set(denying), soft: 'returns' }
    : { failing: new Set(throwing) };
}
