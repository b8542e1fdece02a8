// What follows from a check's text alone. A run has few distinct checks, so each is looked at once.
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { borrowedBy } from '../meaning/borrowed';
import { PREDICATE_TEXTS } from '../runtime/predicates.generated';
import { pieceNumber, provided, providedName, shapeOf, type Shape } from '../syntax/shape';

export const ASSERT = provided('assert');
const METHOD_CALL = /^\$\$assert\.(\w+)/;

export const methodOf = (check: string): string | undefined => METHOD_CALL.exec(check)?.[1];

/** An assertion that the form borrows from Node or chai, which stands in the place of `assert`. */
function borrowedAssertion(check: string): string | undefined {
  const name = /^\$\$(?:assert|(?:notD|d)eepEqual)\$\w+/.exec(check)?.[0];
  return name && 'library' in borrowedBy(name)! ? name : undefined;
}

/** Whether the check uses Node's deep equality, itself or in one of our predicates. */
function comparesDeeply(check: string): boolean {
  const predicate = PREDICATE_TEXTS.get(/\$\$(\w+)\(/.exec(check)?.[1] ?? '');
  return /[dD]eepStrictEqual/.test(check + (predicate?.plain.bare ?? ''));
}

/** A check as a whole call of an assertion. */
export interface Assertion {
  shape: Shape;
  /** Of Node's `assert`. */
  method?: string;
  standIn?: string;
  comparesDeeply: boolean;
  /** The names that we must supply. */
  provided: string[];
  /** The other free names, which mean globals or, in a user's template, variables. */
  globals: string[];
}

function describe(check: string, message: string | undefined, prefix: string): Assertion {
  const [method, standIn] = [methodOf(check), borrowedAssertion(check)];
  const rest = message
    ? `${check.endsWith('()') && (method ?? standIn) ? '' : ', '}${message}`
    : '';
  const shape = shapeOf(
    prefix + ((method ?? standIn) ? `${check.slice(0, -1)}${rest})` : `${ASSERT}(${check}${rest})`),
  );
  const names = [
    ...new Set(shape.free.filter((id) => pieceNumber(id) === undefined).map(({ name }) => name)),
  ];
  return {
    shape,
    method,
    standIn,
    comparesDeeply: comparesDeeply(check),
    provided: names.filter(providedName),
    globals: names.filter((name) => !providedName(name)),
  };
}

const described = attached<Shape, Map<string, Assertion>>();

export const assertionOf = (check: string, message: string | undefined, prefix = ''): Assertion =>
  cached(
    cached(described, shapeOf(check), () => new Map()),
    prefix + (message ?? ''),
    () => describe(check, message, prefix),
  );
