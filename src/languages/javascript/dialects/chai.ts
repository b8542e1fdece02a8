// The `assert` interface of chai, which vitest exports too.
import { Refusal } from '../../../model/reasons';
import { fromLibrary } from '../meaning/borrowed';
import { both, inJavaScript, isBoolean, isNumber, strictIsExact } from '../meaning/guards';
import type { Meaning } from '../meaning/meaning';
import { byName, plainRow, row, varied, when, type Dialect, type Member } from '../meaning/table';
import { valueForms, type DeepForms } from './equality';

export const CHAI_MODULE = /^(?:chai|vitest)$/;

const narrowing = (meaning: Meaning): Meaning => varied(meaning, { narrows: 'operand' });

/** Chai orders only numbers with numbers and dates with dates. */
const ordering = (operator: string): Meaning =>
  row(
    'a, b',
    when(both(isNumber('a'), isNumber('b')), `a ${operator} b`),
    `compareNumbers(a, b) ${operator} 0`,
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

/** Chai has over a hundred methods. Those that `assert` needs in any raw style are no legacy calls. */
export function chaiMember(method: string): Member {
  if (deepMeanings.has(method) || /^(throws?|Throw|doesNotThrow|fail)$/.test(method))
    return { meaning: deepMeanings.get(method), isLegacy: false };
  return { meaning: chai.meanings.get(method) ?? new Refusal('no-raw-form'), isLegacy: true };
}
