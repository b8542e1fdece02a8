// A function to add to the file, which evaluates each argument once and in its order.
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { OWN_PREDICATE, predicateName } from '../dialects/derived';
import type { Form, OwnPredicate } from '../meaning/meaning';
import { fill } from '../syntax/shape';
import { CAUGHT } from './calls';
import { MAX_INLINE_LENGTH } from './forms';
import { parametersOf } from './functions';
import { termsOf, type Catching, type Proof } from './proof';
import type { Proofs } from './proofs';
import { logical, not, someTerm, type Term } from './terms';
import { readsCaughtError, withLooseCallbacks } from './typing';

export interface Own {
  form: Form;
  predicate: OwnPredicate;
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

function trying(
  { precondition, risky, onError, otherwise }: Catching,
  code: (one: Term) => string,
  isTypeScript: boolean,
): string[] {
  const type = isTypeScript && readsCaughtError(onError) ? ': any' : '';
  return [
    ...(precondition ? [`if (${code(not(precondition))}) return false;`] : []),
    'try {',
    `  ${code(risky)};`,
    `} catch (${CAUGHT.name}${type}) {`,
    ...indented(returning(onError, code)),
    '}',
    ...returning(otherwise, code),
  ];
}

function build(proofs: Proofs, proof: Proof, isTypeScript: boolean): Own | undefined {
  const { claim, fallbacks } = proof;
  if (claim.kind !== 'condition' && claim.kind !== 'throws') return undefined;
  const names = namesFor(proofs, proof);
  const code = ({ text }: Term): string =>
    fill(isTypeScript ? withLooseCallbacks(text) : text, (hole) => names.get(hole));
  const params = [...names].map(([hole, name]) => ({
    name,
    fallback: fallbacks.get(Number(hole.slice(1)))?.text,
  }));
  const lines =
    claim.kind === 'condition'
      ? returning(claim.condition, code)
      : trying(claim, code, isTypeScript);
  const expectsThrow = claim.kind === 'throws' && claim.otherwise.value !== true;
  const isUnnamed = /^(assert|check)$/.test(proofs.name) && names.size === 2;
  const name = expectsThrow
    ? 'throwsAsExpected'
    : isUnnamed
      ? 'isAsExpected'
      : predicateName(proofs.name);
  const condition = code(claim.kind === 'condition' ? claim.condition : claim.onError);
  return {
    form: { write: `${OWN_PREDICATE}(${[...names.keys()].join(', ')})` },
    predicate: { name, params, condition, body: lines.join('\n') },
  };
}

const built = {
  typed: attached<Proof, Own | undefined>(),
  plain: attached<Proof, Own | undefined>(),
};

export const predicateOf = (proofs: Proofs, proof: Proof, isTypeScript: boolean): Own | undefined =>
  cached(isTypeScript ? built.typed : built.plain, proof, () => build(proofs, proof, isTypeScript));
