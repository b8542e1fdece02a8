// Finds the one comparison that a tangle of tests comes to, such as `Object.is` in its old spellings.
import { Kind } from '../operands/kinds';
import { forksOf, type Diagram } from './diagram';
import { ZEROS, type Facts } from './facts';
import { binary, call, constant, named, not, someTerm, type Term } from './terms';

const hasActs = (one: Term): boolean => someTerm(one, ({ act }) => act !== undefined);
const eachKindOf = (kinds: number): number[] => Object.values(Kind).filter((kind) => kind & kinds);

export const isNotANumber = (operand: Term): Term =>
  call(named('built-in', 'Number.isNaN', Kind.function), [operand], Kind.boolean);

export const sameValue = (left: Term, right: Term): Term =>
  Number.isNaN(right.value)
    ? isNotANumber(left)
    : call(named('built-in', 'Object.is', Kind.function), [left, right], Kind.boolean);

function verdictUnder(diagram: Diagram, facts: Facts): boolean | undefined {
  if (typeof diagram === 'boolean') return diagram;
  const holds = hasActs(diagram.test) ? undefined : facts.truthOf(diagram.test);
  return holds === undefined ? undefined : verdictUnder(holds ? diagram.yes : diagram.no, facts);
}

/** Goes through every pair of kinds, equal and not, and gives up if one of them does not settle it. */
function byCases(diagram: Diagram, equality: Term, known: Facts): Term | undefined {
  const [left, right] = equality.parts as [Term, Term];
  const candidates = new Set(['strict', 'same', 'not strict', 'not same']);
  for (const first of eachKindOf(left.kinds)) {
    for (const second of eachKindOf(right.kinds)) {
      const pair = known.withoutShapes();
      pair.narrow(left, first);
      pair.narrow(right, second);
      for (const isStrict of pair.relationsOf(left, right)) {
        const facts = pair.copy();
        facts.assume(equality, isStrict);
        const verdict = verdictUnder(diagram, facts);
        if (verdict === undefined) return undefined;
        const isSame = first & (ZEROS | Kind.nan) ? first === second : isStrict;
        candidates.delete(verdict === isStrict ? 'not strict' : 'strict');
        candidates.delete(verdict === isSame ? 'not same' : 'same');
        if (!candidates.size) return undefined;
      }
    }
  }
  const [best] = [...candidates] as [string];
  const positive = best.endsWith('same') ? sameValue(left, right) : equality;
  return best.startsWith('not') ? not(positive) : positive;
}

/** `facts` hold what is known before the first test. */
export function singleComparison(diagram: Diagram, facts: Facts): Term | undefined {
  const tests = [...forksOf(diagram)].map(({ test }) => test);
  if (tests.length < 2) return undefined;
  const isPlain = ({ type }: Term): boolean => /^(argument|constant|local)$/.test(type);
  const candidates = tests.flatMap((test) => {
    const subject = test.parts.at(-1)!;
    if (test.type === 'call' && /isNaN$/.test(test.name) && isPlain(subject))
      return binary('===', subject, constant(NaN), Kind.boolean);
    return test.type === 'binary' && test.name === '===' && test.parts.every(isPlain) ? test : [];
  });
  for (const test of candidates) {
    const found = byCases(diagram, test, facts);
    if (found) return found;
  }
  return undefined;
}
