// node:assert. Its table is also what a helper means when it delegates to `assert`.
import { fromLibrary } from '../meaning/borrowed';
import { both, isRegExp, isString, notBothNaN, strictIsExact } from '../meaning/guards';
import type { Meaning } from '../meaning/meaning';
import { byName, plainRow, row, varied, when, type Dialect } from '../meaning/table';
import { nodeDeep, sameValueForms, valueForms } from './equality';

export const NODE_MODULE = /^(?:(?:node:)?assert(?:\/strict)?|power-assert)$/;

const matching = (not: '' | '!', fallback: string): Meaning =>
  row(
    'a, re',
    when(both(isString('a'), isRegExp('re')), `${not}re.test(a)`),
    `typeof a === 'string' && ${not}re.test(a)`,
    fallback,
  );

const converted = byName({
  ok: varied(plainRow('a', 'a'), { narrows: 'condition' }),
  // Unlike `==`, these take NaN as equal to itself.
  equal: row('a, b', when(notBothNaN, 'a == b'), 'assert.equal(a, b)', 'isLooselyEqual(a, b)'),
  notEqual: row(
    'a, b',
    when(notBothNaN, 'a != b'),
    'assert.notEqual(a, b)',
    '!isLooselyEqual(a, b)',
  ),
  strictEqual: varied(row('a, b', ...sameValueForms('equal'), 'assert.strictEqual(a, b)'), {
    narrows: 'operand',
  }),
  notStrictEqual: row('a, b', ...sameValueForms('unequal')),
  match: matching('', 'isMatchingString(a, re)'),
  doesNotMatch: matching('!', 'isMatchingString(a, re, false)'),
});

/** The file's `assert` may be the strict one, which has no loose methods. */
const looselyDeep = (method: string): Meaning =>
  row('a, b', `assert.${method}(a, b)`, `${fromLibrary('node', method)}(a, b)`);

/** These are what conversion writes, so a direct call of one is not a legacy call. */
const alreadyRaw = byName({
  deepStrictEqual: varied(row('a, b', ...valueForms('equal', strictIsExact, nodeDeep)), {
    narrows: 'operand',
  }),
  notDeepStrictEqual: row('a, b', ...valueForms('unequal', strictIsExact, nodeDeep)),
  deepEqual: looselyDeep('deepEqual'),
  notDeepEqual: looselyDeep('notDeepEqual'),
  fail: Object.defineProperty(row('', 'assert.fail()', 'false'), 'condition', {
    value: { type: 'BooleanLiteral', value: false },
  }),
});

const IN_STRICT_MODE = new Map([
  ['equal', 'strictEqual'],
  ['notEqual', 'notStrictEqual'],
  ['deepEqual', 'deepStrictEqual'],
  ['notDeepEqual', 'notDeepStrictEqual'],
]);

/** The method that a path of properties leads to; the function itself is `ok`. */
export function nodeMethod(module: string, path: string[]): { name: string; isStrict: boolean } {
  const isStrict = module.endsWith('/strict') || path.includes('strict');
  const name = path.filter((key) => key !== 'default' && key !== 'strict').join('.') || 'ok';
  return { name: (isStrict && IN_STRICT_MODE.get(name)) || name, isStrict };
}

export const nodeMeaning = (method: string): Meaning | undefined =>
  converted.get(method) ?? alreadyRaw.get(method);

export const node: Dialect = { name: 'node', meanings: converted, left: new Map() };
