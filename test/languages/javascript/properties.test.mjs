import { isDeepStrictEqual } from 'node:util';
import { parse } from '@babel/parser';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PRELUDE, SEED, expression, trivia } from '../../support/expressions.mjs';
import { convert } from '../../support/product.mjs';
import { runProgram } from '../../support/verdicts.mjs';

const equal = (a, b) => a === b || (Object(a) === a && isDeepStrictEqual(a, b));

// The old calls, as plain functions. `%` marks an operand.
const CALLS = {
  'assert_true(%)': (a) => a,
  'assert_false(%)': (a) => !a,
  'assert_is_none(%)': (a) => a === null || a === undefined,
  'assert_is(%, %)': (a, b) => a === b,
  'assert_equal(%, 1)': equal,
  "assert_not_equal('a', %)": (a, b) => !equal(a, b),
  'assert_less(%, %)': (a, b) => a < b,
  'assert_greater_equal(%, %)': (a, b) => a >= b,
  'assert_in(%, [1, 2, %])': (a, list) => list.some((item) => equal(item, a) || Object.is(item, a)),
  'assert_in(%, new Set([%]))': (a, set) => set.has(a),
  'assert_regex(%, /^[1a]/)': (a, pattern) => pattern.test(a),
  'assert_regex(%, String(%).slice(0, 1))': (a, pattern) => new RegExp(pattern).test(a),
  'assert_is_instance(%, Number)': (a) => typeof a === 'number',
  'assert_not_is_instance(%, Array)': (a) => !(a instanceof Array),
  'assert_almost_equal(%, %, { delta: 0.5 })': (a, b) => a === b || Math.abs(a - b) <= 0.5,
  'assert_almost_equal(%, 1, { msg: %, delta: % })': (a, b, { delta }) =>
    a === b || Math.abs(a - b) <= delta,
  'assert_raises(RangeError, Array, %)': (type, run, size) => {
    try {
      run(size);
    } catch (error) {
      return error instanceof type;
    }
  },
};

// Helpers that the file defines, and which are read from there.
const DEFINED = {
  'assert_eq(%, %)': 'function assert_eq(want, got) { if (got !== want) throw 1; }',
  "assert_ne('why', %, %)": 'function assert_ne(why, a, b) { if (a == b) throw why; }',
  'assert_greater(%, %)':
    'function assert_greater(a, b) { if (typeof b === "number" && !(b < a)) throw 1; }',
  'eq_(%, %)': 'function eq_(list, size) { if (list?.length === size) return; throw 1; }',
};

const filled = (pattern) =>
  fc.tuple(fc.infiniteStream(expression), fc.infiniteStream(trivia)).map(([operands, gaps]) => {
    const texts = [];
    const call = pattern.replaceAll('%', () => {
      texts.push(operands.next().value);
      return gaps.next().value + texts.at(-1) + gaps.next().value;
    });
    return { call, texts };
  });

const OMITTED = new Set(['start', 'end', 'loc', 'extra']);
const treeOf = (node) =>
  JSON.stringify(node, (key, value) => (OMITTED.has(key) ? undefined : value));
const parsed = (code) => parse(code, { allowReturnOutsideFunction: true, attachComment: false });

test.each([...Object.keys(CALLS), ...Object.keys(DEFINED)])(
  '%s keeps its verdict, effects, operands and comments',
  (pattern) => {
    const name = /\w+/.exec(pattern)[0];
    const helpers = {
      [name](...args) {
        if (!CALLS[pattern](...args)) throw new Error('failed');
      },
    };
    let converted = 0;
    const property = fc.property(filled(pattern), ({ call, texts }) => {
      const source = `${DEFINED[pattern] ?? ''}${PRELUDE}let passed = true;\ntry { ${call}; } catch { passed = false; }\nreturn { passed, log, n, list: o.list };`;
      const { code, findings } = convert(source, 'a.cjs');
      expect(findings).toHaveLength(1);
      if (findings[0].status === 'left') return code === source;
      converted++;
      expect(runProgram(code), code).toEqual(runProgram(source, helpers));
      const tree = treeOf(parsed(code).program);
      for (const text of texts)
        expect(tree).toContain(treeOf(parsed(`(${text})`).program.body[0].expression));
      expect(parsed(code).comments).toHaveLength(parsed(source).comments.length);
      expect(convert(code, 'a.cjs').code).toBe(code);
    });
    fc.assert(property, {
      seed: Number(process.env.SEED ?? SEED),
      numRuns: Number(process.env.RUNS ?? 100),
    });
    expect(converted).toBeGreaterThan(pattern.includes('msg') ? 0 : 60);
  },
);

test('no parenthesis that was added can be taken away', () => {
  const property = fc.property(
    expression,
    expression,
    fc.constantFrom('assert_less', 'assert_is'),
    (a, b, name) => {
      const [, check] = /assert\((.*)\);/.exec(convert(`${name}(${a}, ${b});`, 'a.mjs').code);
      const operator = name === 'assert_is' ? '===' : '<';
      const isComparison = (text) =>
        /^([<>]=?|[!=]==?|in)$/.test(parsed(`(${text})`).program.body[0].expression.operator);
      const needs = (text, bare, wrapped) => {
        try {
          return (
            (isComparison(text) &&
              parsed(text).program.body[0].expression.extra?.parenthesized !== true) ||
            treeOf(parsed(`(${bare})`).program) !== treeOf(parsed(`(${wrapped})`).program)
          );
        } catch {
          return true;
        }
      };
      const left = needs(a, `${a} ${operator} x`, `(${a}) ${operator} x`) ? `(${a})` : a;
      const right = needs(b, `x ${operator} ${b}`, `x ${operator} (${b})`) ? `(${b})` : b;
      expect(check).toBe(`${left} ${operator} ${right}`);
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 300 });
});
