// The kinds of equality, which every vocabulary has under one name or another.
import { both, eitherSide, equalityIs, notBeside, strictIsExact } from '../meaning/guards';
import type { Guard } from '../meaning/meaning';
import { when, type FormSpec } from '../meaning/table';
import { Kind, PRIMITIVE } from '../operands/kinds';

export type Sense = 'equal' | 'unequal';

export const strictly = (sense: Sense): string => (sense === 'equal' ? 'a === b' : 'a !== b');

export const deepForms = (sense: Sense): FormSpec[] =>
  sense === 'equal'
    ? ['assert.deepStrictEqual(a, b)', 'isDeepStrictEqual(a, b)']
    : ['assert.notDeepStrictEqual(a, b)', '!isDeepStrictEqual(a, b)'];

/** `primitivesAgree` says when `===` gives this vocabulary's answer on a primitive. */
export const valueForms = (sense: Sense, primitivesAgree: Guard): FormSpec[] => [
  when(equalityIs('strict'), strictly(sense)),
  when(
    both(equalityIs('auto'), eitherSide(PRIMITIVE, 'primitive'), primitivesAgree),
    strictly(sense),
  ),
  ...deepForms(sense),
];

export const sameValueForms = (sense: Sense): FormSpec[] => [
  when(strictIsExact, strictly(sense)),
  when(
    both(equalityIs('strict'), notBeside(Kind.nan | Kind.negativeZero, '`NaN` or `-0`')),
    strictly(sense),
  ),
  sense === 'equal' ? 'Object.is(a, b)' : '!Object.is(a, b)',
];
