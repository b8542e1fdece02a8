// The ways to write what was proved in the place of the call.
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { about, both, isClass } from '../meaning/guards';
import type { Form } from '../meaning/meaning';
import { Kind } from '../operands/kinds';
import { isFunction } from '../syntax/nodes';
import { provided } from '../syntax/shape';
import { CAUGHT } from './calls';
import type { Catching, Proof } from './proof';
import { argumentsIn, binary, constant, isConstant, someTerm, type Term } from './terms';
import { readsCaughtError } from './typing';

const ASSERT = provided('assert');
export const MAX_INLINE_LENGTH = 80;
const MIRRORED: Partial<Record<string, string>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** The same comparison with its sides swapped, for when the arguments come in that order. */
function mirrored({ type, name, parts }: Term): Term | undefined {
  const operator = /^[!=]==?$/.test(name) ? name : MIRRORED[name];
  const isPlain =
    type === 'binary' && parts.every((part) => !someTerm(part, ({ act }) => act === 'calls'));
  return isPlain && operator ? binary(operator, parts[1]!, parts[0]!, Kind.boolean) : undefined;
}

/** `x === null || x === undefined`, for an operand that cannot be written twice. */
function looseNullTest({ type, name, parts }: Term): Term | undefined {
  const operator = name === '||' ? '===' : '!==';
  if (
    type !== 'logical' ||
    !parts.every((part) => part.type === 'binary' && part.name === operator)
  )
    return undefined;
  const [[subject, first], [again, second]] = parts.map((part) => part.parts) as [
    [Term, Term],
    [Term, Term],
  ];
  const isBoth =
    isConstant(first) &&
    isConstant(second) &&
    (first.kinds | second.kinds) === (Kind.null | Kind.undefined);
  return isBoth && subject.key === again.key
    ? binary(operator.slice(0, 2), subject, constant(null), Kind.boolean)
    : undefined;
}

export interface Place {
  hasMessage: boolean;
  /** In second place, Node would call such a message to test the error. */
  mayCallMessage: boolean;
  isTypeScript: boolean;
}

/** Node wants exactly `true` of a function that tests the error. */
function validator(test: Term, isTypeScript: boolean): string {
  if (isConstant(test)) return '() => true';
  const type = isTypeScript && readsCaughtError(test) ? ': any' : '';
  const body = test.kinds === Kind.boolean ? test.text : `Boolean(${test.text})`;
  return `(${CAUGHT.name}${type}) => ${body}`;
}

/** The first argument of `assert.throws` or `assert.rejects`. */
function subjectsOf({ kind, precondition, risky }: Catching): Form[] {
  const callee = risky.type === 'call' && risky.parts.length === 1 ? risky.parts[0]! : undefined;
  if (precondition) {
    // Node makes this test itself.
    const isOfCallee = kind === 'throws' && precondition.parts[0]!.parts[0]!.key === callee?.key;
    return isOfCallee ? [{ write: callee!.text }] : [];
  }
  if (!callee) return [{ write: kind === 'throws' ? `() => ${risky.text}` : risky.text }];
  // Calling what is no function throws too, and a rejection may also come as a plain throw.
  const isFit = about(callee.text, ({ node, kinds }) =>
    kind === 'throws'
      ? kinds === Kind.function
      : node !== undefined && isFunction(node) && node.async === true,
  );
  const wrapped = `${kind === 'throws' ? '' : 'async '}() => ${risky.text}`;
  return [{ write: callee.text, guard: isFit }, { write: wrapped }];
}

/** What follows it. */
function expectationsOf(onError: Term, { hasMessage, isTypeScript }: Place): Form[] {
  const general = {
    write: isConstant(onError) && !hasMessage ? '' : `, ${validator(onError, isTypeScript)}`,
  };
  const type = onError.name === 'instanceof' && onError.parts[0] === CAUGHT && onError.parts[1];
  if (!type) return [general];
  const write = `, ${type.text}`;
  if (type.type === 'argument') return [{ write, guard: isClass(type.text) }, general];
  return /Error(\$\d+)?$/.test(type.name) ? [{ write }] : [general];
}

function catchingForms(claim: Catching, place: Place): Form[] {
  const { kind, onError, otherwise } = claim;
  const expectsNone = otherwise.value === true && onError.value === false;
  if (!expectsNone && otherwise.value !== false) return [];
  const method = expectsNone ? { throws: 'doesNotThrow', rejects: 'doesNotReject' }[kind] : kind;
  const anyError = { write: place.mayCallMessage ? ', Error' : '' };
  const expectations: Form[] = expectsNone ? [anyError] : expectationsOf(onError, place);
  return subjectsOf(claim).flatMap((subject) =>
    expectations.map(({ write, guard }) => ({
      write: `${ASSERT}.${method}(${subject.write}${write})`,
      guard: both(...[subject.guard ?? [], guard ?? []].flat()),
    })),
  );
}

const inlineForms = attached<Proof, Form[]>();

/** The forms that need no function of their own. Their operands are named `$0`, `$1`… */
export function formsOf(proof: Proof, place: Place): Form[] {
  const { claim, fallbacks } = proof;
  if (fallbacks.size || claim.kind === 'delegate') return [];
  if (claim.kind === 'constant') return [{ write: `${ASSERT}.fail()` }, { write: 'false' }];
  if (claim.kind !== 'condition') return catchingForms(claim, place);
  return cached(inlineForms, proof, () => {
    const { condition } = claim;
    if (condition.text.length > MAX_INLINE_LENGTH || argumentsIn(condition).length > 6) return [];
    return [condition, mirrored(condition), looseNullTest(condition)].flatMap((one) =>
      one ? { write: one.text } : [],
    );
  });
}
