// The ways to write what was proved, from the plainest to a function of its own.
import { cached } from '../../../model/collections';
import { OWN_PREDICATE, predicateName } from '../dialects/derived';
import { about, both, isClass } from '../meaning/guards';
import type { Form, OwnPredicate } from '../meaning/meaning';
import { Kind } from '../operands/kinds';
import { fill, provided } from '../syntax/shape';
import { CAUGHT } from './calls';
import { parametersOf } from './functions';
import { termsOf, type Catching, type Proof } from './proof';
import type { Proofs } from './proofs';
import {
  argumentsIn,
  binary,
  constant,
  isConstant,
  logical,
  not,
  someTerm,
  type Term,
} from './terms';

const ASSERT = provided('assert');
const MAX_INLINE_LENGTH = 80;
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

/** Node wants exactly `true` of a function that tests the error. */
const validator = (test: Term): string =>
  isConstant(test)
    ? '() => true'
    : `(${CAUGHT.name}) => ${test.kinds === Kind.boolean ? test.text : `Boolean(${test.text})`}`;

function catchingForms(
  { kind, precondition, risky, onError, otherwise }: Catching,
  hasMessage: boolean,
): Form[] {
  const callee = risky.type === 'call' && risky.parts.length === 1 ? risky.parts[0]! : undefined;
  const isChecked = callee !== undefined && precondition?.parts[0]!.parts[0]!.key === callee.key;
  if (!isConstant(otherwise) || (precondition && !isChecked)) return [];
  // Calling what is no function throws too, and a rejection may also come as a plain throw.
  const isCallable = (
    node: { type: string; async?: boolean } | undefined,
    kinds: number,
  ): boolean => (kind === 'throws' ? isChecked || kinds === Kind.function : node?.async === true);
  const subjects: Form[] = [
    ...(callee
      ? [
          {
            write: callee.text,
            guard: about(callee.text, ({ node, kinds }) => isCallable(node, kinds)),
          },
        ]
      : []),
    ...(precondition
      ? []
      : [
          {
            write:
              kind === 'throws'
                ? `() => ${risky.text}`
                : callee
                  ? `async () => ${risky.text}`
                  : risky.text,
          },
        ]),
  ];
  if (otherwise.value) {
    const method = kind === 'throws' ? 'doesNotThrow' : 'doesNotReject';
    return onError.value === false
      ? subjects.map((form) => ({ ...form, write: `${ASSERT}.${method}(${form.write})` }))
      : [];
  }
  const type =
    onError.name === 'instanceof' && onError.parts[0] === CAUGHT ? onError.parts[1]! : undefined;
  const expectations: Form[] = [
    ...(type?.type === 'argument' ? [{ write: `, ${type.text}`, guard: isClass(type.text) }] : []),
    ...(type?.type === 'built-in' && /Error$/.test(type.name) ? [{ write: `, ${type.text}` }] : []),
    { write: isConstant(onError) && !hasMessage ? '' : `, ${validator(onError)}` },
  ];
  return subjects.flatMap((subject) =>
    expectations.map(({ write, guard }) => ({
      write: `${ASSERT}.${kind}(${subject.write}${write})`,
      guard: both(...[subject.guard ?? [], guard ?? []].flat()),
    })),
  );
}

/** The helper's own names for the arguments, where they hide nothing. */
function namesFor({ definition }: Proofs, proof: Proof): Map<string, string> {
  const params = parametersOf(definition.node);
  const taken = new Set([CAUGHT.name]);
  for (const root of termsOf(proof.claim))
    someTerm(root, ({ type, name }) => {
      if (type === 'callback' || type === 'built-in')
        for (const one of name.split(/[,.]/)) taken.add(one);
      return false;
    });
  const names = new Map<string, string>();
  for (const index of [...proof.mentioned].sort((a, b) => a - b)) {
    const param = params[index];
    const id = param?.type === 'AssignmentPattern' ? param.left : param;
    let name =
      id?.type === 'Identifier' && !id.name.includes('$')
        ? id.name
        : ('abcdefgh'[index] ?? 'value');
    while (taken.has(name)) name = `the${name[0]!.toUpperCase()}${name.slice(1)}`;
    taken.add(name);
    names.set(`$${index}`, name);
  }
  return names;
}

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

/** Statements that return the condition. A long one becomes a row of guards. */
function returning(condition: Term, code: (one: Term) => string): string[] {
  const { type, name, parts } = condition;
  const text = code(condition);
  if (
    text.length <= MAX_INLINE_LENGTH ||
    (type !== 'conditional' && type !== 'logical') ||
    name === '??'
  )
    return [`return ${text};`];
  const guard = (test: Term, lines: string[]): string[] =>
    lines.length === 1 && code(test).length + lines[0]!.length < MAX_INLINE_LENGTH
      ? [`if (${code(test)}) ${lines[0]}`]
      : [`if (${code(test)}) {`, ...indented(lines), '}'];
  const [first, second, third] = parts as [Term, Term, Term];
  if (type === 'conditional')
    return [...guard(first, returning(second, code)), ...returning(third, code)];
  // `(a && b) && c` is taken as `a && (b && c)`.
  if (first.type === type && first.name === name)
    return returning(
      logical(name as '&&', first.parts[0]!, logical(name as '&&', first.parts[1]!, second)),
      code,
    );
  return [
    ...guard(name === '&&' ? not(first) : first, [`return ${name === '||'};`]),
    ...returning(second, code),
  ];
}

const predicates = new WeakMap<Proof, { form: Form; predicate: OwnPredicate } | undefined>();

/** A function to add to the file, which evaluates each argument once and in its order. */
export function predicateOf(
  proofs: Proofs,
  proof: Proof,
): { form: Form; predicate: OwnPredicate } | undefined {
  return cached(predicates, proof, () => {
    const { claim, fallbacks } = proof;
    if (claim.kind !== 'condition' && claim.kind !== 'throws') return undefined;
    const names = namesFor(proofs, proof);
    const code = ({ text }: Term): string => fill(text, (hole) => names.get(hole));
    const params = [...names].map(([hole, name]) => ({
      name,
      fallback: fallbacks.get(Number(hole.slice(1)))?.text,
    }));
    const form = { write: `${OWN_PREDICATE}(${[...names.keys()].join(', ')})` };
    const name = predicateName(proofs.name);
    if (claim.kind === 'condition') {
      const body = returning(claim.condition, code).join('\n');
      return { form, predicate: { name, params, condition: code(claim.condition), body } };
    }
    const { precondition, risky, onError, otherwise } = claim;
    const body = [
      ...(precondition ? [`if (${code(not(precondition))}) return false;`] : []),
      'try {',
      `  ${code(risky)};`,
      `} catch (${CAUGHT.name}) {`,
      ...indented(returning(onError, code)),
      '}',
      ...returning(otherwise, code),
    ].join('\n');
    return { form, predicate: { name, params, condition: code(onError), body } };
  });
}

const inlineForms = new WeakMap<Proof, Form[]>();

/** The forms that need no function of their own. Their operands are named `$0`, `$1`… */
export function formsOf(proof: Proof, hasMessage: boolean): Form[] {
  const { claim, fallbacks } = proof;
  if (fallbacks.size || claim.kind === 'delegate') return [];
  if (claim.kind === 'constant') return [{ write: `${ASSERT}.fail()` }, { write: 'false' }];
  if (claim.kind !== 'condition') return catchingForms(claim, hasMessage);
  return cached(inlineForms, proof, () => {
    const { condition } = claim;
    if (condition.text.length > MAX_INLINE_LENGTH || argumentsIn(condition).length > 6) return [];
    return [condition, mirrored(condition), looseNullTest(condition)].flatMap((one) =>
      one ? { write: one.text } : [],
    );
  });
}
