// Generated calls and their rewrites run under CPython, against unittest's own methods.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convertAsync, createFileSystemHost } from '../../../src/index';
import { scratch } from '../../support/product.mjs';
import { outcomesOf } from './support/cpython.mjs';

const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.RUNS ?? 700);

const pick = (text) => fc.constantFrom(...text.trim().split(/\s*[;\n]\s*/));
const odd = pick('both; neither; always; never; None');
const number = pick(`0; 1; -1; 0.5; 1.004; 1 + 4e-8; 1 + 7e-8; 1e9; 1e999; inf; nan; half
  len(pair); float('inf'); 2 - 1; True`);
const list = pick(`[]; [1, 2]; [2, 1]; pair; (1, 2); (); UserList([1, 2]); [[1], [2]]; [[2], [1]]
  [[1], [1]]; [[1], nan]; [always, [1]]; [[1], never]; [both, 2]; OddList(True, True); iter([1, 2])`);
const set = pick('set(); {1, 2}; frozenset([1, 2]); [1, 2]; {1: 0, 2: 0}.keys()');
const dict = pick(`{}; {1: 2}; {1: both}; {1: neither}; OrderedDict({1: 2}); OddDict(True, True)
  OddDict(False, False)`);
const text = pick(`''; 'abc'; 'b'; word; empty; OddText('abc'); b'abc'`);
const regex = pick(`''; 'b'; 'lit'; 'x'; empty; word; pattern; 'l%s' % 'i'; '%s' % empty`);
const anything = fc.oneof(odd, number, list, text, dict);

/** Ways to write a value, which bind loosely, have effects, or span lines. */
const dressed = (value) =>
  fc.tuple(value, anything, fc.nat(99), fc.nat(23)).map(([one, other, label, way]) => {
    const ways = [
      ...Array(5).fill(`seen(${label}, ${one})`),
      `(${one})`,
      `${one} if seen(${label}, 1) else ${other}`,
      `0 or\n      ${one}`,
      `seen(${label},  # why\n     ${one})`,
      `(n := ${one})`,
    ];
    return ways[way] ?? one;
  });
const condition = fc.oneof(
  dressed(anything),
  fc
    .tuple(fc.oneof(odd, number), pick('==; !=; <; is; is not; and; or'), fc.oneof(odd, number))
    .map((parts) => parts.join(' ')),
  fc.tuple(anything, pick('in; not in'), list).map((parts) => parts.join(' ')),
  anything.map((one) => `not ${one}`),
  pick('1 < 2 < 2; lambda: 0; (0, 0); (x for x in [])'),
);
const mostly = (value) =>
  dressed(fc.oneof({ arbitrary: value, weight: 5 }, { arbitrary: odd, weight: 1 }));
const absent = fc.constant(undefined);
const message = fc.oneof(absent, absent, pick(`'why'; None; '%r' % (word,); seen('m', 'why')`));

const twice = (a, b, value) => ({ [a]: value, [b]: value });
const tolerance = fc.oneof(
  fc.constant({}),
  pick('2; 0; None; seen(0, None); len(pair)').map((places) => ({ places })),
  pick('0.5; 0; -1; None; seen(0, 1)').map((delta) => ({ delta })),
);
const CHECKS = [
  ['ok_ assert_true assert_false', { expr: condition }],
  ['eq_', twice('a', 'b', condition)],
  ['assert_equal assert_not_equal', twice('first', 'second', fc.oneof(condition, dressed(odd)))],
  ['assert_is assert_is_not', twice('expr1', 'expr2', dressed(odd))],
  ['assert_is_none assert_is_not_none', { obj: condition }],
  ['assert_in assert_not_in', { member: condition, container: mostly(list) }],
  [
    'assert_is_instance assert_not_is_instance',
    { obj: condition, cls: dressed(pick('int; (Odd, list)')) },
  ],
  [
    'assert_less assert_less_equal assert_greater assert_greater_equal',
    twice('a', 'b', mostly(number)),
  ],
  [
    'assert_almost_equal assert_not_almost_equal',
    twice('first', 'second', mostly(number)),
    tolerance,
  ],
  ['assert_regex', { text: dressed(text), expected_regex: dressed(regex) }],
  ['assert_not_regex', { text: dressed(text), unexpected_regex: dressed(regex) }],
  ['assert_count_equal', twice('first', 'second', dressed(list))],
  [
    'assert_sequence_equal',
    twice('seq1', 'seq2', mostly(list)),
    pick('None; None; list').map((seq_type) => ({ seq_type })),
  ],
  ['assert_list_equal', twice('list1', 'list2', mostly(list))],
  ['assert_tuple_equal', twice('tuple1', 'tuple2', mostly(list))],
  ['assert_set_equal', twice('set1', 'set2', mostly(set))],
  ['assert_dict_equal', twice('d1', 'd2', mostly(dict))],
  ['assert_multi_line_equal', twice('first', 'second', mostly(text))],
];

const separator = fc.constantFrom(', ', ', ', ',\n        ', ',  # note\n  ');
const checks = CHECKS.flatMap(([names, operands, extra = fc.constant({})]) =>
  names.split(' ').map((name) =>
    fc
      .tuple(fc.record(operands), extra, message, fc.nat(5), separator)
      .map(([required, optional, msg, order, comma]) => {
        const named = (args) =>
          Object.entries(args).flatMap(([key, value]) => (value ? `${key}=${value}` : []));
        const rest = named({ ...optional, msg });
        const args = order
          ? [...Object.values(required), ...rest]
          : [...named(required), ...rest].reverse();
        return `${name}(${args.join(comma)})`;
      }),
  ),
);

const error = pick(
  'ValueError; TypeError; AttributeError; Exception; (KeyError, ValueError); seen(0, ValueError)',
);
const callable = pick(`fail; succeed; holder.fail; holder.missing; seen(1, fail); seen(1, None)
  lambda: fail(); lambda: holder.broken; fail()`);
const argument = pick(
  '1; word; [word]; seen(2, 0); holder.broken; holder.missing; fail(); *pair; *holder',
);
const keyword = fc.oneof(absent, pick('match=1; key=seen(3, 0); **{}'));
const expectations = fc
  .tuple(
    error,
    dressed(regex),
    callable,
    fc.array(argument, { maxLength: 2 }),
    keyword,
    separator,
    fc.nat(5),
  )
  .map(([expected, pattern, callee, args, last, comma, way]) => {
    const rest = [...args, ...(last ? [last] : [])];
    const listed = (...first) => [...first, ...rest].join(comma);
    const warns = callee.replace(/^fail$|holder.fail/, 'warn');
    return [
      `assert_raises(${listed(expected, callee)})`,
      `assert_raises(${listed(expected, callee)})`,
      `assert_raises_regex(${listed(expected, pattern, callee)})`,
      `with assert_raises_regex(${expected}, ${pattern}) as caught:\n        (${callee})(${listed()})\n    seen(type(caught.exception), 0)`,
      `assert_warns(${listed('UserWarning', warns)})`,
      `assert_warns_regex(${listed('UserWarning', pattern, warns)})`,
    ][way];
  });

const expectedFailures = fc
  .tuple(pick('eq_; assert_not_equal; assert_in; assert_almost_equal'), odd, anything, fc.boolean())
  .map(([name, a, b, isSeen]) =>
    isSeen
      ? `assert_raises(AssertionError, lambda: ${name}(seen(1, ${a}), seen(2, ${b})))`
      : `assert_raises(AssertionError, ${name}, ${a}, pair)`,
  );

async function compare(statements, files = {}) {
  const cases = statements.map((one, index) => `def case_${index}():\n    ${one}\n`);
  const source = `from nose.tools import *\nfrom operands import ${NAMES}\n\n${cases.join('\n')}`;
  const path = scratch(files).path('test_a.py');
  const { code } = await convertAsync(source, path, { host: createFileSystemHost() });
  expect(code).not.toContain('nose');
  const [before, after] = outcomesOf([source, code]);
  const rewrites = code.split(/^def case_\d+\(\):\n/m).slice(1);
  // When an error passes through `pytest.warns`, pytest 8 reports the missing warning in its place.
  const isSame = (index) =>
    before[index] === after[index] ||
    (statements[index].startsWith('assert_warns') &&
      before[index].replace(/^raises/, 'fails') === after[index]);
  const differences = statements.flatMap((statement, index) =>
    isSame(index)
      ? []
      : `${statement}: ${before[index]}\n${rewrites[index].trim()}: ${after[index]}`,
  );
  expect(differences.slice(0, 10)).toEqual([]);
  for (const verdict of ['passes', 'fails', 'raises'])
    expect(before.filter((one) => one.startsWith(verdict)).length).toBeGreaterThan(
      statements.length / 50,
    );
}

const NAMES = `seen, inf, nan, Odd, OddList, OddDict, OddText, OrderedDict, UserList, fail, succeed, warn, both, neither, always, never, holder, half, empty, word, pair, pattern`;

test('checks keep their verdicts and their order of effects', () =>
  compare(fc.sample(fc.oneof(...checks), { seed, numRuns: 2 * numRuns })));

test('expectations keep theirs', () => compare(fc.sample(expectations, { seed, numRuns })));

test('a check that is expected to fail keeps its verdict', () =>
  compare(fc.sample(expectedFailures, { seed, numRuns: numRuns >> 2 })));

test('all keep theirs when lines are broken for a formatter', () =>
  compare(
    fc.sample(fc.oneof(expectations, expectedFailures, ...checks), { seed: seed + 1, numRuns }),
    {
      'pyproject.toml': '[tool.black]\nline-length = 30\n',
    },
  ));
