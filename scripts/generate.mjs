import { writePredicateTexts } from './predicate-texts.mjs';

const RUNTIME = 'src/languages/javascript/runtime';

export const generateSource = () =>
  writePredicateTexts(`${RUNTIME}/predicates.ts`, `${RUNTIME}/predicates.generated.ts`);
