// Which paths fail. A throw does; for a helper that reports in other ways, its own words tell.
import { Unreadable } from '../meaning/condition';
import type { Softness } from './definition';
import { Thrown, type Held } from './machine';
import type { Leaf, Trace } from './path';
import type { Term } from './terms';

export type Ending = Leaf<Held | Thrown>;

/** What marks a path as failing. */
export type Sign = 'failure' | 'no success' | 'output' | 'false';

export interface Verdicts {
  sign: Sign;
  failing: Set<Ending>;
  soft?: Softness;
}

export const FAILURE = /fail|not ok|incorrect|(?<![a-z])bad|[✗✘✖❌]/i;
export const SUCCESS = /pass|(?<!not )\bok\b|success|succeed|\bcorrect|good|[✓✔✅]/i;
const COMPLAINT = /err|expected|mismatch|wrong|differ|should|assert/i;

const unclear = (): Unreadable =>
  new Unreadable('a report that does not tell failure from success');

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
  name: string,
): [Sign, Ending[]] {
  const isCommon = (trace: Trace): boolean =>
    returning.every(({ path }) => path.traces.some((other) => isSame(trace, other)));
  const having = (test: (trace: Trace) => boolean): Ending[] =>
    returning.filter(({ path }) => path.traces.some((trace) => test(trace) && !isCommon(trace)));
  const saying = (pattern: RegExp): Ending[] => having(({ words }) => pattern.test(words));
  const [failed, passed] = [saying(FAILURE), saying(SUCCESS)];
  const isMixed = ({ words }: Trace): boolean => FAILURE.test(words) && SUCCESS.test(words);
  const alwaysSaysFailure = returning[0]?.path.traces.some(
    (trace) => FAILURE.test(trace.words) && isCommon(trace),
  );
  if (having(isMixed).length || (alwaysSaysFailure && !failed.length)) throw unclear();
  if (canThrow) return ['failure', failed];
  const complaining = having(({ words }) => COMPLAINT.test(words) && !SUCCESS.test(words));
  if (complaining.some((ending) => passed.includes(ending) && !failed.includes(ending)))
    throw unclear();
  if (failed.length || complaining.length) return ['failure', [...failed, ...complaining]];
  if (passed.length) {
    // With several checks, one success says nothing of the others.
    const successes = ({ path }: Ending): string[] =>
      path.traces.filter(({ words }) => SUCCESS.test(words)).map(({ words }) => words);
    const isSingle = (ending: Ending): boolean =>
      new Set(successes(ending)).size === successes(ending).length &&
      successes(ending).length === successes(passed[0]!).length;
    if (!passed.every(isSingle)) throw unclear();
    return ['no success', returning.filter((ending) => !passed.includes(ending))];
  }
  const logging = having(({ kind, isUnread }) => kind === 'logs' && !isUnread);
  if (logging.length && /assert|expect|check|verify/i.test(name)) return ['output', logging];
  throw unclear();
}

export function verdictsOf(endings: readonly Ending[], name: string): Verdicts {
  const throwing = endings.filter(({ outcome }) => outcome instanceof Thrown);
  const returning = endings.filter(({ outcome }) => !(outcome instanceof Thrown));
  const soft = softnessOf(endings);
  if (soft) {
    const [sign, reported] = reporting(returning, throwing.length > 0, name);
    return { failing: new Set([...throwing, ...reported]), soft, sign };
  }
  const denying = returning.filter(({ outcome }) => (outcome as Term).value === false);
  return !throwing.length && denying.length && denying.length < returning.length
    ? { failing: new Set(denying), soft: 'returns', sign: 'false' }
    : { failing: new Set(throwing), sign: 'failure' };
}
