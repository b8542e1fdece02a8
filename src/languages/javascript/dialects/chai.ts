// The `assert` interface of chai, which vitest exports too.
import { Refusal } from '../../../model/reasons';
import { fromLibrary } from '../meaning/borrowed';
import { both, inJavaScript, isBoolean, isNumber, strictIsExact } from '../meaning/guards';
import type { Meaning } from '../meaning/meaning';
import { byName, plainRow, row, varied, when, type Dialect, type Member } from '../meaning/table';
import type { Release } from '../meaning/release';
import { valueForms, type DeepForms } from './equality';

export const CHAI_MODULE = /^(?:chai|vitest)$/;

const narrowing = (meaning: Meaning): Meaning => varied(meaning, { narrows: 'operand' });

/** Chai orders only numbers with numbers and dates with dates. */
const ordering = (operator: string, compare = 'compareNumbers'): Meaning =>
  row(
    'a, b',
    when(both(isNumber('a'), isNumber('b')), `a ${operator} b`),
    `${compare}(a, b) ${operator} 0`,
  );

export const chai: Dialect = {
  name: 'chai',
  meanings: byName({
    'ok isOk': varied(plainRow('a', 'a'), { narrows: 'condition' }),
    'notOk isNotOk': plainRow('a', '!a'),
    equal: plainRow('a, b', 'a == b'),
    notEqual: plainRow('a, b', 'a != b'),
    strictEqual: plainRow('a, b', 'a === b'),
    notStrictEqual: plainRow('a, b', 'a !== b'),
    isTrue: narrowing(row('a', when(isBoolean('a'), 'a'), 'a === true')),
    isFalse: narrowing(row('a', when(isBoolean('a'), '!a'), 'a === false')),
    isNotTrue: narrowing(plainRow('a', 'a !== true')),
    isNotFalse: narrowing(plainRow('a', 'a !== false')),
    isNull: narrowing(plainRow('a', 'a === null')),
    isNotNull: narrowing(plainRow('a', 'a !== null')),
    isUndefined: narrowing(plainRow('a', 'a === undefined')),
    isDefined: narrowing(plainRow('a', 'a !== undefined')),
    exists: narrowing(plainRow('a', 'a != null')),
    notExists: narrowing(plainRow('a', 'a == null')),
    isNaN: plainRow('a', 'Number.isNaN(a)'),
    isNotNaN: plainRow('a', '!Number.isNaN(a)'),
    isArray: plainRow('a', 'Array.isArray(a)'),
    isNotArray: plainRow('a', '!Array.isArray(a)'),
    isAbove: ordering('>'),
    isAtLeast: ordering('>='),
    isBelow: ordering('<'),
    isAtMost: ordering('<='),
    instanceOf: narrowing(plainRow('a, C', 'a instanceof C')),
    notInstanceOf: narrowing(plainRow('a, C', '!(a instanceof C)')),
    match: plainRow('a, re', 're.test(a)', 'isMatchedBy(a, re)'),
    notMatch: plainRow('a, re', '!re.test(a)', '!isMatchedBy(a, re)'),
  }),
  left: new Map(),
};

/** Its types want both sides alike, which the helper's may not have. */
const chaiDeep: DeepForms = (sense) => {
  const method = `${fromLibrary('chai', 'assert')}.${sense === 'equal' ? 'deepEqual' : 'notDeepEqual'}`;
  return [when(inJavaScript, `${method}(a, b)`), `${method}<unknown>(a, b)`];
};

/** What a helper means that hands its arguments to one of these. */
const deepMeanings = byName({
  'deepEqual deepStrictEqual': row('a, b', ...valueForms('equal', strictIsExact, chaiDeep)),
  notDeepEqual: row('a, b', ...valueForms('unequal', strictIsExact, chaiDeep)),
});

/** Before chai 4, these convert their operands as JavaScript does. */
const beforeFour = byName({
  isNaN: plainRow('a', 'isNaN(a)'),
  isNotNaN: plainRow('a', '!isNaN(a)'),
  isAbove: plainRow('a, b', 'a > b'),
  isAtLeast: plainRow('a, b', 'a >= b'),
  isBelow: plainRow('a, b', 'a < b'),
  isAtMost: plainRow('a, b', 'a <= b'),
});

/** From chai 4 until 5.1.2, the orderings refuse bigints. */
const beforeBigInts = byName({
  isAbove: ordering('>', 'compareNumbersOrDates'),
  isAtLeast: ordering('>=', 'compareNumbersOrDates'),
  isBelow: ordering('<', 'compareNumbersOrDates'),
  isAtMost: ordering('<=', 'compareNumbersOrDates'),
});

function differencesOf({ major, minor, patch }: Release): Map<string, Meaning> | undefined {
  if (major < 4) return beforeFour;
  return (major - 5 || minor - 1 || patch - 2) < 0 ? beforeBigInts : undefined;
}

const CONNECTIVE = /^(to|be|been|is|that|which|and|has|have|with|at|of|same|but|does|still|also)$/;

/** The method of `assert` for each ending of a chain, and the one for its negation. */
const CHAIN_ENDINGS = byName<[string, string]>({
  'equal() equals() eq()': ['strictEqual', 'notStrictEqual'],
  'eql() eqls() deep.equal() deep.equals() deep.eq() deep.eql()': ['deepEqual', 'notDeepEqual'],
  'instanceof() instanceOf() an.instanceof() an.instanceOf()': ['instanceOf', 'notInstanceOf'],
  'match()': ['match', 'notMatch'],
  ok: ['isOk', 'isNotOk'],
  true: ['isTrue', 'isNotTrue'],
  false: ['isFalse', 'isNotFalse'],
  null: ['isNull', 'isNotNull'],
  undefined: ['isUndefined', 'isDefined'],
  exist: ['exists', 'notExists'],
});

/** What follows `expect(value)`, as in `to.not.deep.equal`. */
export function chainMeaning(words: readonly string[], isCalled: boolean): Meaning | undefined {
  const telling = words.filter((word) => !CONNECTIVE.test(word));
  const isNegated = telling[0] === 'not';
  const ending = telling.slice(Number(isNegated)).join('.') + (isCalled ? '()' : '');
  const isLast = telling.at(-1) === words.at(-1);
  const method = isLast ? CHAIN_ENDINGS.get(ending)?.[Number(isNegated)] : undefined;
  return method === undefined ? undefined : (deepMeanings.get(method) ?? chai.meanings.get(method));
}

/** Chai has over a hundred methods. Those that `assert` needs in any raw style are no legacy calls. */
export function chaiMember(method: string, release?: Release): Member {
  if (deepMeanings.has(method) || /^(throws?|Throw|doesNotThrow|fail)$/.test(method))
    return { meaning: deepMeanings.get(method), isLegacy: false };
  const meaning = (release && differencesOf(release)?.get(method)) ?? chai.meanings.get(method);
  return { meaning: meaning ?? new Refusal('no-raw-form'), isLegacy: true };
}
