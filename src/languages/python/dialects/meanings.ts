// What each assertion means, after CPython's unittest. Forms go from the plainest to the most general.
import { check, signature, type Check, type Guard, type Meaning } from '../meaning/meaning';
import type { Kind } from '../operands/operands';

const is =
  (kind: Kind, ...names: string[]): Guard =>
  (args, operands) =>
    names.every((name) => operands.kindOf(args[name]!) === kind);
const all =
  (...guards: Guard[]): Guard =>
  (args, operands) =>
    guards.every((guard) => guard(args, operands));
const any =
  (...guards: Guard[]): Guard =>
  (args, operands) =>
    guards.some((guard) => guard(args, operands));
const lacks =
  (name: string): Guard =>
  (args) =>
    !args[name];

/** Equal numbers are no distance apart, unless they are infinite. */
const areFinite: Guard = ({ first, second }, operands) =>
  operands.isNumber(first!) &&
  operands.isNumber(second!) &&
  (operands.numberOf(first!) ?? operands.numberOf(second!)) !== undefined;
const byPlaces = all(lacks('delta'), any(lacks('places'), is('int', 'places')));
const byDelta: Guard = ({ places, delta }, operands) =>
  !places && delta !== undefined && (operands.numberOf(delta) ?? -1) >= 0;
const byEither = any(lacks('places'), lacks('delta'));
const isFilled: Guard = ({ expected_regex }, operands) => operands.isFilledPattern(expected_regex!);

const ALMOST = 'first second places? msg? delta?';
const ROUNDED = 'round(abs({first} - {second}), {places|7})';
const TOLERANCE = '{first}, {second}, places={places}, delta={delta}';

const typed = (kind: Kind, a: string, b: string): Check =>
  check(
    `${a} ${b} msg?`,
    [is(kind, a, b), `{${a}} == {${b}}`],
    [is(kind, b), `isinstance({${a}}, ${kind}) and {${a}} == {${b}}`],
    [is(kind, a), `isinstance({${b}}, ${kind}) and {${a}} == {${b}}`],
    `${kind}s_equal({${a}}, {${b}})`,
  );

/** Compared with `==` when both are of the built-in type, and else by a function. */
const plainOr = (kind: Kind, a: string, b: string, name: string): Check =>
  check(`${a} ${b} msg?`, [is(kind, a, b), `{${a}} == {${b}}`], `${name}({${a}}, {${b}})`);

const areAlike = any(
  ...(['list', 'tuple', 'str'] as const).map((kind) => is(kind, 'seq1', 'seq2')),
);

/** By the method's current name. `assertLogs` and `assertNoLogs` have no raw form. */
export const MEANINGS: Readonly<Record<string, Meaning | undefined>> = {
  ok_: check('expr msg?', '{expr}'),
  eq_: check('a b msg?', '{a} == {b}'),
  'spec.ok_': check('assertion msg?', '{assertion}'),
  'spec.eq_': check('result expected msg?', '{result} == {expected}'),
  assertTrue: check('expr msg?', '{expr}'),
  assertFalse: check('expr msg?', 'not {expr}'),
  assertEqual: check('first second msg?', '{first} == {second}'),
  assertNotEqual: check('first second msg?', '{first} != {second}'),
  assertIs: check('expr1 expr2 msg?', '{expr1} is {expr2}'),
  assertIsNot: check('expr1 expr2 msg?', '{expr1} is not {expr2}'),
  assertIsNone: check('obj msg?', '{obj} is None'),
  assertIsNotNone: check('obj msg?', '{obj} is not None'),
  assertIn: check('member container msg?', '{member} in {container}'),
  assertNotIn: check('member container msg?', '{member} not in {container}'),
  assertIsInstance: check('obj cls msg?', 'isinstance({obj}, {cls})'),
  assertNotIsInstance: check('obj cls msg?', 'not isinstance({obj}, {cls})'),
  assertLess: check('a b msg?', '{a} < {b}'),
  assertLessEqual: check('a b msg?', '{a} <= {b}'),
  assertGreater: check('a b msg?', '{a} > {b}'),
  assertGreaterEqual: check('a b msg?', '{a} >= {b}'),
  assertAlmostEqual: check(
    ALMOST,
    [all(areFinite, byPlaces), `${ROUNDED} == 0`],
    [all(areFinite, byDelta), 'abs({first} - {second}) <= {delta}'],
    [byPlaces, `{first} == {second} or ${ROUNDED} == 0`],
    [byDelta, '{first} == {second} or abs({first} - {second}) <= {delta}'],
    [byEither, `almost_equal(${TOLERANCE})`],
  ),
  assertNotAlmostEqual: check(
    ALMOST,
    [all(areFinite, byPlaces), `${ROUNDED} != 0`],
    [all(areFinite, byDelta), 'abs({first} - {second}) > {delta}'],
    [byEither, `clearly_differ(${TOLERANCE})`],
  ),
  assertRegex: check(
    'text expected_regex msg?',
    [isFilled, 're.search({expected_regex}, {text})'],
    '{expected_regex} and re.search({expected_regex}, {text})',
    'matches_regex({text}, {expected_regex})',
  ),
  assertNotRegex: check('text unexpected_regex msg?', 'not re.search({unexpected_regex}, {text})'),
  assertCountEqual: check('first second msg?', 'same_elements({first}, {second})'),
  assertSequenceEqual: check(
    'seq1 seq2 msg? seq_type?',
    [all(lacks('seq_type'), areAlike), '{seq1} == {seq2}'],
    [lacks('seq_type'), 'sequences_equal({seq1}, {seq2})'],
    'isinstance({seq1}, {seq_type}) and isinstance({seq2}, {seq_type}) and {seq1} == {seq2}',
  ),
  assertListEqual: typed('list', 'list1', 'list2'),
  assertTupleEqual: typed('tuple', 'tuple1', 'tuple2'),
  assertSetEqual: plainOr('set', 'set1', 'set2', 'sets_equal'),
  assertDictEqual: plainOr('dict', 'd1', 'd2', 'dicts_equal'),
  assertMultiLineEqual: plainOr('str', 'first', 'second', 'strings_equal'),
  assertDictContainsSubset: check('subset dictionary msg?', 'is_subdict({subset}, {dictionary})'),
  assertRaises: { ...signature('expected_exception'), manager: 'raises' },
  assertRaisesRegex: { ...signature('expected_exception expected_regex'), manager: 'raises' },
  assertWarns: { ...signature('expected_warning'), manager: 'warns' },
  assertWarnsRegex: { ...signature('expected_warning expected_regex'), manager: 'warns' },
};
