import { Refusal } from '../../../model/reasons';
import {
  PRIMITIVE_CLASSES,
  about,
  absent,
  both,
  builtInClassName,
  eitherSide,
  given,
  inJavaScript,
  inTypeScript,
  isArray,
  isClass,
  isKeyed,
  isPlainObject,
  isPrimitive,
  isStateless,
  isString,
  itemTypeFits,
  notBeside,
} from '../meaning/guards';
import type { Form, Meaning } from '../meaning/meaning';
import { byName, formsOf, plainRow, row, when, type Dialect } from '../meaning/table';
import { isBuiltInFunction } from '../operands/effects';
import { FINITE, Kind } from '../operands/kinds';
import { unwrap } from '../syntax/nodes';
import { nodeDeep, valueForms } from './equality';
import { almostRow, raisesRow, withKeywordMessage } from './nose-arguments';

type Not = '' | '!';

const besideNaN = eitherSide(Kind.nan);
const notBesideNaN = notBeside(Kind.nan);

const membership = (not: Not): Meaning =>
  row(
    'a, b',
    when(both(isString('a'), isString('b')), `${not}b.includes(a)`),
    when(both(isPrimitive('a'), isArray('b'), itemTypeFits), `${not}b.includes(a)`),
    when(both(isKeyed('b'), itemTypeFits), `${not}b.has(a)`),
    when(both(isPlainObject('b'), inJavaScript), `${not}Object.hasOwn(b, a)`),
    `${not}isIn(a, b)`,
  );

const instance = (not: Not): Meaning =>
  row(
    'a, C',
    ...PRIMITIVE_CLASSES.map((name) =>
      when(
        about('C', (type) => builtInClassName(type) === name),
        `typeof a ${not ? '!==' : '==='} '${name.toLowerCase()}'`,
      ),
    ),
    when(isClass('C'), not ? '!(a instanceof C)' : 'a instanceof C'),
    `${not}isInstance(a, C)`,
  );

const regex = (not: Not): Meaning =>
  row(
    'a, re',
    when(isStateless('re'), `${not}re.test(a)`),
    `${not}new RegExp(re).test(a)`,
    `${not}matchesPattern(a, re)`,
  );

// Equal values always pass, and subtraction shows that unless both are infinite.
const oneFinite = eitherSide(FINITE);
const usableDelta = about('delta', ({ number }) => number !== undefined && number >= 0);
const atMost = about('atMost', () => true);
const below = about('below', () => true);

const almost = formsOf([
  when(both(usableDelta, oneFinite), 'Math.abs(a - b) <= delta'),
  when(given('delta'), 'isWithin(a, b, delta)'),
  when(both(atMost, oneFinite), 'Math.abs(a - b) <= atMost'),
  when(both(below, oneFinite), 'Math.abs(a - b) < below'),
  when(given('places'), 'isAlmostEqual(a, b, places)'),
  when(both(absent('places'), absent('delta')), 'isAlmostEqual(a, b)'),
]);

const notAlmost = formsOf([
  when(usableDelta, 'Math.abs(a - b) > delta'),
  when(given('delta'), 'isBeyond(a, b, delta)'),
  when(given('places'), '!isAlmostEqual(a, b, places)'),
  when(both(absent('places'), absent('delta')), '!isAlmostEqual(a, b)'),
]);

// The helper calls `f` without its object, so `() => object.method()` would be another call.
const ignoresThis = about('f', ({ node }) => {
  const callback = node && unwrap(node);
  return callback !== undefined && (callback.type === 'Identifier' || isBuiltInFunction(callback));
});

/** TypeScript would reject the very arguments that make `f` throw, hence the casts. */
function throwsForms(expectation: string, ...guards: Form['guard'][]): Form[] {
  const form = (callback: string, ...more: Form['guard'][]): Form =>
    when(
      both(isClass('E'), ...guards.concat(more).filter((one) => one !== undefined)),
      `assert.throws(${callback}, ${expectation})`,
    );
  return [
    form('f', absent('args')),
    form('() => f(args)', given('args'), ignoresThis, inJavaScript),
    form('f.bind(undefined, args)', given('args'), inJavaScript),
    form('() => (f as Function)(args)', given('args'), ignoresThis, inTypeScript),
  ];
}

const raises = formsOf([
  ...throwsForms('E'),
  when(absent('args'), 'assert.throws(f, (error) => isInstance(error, E))'),
  when(absent('args'), 'throwsError(E, f)'),
  when(given('args'), 'throwsError(E, f, args)'),
]);

const raisesRegex = formsOf([
  ...throwsForms('(error) => error instanceof E && re.test(error.message)', isStateless('re')),
  ...throwsForms('(error) => error instanceof E && new RegExp(re).test(error.message)'),
  when(absent('args'), 'throwsMatching(E, re, f)'),
  when(given('args'), 'throwsMatching(E, re, f, args)'),
]);

const rows: Record<string, Meaning> = {
  'assert_true ok_': plainRow('a', 'a'),
  assert_false: plainRow('a', '!a'),
  assert_is_none: plainRow('a', 'a == null'),
  assert_is_not_none: plainRow('a', 'a != null'),
  'assert_equal assert_equals assert_eq eq_': row(
    'a, b',
    ...valueForms('equal', notBesideNaN, nodeDeep),
  ),
  'assert_not_equal assert_not_equals assert_ne': row(
    'a, b',
    ...valueForms('unequal', notBesideNaN, nodeDeep),
  ),
  'assert_list_equal assert_tuple_equal assert_dict_equal assert_set_equal': row(
    'a, b',
    ...nodeDeep('equal'),
  ),
  assert_sequence_equal: row('a, b', 'isSameSequence(a, b)'),
  assert_multi_line_equal: plainRow('a, b', 'a === b'),
  assert_greater: plainRow('a, b', 'a > b'),
  assert_greater_equal: plainRow('a, b', 'a >= b'),
  assert_less: plainRow('a, b', 'a < b'),
  assert_less_equal: plainRow('a, b', 'a <= b'),
  assert_is: row('a, b', when(besideNaN, 'Object.is(a, b)'), 'a === b'),
  assert_is_not: row('a, b', when(besideNaN, '!Object.is(a, b)'), 'a !== b'),
  assert_in: membership(''),
  assert_not_in: membership('!'),
  assert_is_instance: instance(''),
  assert_not_is_instance: instance('!'),
  'assert_regex assert_regexp_matches': regex(''),
  'assert_not_regex assert_not_regexp_matches': regex('!'),
  'assert_almost_equal assert_almost_equals': almostRow(almost),
  'assert_not_almost_equal assert_not_almost_equals': almostRow(notAlmost),
  'assert_count_equal assert_items_equal': row('a, b', 'hasSameItems(a, b)'),
  assert_dict_contains_subset: row('a, b', 'isSubsetOf(a, b)'),
  assert_raises: raisesRow(['E'], raises),
  'assert_raises_regex assert_raises_regexp': raisesRow(['E', 're'], raisesRegex),
};

export const nose: Dialect = {
  name: 'nose',
  meanings: byName(
    Object.fromEntries(
      Object.entries(rows).map(([names, meaning]) => [names, withKeywordMessage(meaning)]),
    ),
  ),
  left: byName({
    'assert_warns assert_warns_regex': new Refusal('no-raw-form', {
      nextStep: "import it from 'nose2assert/tools'",
    }),
    'assert_logs assert_no_logs': new Refusal('no-raw-form'),
  }),
};
