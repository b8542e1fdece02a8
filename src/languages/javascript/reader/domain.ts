// Whether a proved check is a plain comparison, or knows the domain. Names decide only that: a check
// that is taken for a comparison is still converted by its proof.
import { borrowedBy } from '../meaning/borrowed';
import { Kind } from '../operands/kinds';
import { termsOf, type Claim } from './proof';
import { argumentsIn, someTerm, type Term } from './terms';

const COMMON_PROPERTY = /^(length|size|byteLength|constructor|prototype|__proto__|name|message|)$/;
const COMMON_METHOD = /^(every|some|toString|valueOf|hasOwnProperty)$/;
const COMPARING =
  /eq|same|match|compar|cmp|close|near|approx|deep|like|identical|contain|includ|with$|^(is|has|test|search|indexOf)$/i;
const TYPE_NAME =
  /^(undefined|boolean|string|number|bigint|symbol|function|object|null|array|\[object (\w+\])?|[<>=!\]]*)$/i;
const OPERATION = /^([-+*/%&|^]|\*\*|<<|>>>?)$/;

function everyTerm(roots: readonly Term[]): Term[] {
  const terms: Term[] = [];
  for (const root of roots) someTerm(root, (one) => !terms.push(one));
  return terms;
}

/** A range takes two. More are a list of checks, which is better off under its name. */
const MAX_COMPARISONS = 2;

function comparisonsIn({ type, name, parts }: Term): number {
  if (name === '&&' || name === '!')
    return parts.reduce((sum, part) => sum + comparisonsIn(part), 0);
  return Number(type === 'binary' && parts.every((part) => part.type === 'argument'));
}

export function onlyCompares(claim: Claim, helperName: string): boolean {
  if (claim.kind === 'throws' || claim.kind === 'rejects') {
    // A runner's `test(name, run)` also passes unless its callback throws.
    const mayBeRunner =
      claim.otherwise.value === true && !/throw|raise|reject|err|exception/i.test(helperName);
    return !mayBeRunner && claim.risky.parts.every(({ type }) => type === 'argument');
  }
  if (claim.kind === 'condition' && comparisonsIn(claim.condition) > MAX_COMPARISONS) return false;
  const terms = everyTerm(termsOf(claim));
  const callees = new Set(terms.filter(({ type }) => type === 'call').map(({ parts }) => parts[0]));
  const subjectsOf = (one: Term): string => [...new Set(argumentsIn(one))].join();
  /** The same thing is done to another argument. */
  const isOnBothSides = (one: Term): boolean =>
    terms.some(
      (other) =>
        other.type === one.type && other.name === one.name && subjectsOf(other) !== subjectsOf(one),
    );
  const isApproximate = terms.some(
    ({ type, name }) =>
      (type === 'call' && /^Math\.|^to(Fixed|Precision)$/.test(name)) ||
      (type === 'binary' && /^[<>]=?$/.test(name)),
  );
  const settled = new Set<Term>();

  return terms.every((one) => {
    const { type, name, parts, value } = one;
    if (settled.has(one)) return true;
    const settle = (inner: readonly Term[]): true => {
      for (const part of everyTerm(inner))
        if (/^(constant|literal)$/.test(part.type)) settled.add(part);
      return true;
    };
    switch (type) {
      case 'constant':
        if (typeof value === 'string') return TYPE_NAME.test(value);
        return (
          typeof value !== 'number' ||
          isApproximate ||
          !Number.isFinite(value) ||
          [-1, 0].includes(value)
        );
      case 'member':
        settled.add(parts[1]!);
        return (
          callees.has(one) ||
          (COMMON_PROPERTY.test(name) && parts[1]!.type !== 'constant') ||
          (name !== '' && COMMON_PROPERTY.test(name))
        );
      case 'call': {
        const callee = parts[0]!;
        if (isOnBothSides(one) || (callee.type === 'built-in' && name !== 'JSON.parse'))
          return settle(parts.slice(1));
        if (callee.type === 'member' && COMMON_METHOD.test(name)) return true;
        if (callee.type === 'provided' && !borrowedBy(name)) return true;
        return (
          callee.type !== 'argument' &&
          subjectsOf(one).includes(',') &&
          COMPARING.test(borrowedBy(name)?.name ?? name)
        );
      }
      case 'new':
        return parts[0]!.type === 'built-in' || isOnBothSides(one);
      case 'provided':
        return (
          callees.has(one) ||
          isApproximate ||
          terms.some((other) => callees.has(other) && other.parts[0] === one)
        );
      case 'binary':
        if (name === '/' && parts[0]!.value === 1) return settle(parts);
        return (
          !OPERATION.test(name) || isApproximate || isOnBothSides(one) || one.kinds === Kind.string
        );
      case 'literal':
        return name[0] !== '/';
      default:
        return true;
    }
  });
}
