// The kinds of equality, which every vocabulary has under one name or another.
import { both, eitherSide, equalityIs, notBeside, strictIsExact } from '../meaning/guards';
import type { Guard } from '../meaning/meaning';
import { markProvided, when, type FormSpec } from '../meaning/table';
import { Kind, PRIMITIVE } from '../operands/kinds';

export type Sense = 'equal' | 'unequal';

/** The forms of one library's deep equality. */
export type DeepForms = (sense: Sense) => FormSpec[];

export const strictly = (sense: Sense): string => (sense === 'equal' ? 'a === b' : 'a !== b');

export const callOf = (equality: string, sense: Sense): string =>
  markProvided(`${sense === 'equal' ? '' : '!'}${equality}(a, b)`);

export const nodeDeep: DeepForms = (sense) => {
  const asCall = callOf('isDeepStrictEqual', sense);
  const method = sense === 'equal' ? 'deepStrictEqual' : 'notDeepStrictEqual';
  return [{ write: markProvided(`assert.${method}(a, b)`), asCall }, asCall];
};

/**
 * `primitivesAgree` says when `===` gives the answer of `deep` on a primitive. `asCall` is that
 * library's own function, where it gives this answer for every primitive.
 */
export const valueForms = (
  sense: Sense,
  primitivesAgree: Guard,
  deep: DeepForms,
  asCall?: string,
): FormSpec[] => [
  when(equalityIs('strict'), strictly(sense)),
  {
    ...when(both(equalityIs('auto'), eitherSide(PRIMITIVE), primitivesAgree), strictly(sense)),
    asCall,
  },
  ...deep(sense),
];

export const sameValueForms = (sense: Sense): FormSpec[] => [
  when(strictIsExact, strictly(sense)),
  when(both(equalityIs('strict'), notBeside(Kind.nan | Kind.negativeZero)), strictly(sense)),
  callOf('Object.is', sense),
];
