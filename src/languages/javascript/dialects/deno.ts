// Deno's @std/assert.
import { cached } from '../../../model/collections';
import { Refusal } from '../../../model/reasons';
import { fromLibrary } from '../meaning/borrowed';
import {
  about,
  absent,
  both,
  eitherSide,
  given,
  notBothNaN,
  strictIsExact,
} from '../meaning/guards';
import {
  operandsByName,
  wrongCount,
  type Form,
  type Guard,
  type Meaning,
} from '../meaning/meaning';
import {
  byName,
  formsOf,
  plainRow,
  row,
  varied,
  when,
  type Dialect,
  type Member,
} from '../meaning/table';
import type { Release } from '../meaning/release';
import { FINITE, Kind, definingExpression } from '../operands/kinds';
import type { Operand } from '../operands/operand';
import { bindingOf } from '../syntax/bindings';
import { dottedName } from '../syntax/nodes';
import { callOf, nodeDeep, sameValueForms, valueForms, type Sense } from './equality';

export const DENO_MODULE =
  /^(?:(?:jsr:\/?)?@std\/assert|(?:npm:)?@jsr\/std__assert|https?:\/\/(?:jsr\.io|esm\.sh\/jsr)\/@std\/assert)(?:[@/]|$)|^(?:https?:\/\/deno\.land\/|\$)?std(?:@[^/]+)?\/(?:assert\/|testing\/asserts\.ts)/;

const narrowing = (meaning: Meaning): Meaning => varied(meaning, { narrows: 'operand' });
const isLeftOut = (operand: Operand | undefined): boolean =>
  !operand || operand.kinds === Kind.undefined;

const EQUAL = fromLibrary('deno', 'equal');

/** How a release of the library differs from the newest. */
interface Behaviour {
  /** `equal` compares numbers with `Object.is`. */
  tellsZerosApart: boolean;
  /** The strict assertions, and the first test in `assertAlmostEquals`, use `===`. */
  usesTripleEquals: boolean;
  /** The default tolerance is `1e-7`, whatever the expected value. */
  hasAbsoluteTolerance: boolean;
}

/** By the minor number of a 0.x release. */
const behaviourOf = (minor: number): Behaviour => ({
  tellsZerosApart: minor < 120,
  usesTripleEquals: minor < 141,
  hasAbsoluteTolerance: minor < Infinity,
});

const standIns = (sense: Sense): Form[] =>
  formsOf(nodeDeep(sense)).map((form) => ({
    ...form,
    guard: (_, { isStated }) => isStated === true,
  }));

const equality = (sense: Sense, { tellsZerosApart }: Behaviour): Meaning =>
  row(
    'a, b',
    ...valueForms(
      sense,
      tellsZerosApart ? strictIsExact : notBothNaN,
      () => [callOf(EQUAL, sense), ...standIns(sense)],
      callOf(EQUAL, sense),
    ),
  );

const DEFAULT_TOLERANCE: Operand = { template: '1e-7', kinds: Kind.nonZero, number: 1e-7 };
const isUsable = about('tolerance', ({ number }) => (number ?? -1) >= 0);

function almostEquals({ hasAbsoluteTolerance, usesTripleEquals }: Behaviour): Meaning {
  const mayBeLeftOut = about('tolerance', ({ kinds }) => (kinds & Kind.undefined) !== 0);
  const isGiven: Guard = (operands, context) => !mayBeLeftOut(operands, context);
  const isNeverNull = about('tolerance', ({ kinds }) => !(kinds & Kind.null));
  const predicate = usesTripleEquals ? 'isWithin' : 'isCloseTo';
  const forms = formsOf([
    when(both(eitherSide(FINITE), isUsable), 'Math.abs(a - b) <= tolerance'),
    when(absent('tolerance'), 'isCloseTo(a, b)'),
    ...(hasAbsoluteTolerance
      ? [
          when(isGiven, `${predicate}(a, b, tolerance)`),
          when(isNeverNull, `${predicate}(a, b, tolerance ?? 1e-7)`),
          usesTripleEquals
            ? 'isWithin(a, b, tolerance === undefined ? 1e-7 : tolerance)'
            : 'isWithinTolerance(a, b, tolerance)',
        ]
      : ['isCloseTo(a, b, tolerance)']),
  ]);
  const fallback = hasAbsoluteTolerance ? DEFAULT_TOLERANCE : undefined;
  return {
    params: ['a', 'b', 'tolerance', 'msg'],
    messageAt: 3,
    forms,
    read: (args) =>
      wrongCount(2, 4, args.length) ?? {
        operands: { a: args[0], b: args[1], tolerance: isLeftOut(args[2]) ? fallback : args[2] },
        message: args[3],
        forms,
      },
  };
}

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
      // The library searches the message with its colour codes taken out.
      if (!isLeftOut(text)) return new Refusal('no-raw-form');
      const operands = operandsByName(['f', 'E'], args);
      return wrongCount(2, 4, args.length) ?? { operands, message: msg, forms };
    },
  };
}

const failureForms = (method: string): Form[] => [
  // Node would take a message in second place as a mistake when the error has the same text.
  when(given('explained'), `assert.${method}(f, () => true)`),
  when(absent('E'), `assert.${method}(f)`),
  when(given('E'), `assert.${method}(f, E)`),
];

/** No raw form is plainer than these, so they only give a meaning to a helper that calls them. */
const plainest = byName({
  assertThrows: failureRow('value', [
    ...failureForms('throws'),
    when(absent('E'), 'throwsAnything(f)'),
    when(given('E'), 'throwsIncluding(f, E)'),
  ]),
  assertRejects: failureRow('promise', failureForms('rejects')),
  'fail unreachable': row('', 'assert.fail()', 'false'),
});

const meaningsWith = (behaviour: Behaviour): Map<string, Meaning> =>
  byName({
    assertEquals: equality('equal', behaviour),
    assertNotEquals: equality('unequal', behaviour),
    assertStrictEquals: narrowing(
      behaviour.usesTripleEquals
        ? plainRow('a, b', 'a === b')
        : row('a, b', ...sameValueForms('equal'), 'assert.strictEqual(a, b)'),
    ),
    assertNotStrictEquals: behaviour.usesTripleEquals
      ? plainRow('a, b', 'a !== b')
      : row('a, b', ...sameValueForms('unequal')),
    assertFalse: narrowing(plainRow('a', '!a')),
    assertExists: narrowing(plainRow('a', 'a != null')),
    assertGreater: plainRow('a, b', 'a > b'),
    assertGreaterOrEqual: plainRow('a, b', 'a >= b'),
    assertLess: plainRow('a, b', 'a < b'),
    assertLessOrEqual: plainRow('a, b', 'a <= b'),
    assertAlmostEquals: almostEquals(behaviour),
    assertInstanceOf: narrowing(plainRow('a, C', 'a instanceof C')),
    assertNotInstanceOf: narrowing(plainRow('a, C', '!(a instanceof C)')),
    assertMatch: plainRow('a, re', 're.test(a)', 'isMatchedBy(a, re)'),
    assertNotMatch: plainRow('a, re', '!re.test(a)', '!isMatchedBy(a, re)'),
    assertStringIncludes: plainRow('a, text', 'a.includes(text)'),
    assertArrayIncludes: row('a, b', `includesEach(a, b, ${EQUAL})`),
  });

export const deno: Dialect = {
  name: 'deno',
  meanings: meaningsWith(behaviourOf(Infinity)),
  left: byName({ 'assertObjectMatch assertIsError': new Refusal('no-raw-form') }),
  plainest,
};

const oldMeanings = new Map<number, Map<string, Meaning>>();

/** A specifier without a version on deno.land gets the last release there, 0.224. */
function minorVersionIn(module: string): number | undefined {
  const version = /[@/][\^~v]?(\d+)(?:\.(\d+))?(?:[./-]|$)/.exec(module);
  if (version) return version[1] === '0' ? Number(version[2] ?? 226) : undefined;
  return /^(https?:\/\/deno\.land\/|\$)?std\//.test(module) ? 224 : undefined;
}

/** What `name` means in the release that the project has, or that the module's specifier names. */
export function denoMember(name: string, module: string, release?: Release): Member {
  const minor = release?.major === 0 ? Math.min(release.minor, 226) : minorVersionIn(module);
  const meanings =
    minor === undefined
      ? deno.meanings
      : cached(oldMeanings, minor, () => meaningsWith(behaviourOf(minor)));
  const meaning = meanings.get(name) ?? deno.left.get(name);
  return { meaning: meaning ?? plainest.get(name), isLegacy: meaning !== undefined };
}
