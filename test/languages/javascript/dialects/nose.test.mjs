// Python's unittest is the reference for what nose's names mean.
import { execFileSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { DIALECTS } from '../../../../src/languages/javascript/dialects';
import {
  convertedVerdicts,
  disagreements,
  product,
  spellings,
} from '../../../support/verdicts.mjs';

const { nose, unittest } = DIALECTS;

// A value is its spelling in both languages, or [JavaScript, Python].
const NONE = ['null', 'None'];
const NUMBERS = ['0', '1', '-2.5', ['Infinity', 'inf']];
const STRINGS = ["''", "'a'", "'ab'"];
const LISTS = ['[]', '[1]', '[1, 2]', '[2, 1]', '[1, 1, 2]', '[1, 2, 2]', '[[1]]'];
const DICTS = [
  '{}',
  "{'a': 1}",
  "{'a': [1]}",
  "{'a': [1], 'b': 2}",
  ["{'a': null}", "{'a': None}"],
];
const SETS = [
  ['new Set([1, 2])', '{1, 2}'],
  ['new Set([2, 1])', '{2, 1}'],
  ["new Set(['a'])", "{'a'}"],
];
const MAP = ["new Map([['a', 1]])", "{'a': 1}"];
const ANY = [NONE, ...NUMBERS, ...STRINGS, '[1]', '[[1]]', "{'a': 1}"];
const CLOSE = [
  '0',
  '5e-8',
  '5.1e-8',
  '0.004',
  '0.005',
  '0.05',
  '0.5',
  '0.51',
  '5',
  ['Infinity', 'inf'],
  ['NaN', 'nan'],
];
const TOLERANCES = [
  ...[0, 1, 2, -1].map((n) => [`{ places: ${n} }`, `places=${n}`]),
  ['2', 'places=2'],
  ['0.5', 'delta=0.5'],
  ['{ delta: id(0.05) }', 'delta=0.05'],
  ['{ places: id(1) }', 'places=1'],
  ['{ places: id(0) }', 'places=0'],
];
const CLASSES = [
  'TypeError',
  ['Error', 'Exception'],
  'Custom',
  ['[Custom, TypeError]', '(Custom, TypeError)'],
];
const THROWERS = [
  ['thrower(new TypeError("boom"))', 'thrower(TypeError("boom"))'],
  ['thrower(new Custom("a boom"))', 'thrower(Custom("a boom"))'],
  ['() => 1', 'lambda: 1'],
];
const PATTERNS = [['/^boom/', "'^boom'"], ['/b/g', "'b'"], "'a'", ['/Error/', "'Error'"]];
const ORDERED = [...product(NUMBERS, [...NUMBERS, ['NaN', 'nan']]), ...product(STRINGS, STRINGS)];

const CASES = {
  'assert_true ok_': ['assertTrue', product([NONE, ...NUMBERS, ...STRINGS])],
  assert_false: ['assertFalse', product([NONE, ...NUMBERS, ...STRINGS])],
  assert_is_none: ['assertIsNone', product([...ANY, ['undefined', 'None']])],
  assert_is_not_none: ['assertIsNotNone', product([...ANY, ['undefined', 'None']])],
  'assert_equal assert_equals assert_eq eq_': ['assertEqual', product(ANY, ANY)],
  'assert_not_equal assert_not_equals assert_ne': ['assertNotEqual', product(ANY, ANY)],
  'assert_list_equal assert_tuple_equal': ['assertListEqual', product(LISTS, LISTS)],
  assert_dict_equal: ['assertDictEqual', product(DICTS, DICTS)],
  assert_set_equal: ['assertSetEqual', product(SETS, SETS)],
  assert_sequence_equal: [
    'assertSequenceEqual',
    product([...LISTS, ['Uint8Array.of(1, 2)', '(1, 2)'], "'ab'", '1'], [...LISTS, "['a', 'b']"]),
  ],
  assert_multi_line_equal: ['assertMultiLineEqual', product(STRINGS, STRINGS)],
  assert_greater: ['assertGreater', ORDERED],
  assert_greater_equal: ['assertGreaterEqual', ORDERED],
  assert_less: ['assertLess', ORDERED],
  assert_less_equal: ['assertLessEqual', ORDERED],
  assert_is: ['assertIs', product([NONE, '1', '[]'], [NONE, '1', '[]'])],
  assert_is_not: ['assertIsNot', product([NONE, '1', '[]'], [NONE, '1', '[]'])],
  assert_in: [
    'assertIn',
    [
      ...product([NONE, '1', '0', "'a'"], [...LISTS, ...SETS, MAP, "{'a': 1}", "'1a'", '5', NONE]),
      ...product(['[1]'], LISTS),
    ],
  ],
  assert_not_in: [
    'assertNotIn',
    [
      ...product(
        ['1', "'a'", "'toString'"],
        [...LISTS, ...SETS, MAP, "{'a': 1}", "'a'", '5', NONE],
      ),
      ...product(['[1]'], LISTS),
    ],
  ],
  'assert_regex assert_regexp_matches': ['assertRegex', product(["'boom'", "'ab'"], PATTERNS)],
  'assert_not_regex assert_not_regexp_matches': [
    'assertNotRegex',
    product(["'boom'", "'ab'"], PATTERNS),
  ],
  'assert_count_equal assert_items_equal': [
    'assertCountEqual',
    product([...LISTS, SETS[0], "'a'"], [...LISTS, "{'a': 1}", MAP]),
  ],
  assert_dict_contains_subset: ['subset', product(DICTS, [...DICTS, MAP])],
  assert_raises: [
    'assertRaises',
    [
      ...product(CLASSES, THROWERS),
      ...product([['SyntaxError', 'ValueError']], [['JSON.parse', 'json.loads']], ["'{'", "'1'"]),
    ],
  ],
  'assert_raises_regex assert_raises_regexp': [
    'assertRaisesRegex',
    product(CLASSES, PATTERNS, THROWERS),
  ],
};
for (const not of ['', 'Not']) {
  const name = not ? 'assert_not' : 'assert';
  const instances = product(
    [NONE, "'a'", '1.5', '[]', ['new Custom()', 'Custom()']],
    [
      ['String', 'str'],
      ['Number', 'float'],
      ['Array', 'list'],
      'Custom',
      ['[String, Error]', '(str, Exception)'],
    ],
  );
  CASES[`${name}_is_instance`] = [`assert${not}IsInstance`, instances];
  CASES[`${name}_almost_equal ${name}_almost_equals`] = [
    `assert${not}AlmostEqual`,
    [...product(CLOSE, ['0', CLOSE.at(-2)]), ...product(CLOSE, ['0', CLOSE.at(-2)], TOLERANCES)],
  ];
}

const PYTHON = `
import json, sys, unittest, warnings
from math import inf, nan
warnings.simplefilter('ignore')
class Custom(Exception): pass
def thrower(error):
    def run(): raise error
    return run
class Case(unittest.TestCase):
    def subset(self, part, whole): self.assertEqual(whole, {**whole, **part})
t = Case()
def passes(code):
    try: eval(code)
    except Exception: return False
    return True
print(json.dumps({name: [passes(code) for code in calls] for name, calls in json.load(sys.stdin).items()}))`;

const spelled = (args, language) =>
  args.map((value) => (Array.isArray(value) ? value[language] : value));
let reference;

beforeAll(() => {
  const calls = Object.entries(CASES).map(([names, [method, lists]]) => [
    names,
    lists.map((args) => `t.${method}(${spelled(args, 1).join(', ')})`),
  ]);
  reference = JSON.parse(
    execFileSync('python3', ['-c', PYTHON], { input: JSON.stringify(Object.fromEntries(calls)) }),
  );
});

test('every row has cases', () => {
  expect(
    Object.keys(CASES)
      .flatMap((names) => names.split(' '))
      .sort(),
  ).toEqual([...nose.meanings.keys()].sort());
});

test.each(Object.keys(CASES).flatMap((names) => names.split(' ').map((name) => [name, names])))(
  '%s agrees with unittest',
  (name, names) => {
    const written = CASES[names][1].map((args) => {
      const js = spelled(args, 0);
      // A tolerance has to be visible to be told from a message.
      const tolerance = name.includes('almost')
        ? js
            .splice(2)
            .map((arg) => `, ${arg}`)
            .join('')
        : '';
      return spellings(name, [js]).map((call) => call.replace(/\)$/, `${tolerance})`));
    });
    const expected = written.flatMap((calls, index) => calls.map(() => reference[names][index]));
    expect(new Set(expected).size).toBe(2);
    expect(disagreements(written.flat(), expected, convertedVerdicts(written.flat()))).toEqual([]);
  },
);

test.each([...unittest.meanings.keys()])(
  'unittest.%s has the meaning of its snake-case twin',
  (name) => {
    const twin = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    const names = Object.keys(CASES).find((key) => key.split(' ').includes(twin));
    const calls = CASES[names][1].map((args) => `self.${name}(${spelled(args, 0).join(', ')})`);
    expect(
      disagreements(calls, reference[names], convertedVerdicts(calls, { dialect: 'unittest' })),
    ).toEqual([]);
  },
);

test('a stateful pattern gives the same verdict each time', () => {
  const calls = Array(3).fill("assert_regex('a', pattern)");
  expect(convertedVerdicts(calls, {}, 'const pattern = /a/g;')).toEqual([true, true, true]);
});

test('an argument that throws is not taken for the expected error', () => {
  expect(
    convertedVerdicts(
      [
        'assert_raises(Custom, id, thrower(new Custom())())',
        'assert_raises(TypeError, id, none.a)',
      ],
      {},
      'const none = null;',
    ),
  ).toEqual([false, false]);
});
