// Deno's @std/assert.
import { Refusal } from '../../../model/reasons';
import { about, absent, both, given, isFinite, notBothNaN } from '../meaning/guards';
import { operandsByName, wrongCount, type Form, type Meaning } from '../meaning/meaning';
import { byName, formsOf, plainRow, row, varied, when, type Dialect } from '../meaning/table';
import { Kind, definingExpression, isOnly } from '../operands/kinds';
import type { Operand } from '../operands/operand';
import { bindingOf } from '../syntax/bindings';
import { dottedName } from '../syntax/nodes';
import { sameValueForms, valueForms } from './equality';

export const DENO_MODULE =
  /^(?:(?:jsr:\/?)?@std\/assert|(?:npm:)?@jsr\/std__assert|https?:\/\/(?:jsr\.io|esm\.sh\/jsr)\/@std\/assert)(?:[@/]|$)|^(?:https?:\/\/deno\.land\/|\$)?std(?:@[^/]+)?\/(?:assert\/|testing\/asserts\.ts)/;

const narrowing = (meaning: Meaning): Meaning => varied(meaning, { narrows: 'operand' });
const isLeftOut = (operand: Operand | undefined): boolean =>
  !operand || operand.kinds === Kind.undefined;

const almostForms = formsOf([
  when(
    both(
      isFinite('b'),
      about('tolerance', 'is a constant, not negative', ({ number }) => (number ?? -1) >= 0),
    ),
    'Math.abs(a - b) <= tolerance',
  ),
  when(given('tolerance'), 'isCloseTo(a, b, tolerance)'),
  when(absent('tolerance'), 'isCloseTo(a, b)'),
]);

const almostEquals: Meaning = {
  params: ['a', 'b', 'tolerance', 'msg'],
  messageAt: 3,
  forms: almostForms,
  read: (args) =>
    wrongCount(2, 4, args.length) ?? {
      operands: { a: args[0], b: args[1], tolerance: isLeftOut(args[2]) ? undefined : args[2] },
      message: args[3],
      forms: almostForms,
    },
};

function namesClass({ node, kinds }: Operand): boolean {
  if (kinds === Kind.function) return true;
  const target = node && definingExpression(node);
  return (
    target !== undefined &&
    bindingOf(target)?.kind !== 'parameter' &&
    /(^|\.)[A-Z]\w*[a-z]\w*$/.test(dottedName(target) ?? '')
  );
}

/** `(f, msg?)` or `(f, E, text?, msg?)`. */
function failureRow(returns: Meaning['returns'], forms: Form[]): Meaning {
  return {
    params: ['f', 'E', 'text', 'msg'],
    messageAt: 3,
    returns,
    forms,
    read(args) {
      const [f, second, text, msg] = args;
      if (!second || second.kinds === Kind.string) {
        return (
          wrongCount(1, 2, args.length) ?? {
            operands: { f, explained: second },
            message: second,
            forms,
          }
        );
      }
      if (!namesClass(second))
        return new Refusal('unclear-argument', { detail: 'a class or a message?' });
      const operands = operandsByName(['f', 'E'], args);
      if (!isLeftOut(text)) operands.text = text!;
      return wrongCount(2, 4, args.length) ?? { operands, message: msg, forms };
    },
  };
}

const textIsString = about('text', 'is a string', ({ kinds }) => isOnly(kinds, Kind.string));

function failureForms(method: string): Form[] {
  const classOnly = both(given('E'), absent('text'));
  return [
    // Node would take a message in second place as a mistake when the error has the same text.
    when(
      about('explained', 'is the message', () => true),
      `assert.${method}(f, () => true)`,
    ),
    when(absent('E'), `assert.${method}(f)`),
    when(classOnly, `assert.${method}(f, E)`),
    when(
      textIsString,
      `assert.${method}(f, (error) => error instanceof E && error.message.includes(text))`,
    ),
  ];
}

export const deno: Dialect = {
  name: 'deno',
  meanings: byName({
    assertEquals: row('a, b', ...valueForms('equal', notBothNaN)),
    assertNotEquals: row('a, b', ...valueForms('unequal', notBothNaN)),
    assertStrictEquals: narrowing(
      row('a, b', ...sameValueForms('equal'), 'assert.strictEqual(a, b)'),
    ),
    assertNotStrictEquals: row('a, b', ...sameValueForms('unequal')),
    assertFalse: narrowing(plainRow('a', '!a')),
    assertExists: narrowing(plainRow('a', 'a != null')),
    assertGreater: plainRow('a, b', 'a > b'),
    assertGreaterOrEqual: plainRow('a, b', 'a >= b'),
    assertLess: plainRow('a, b', 'a < b'),
    assertLessOrEqual: plainRow('a, b', 'a <= b'),
    assertAlmostEquals: almostEquals,
    assertInstanceOf: narrowing(plainRow('a, C', 'a instanceof C')),
    assertNotInstanceOf: narrowing(plainRow('a, C', '!(a instanceof C)')),
    assertMatch: plainRow('a, re', 're.test(a)', 'isMatchedBy(a, re)'),
    assertNotMatch: plainRow('a, re', '!re.test(a)', '!isMatchedBy(a, re)'),
    assertStringIncludes: plainRow('a, text', 'a.includes(text)'),
    assertArrayIncludes: row('a, b', 'includesAll(a, b)'),
    assertThrows: failureRow('value', [
      ...failureForms('throws'),
      when(absent('E'), 'throwsAnything(f)'),
      when(absent('text'), 'throwsIncluding(f, E)'),
      when(given('text'), 'throwsIncluding(f, E, text)'),
    ]),
    assertRejects: failureRow('promise', failureForms('rejects')),
    'fail unreachable': row('', 'assert.fail()', 'false'),
  }),
  left: byName({ 'assertObjectMatch assertIsError': new Refusal('no-raw-form') }),
};
