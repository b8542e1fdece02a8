// web-platform-tests' testharness.js.
import { Refusal } from '../../../model/reasons';
import {
  about,
  both,
  builtInClassName,
  inJavaScript,
  isArray,
  isBigInt,
  isBoolean,
  isFinite,
  isNumber,
  isObject,
  itemTypeFits,
} from '../meaning/guards';
import type { Guard, Meaning } from '../meaning/meaning';
import { byName, plainRow, row, when, type Dialect } from '../meaning/table';
import { Kind } from '../operands/kinds';
import { keyName } from '../syntax/nodes';
import { sameValueForms } from './equality';

// The harness orders a number only against numbers, and a bigint against bigints, where `<` would convert.
const ordering = (operator: string): Meaning =>
  row(
    'a, b',
    when(both(isNumber('a'), isNumber('b')), `a ${operator} b`),
    when(both(isBigInt('a'), isBigInt('b')), `a ${operator} b`),
    when(isNumber('b'), `typeof a === 'number' && a ${operator} b`),
    when(isNumber('b'), `numberOrNaN(a) ${operator} b`),
    when(isBigInt('b'), `typeof a === 'bigint' && a ${operator} b`),
    when(isNumber('a'), `a ${operator} numberOrNaN(b)`),
    `compareAlike(a, b) ${operator} 0`,
  );

const numericBounds = both(isNumber('low'), isNumber('high'));

const between = (condition: string, predicate: string): Meaning =>
  row(
    'a, low, high',
    when(both(isNumber('a'), numericBounds), condition),
    when(numericBounds, `typeof a === 'number' && ${condition}`),
    `${predicate}(a, low, high)`,
  );

// `includes` also finds NaN, and `undefined` in a hole.
const foundAlike = about('a', ({ kinds }) => !(kinds & (Kind.nan | Kind.undefined)));

// Calling what is no function throws a TypeError, which the harness accepts and Node does not.
const isCallback: Guard = ({ E, f }) =>
  f?.kinds === Kind.function || /^(?!Type)\w*Error$/.test(builtInClassName(E) ?? '');

const hasOnlyName = about('like', ({ node }) => {
  const [only, more] = node?.type === 'ObjectExpression' ? node.properties : [];
  return (
    !more &&
    only?.type === 'ObjectProperty' &&
    keyName(only) === 'name' &&
    only.value.type === 'StringLiteral'
  );
});

export const wpt: Dialect = {
  name: 'wpt',
  meanings: byName({
    assert_true: row('a', when(isBoolean('a'), 'a'), 'a === true'),
    assert_false: row('a', when(isBoolean('a'), '!a'), 'a === false'),
    assert_equals: row('a, b', ...sameValueForms('equal')),
    assert_not_equals: row('a, b', ...sameValueForms('unequal')),
    assert_array_equals: row('a, b', 'isSameArray(a, b)'),
    assert_array_approx_equals: row('a, b, epsilon', 'isNearArray(a, b, epsilon)'),
    assert_approx_equals: row(
      'a, b, epsilon',
      when(both(isNumber('a'), isFinite('b')), 'Math.abs(a - b) <= epsilon'),
      when(isFinite('b'), `typeof a === 'number' && Math.abs(a - b) <= epsilon`),
      'isNear(a, b, epsilon)',
    ),
    assert_less_than: ordering('<'),
    assert_less_than_equal: ordering('<='),
    assert_greater_than: ordering('>'),
    assert_greater_than_equal: ordering('>='),
    assert_between_inclusive: between('a >= low && a <= high', 'isBetween'),
    assert_between_exclusive: between('a > low && a < high', 'isStrictlyBetween'),
    assert_in_array: row(
      'a, b',
      when(both(isArray('b'), foundAlike, itemTypeFits), 'b.includes(a)'),
      when(itemTypeFits, 'b.indexOf(a) !== -1'),
      'isAmong(a, b)',
    ),
    assert_regexp_match: plainRow('a, re', 're.test(a)', 'isMatchedBy(a, re)'),
    assert_own_property: plainRow('a, key', 'a.hasOwnProperty(key)'),
    assert_not_own_property: plainRow('a, key', '!a.hasOwnProperty(key)'),
    assert_class_string: row('a, name', 'hasClassString(a, name)'),
    assert_throws_js: row(
      'E, f',
      when(
        both(inJavaScript, isCallback),
        'assert.throws(f, (error) => error.constructor === E && error.name === E.name)',
      ),
      'throwsOfType(E, f)',
    ),
    // Older harnesses. A string in first place is a DOMException's code, which needs their tables.
    assert_throws: row(
      'like, f',
      when(hasOnlyName, 'assert.throws(f, like)'),
      when(isObject('like'), 'throwsNamedLike(like, f)'),
    ),
    assert_throws_exactly: row(
      'value, f',
      'assert.throws(f, (error) => Object.is(error, value))',
      'throwsValue(value, f)',
    ),
    assert_unreached: row('', 'assert.fail()', 'false'),
  }),
  left: byName({
    [`assert_object_equals assert_inherits assert_idl_attribute assert_readonly assert_throws_dom
      assert_throws_quotaexceedederror assert_any assert_implements assert_implements_optional
      promise_rejects_js promise_rejects_dom promise_rejects_exactly`]: new Refusal('no-raw-form'),
  }),
};
