import type { Location } from './places';

/** Why a call is left, and what the user can do. The keys are part of the JSON and SARIF output. */
export const REASONS = {
  spread: {
    message: 'a spread hides which argument is which',
    nextStep: 'write the arguments out',
  },
  'argument-count': {
    message: 'the number of arguments does not fit the helper',
    nextStep: 'correct the call, or describe this form with --assume',
  },
  'unclear-argument': {
    message: "an argument's role cannot be told",
    nextStep: 'write it as a literal',
  },
  'passed-as-value': {
    message: 'the helper is used as a value',
    nextStep: 'wrap it in a function that calls it',
  },
  'result-used': {
    message: "the call's result is used",
    nextStep: 'make the call a statement of its own',
  },
  'optional-call': {
    message: 'the call is optional, so it may not run at all',
    nextStep: 'remove the ?.',
  },
  'failure-inspected': {
    message: 'the code around it inspects the error that this helper throws',
    nextStep: 'convert it by hand, together with the expected error',
  },
  'never-throws': {
    message: 'the helper does not just throw when its check fails',
    nextStep: 'make it throw, or state its meaning with --assume',
  },
  'not-understood': {
    message: "the helper's definition is not understood",
    nextStep: 'state its meaning with --assume',
  },
  'conflicting-definitions': {
    message: 'several files define this global, in different ways',
    nextStep: 'name the right file under "setup" in the config, or use --assume',
  },
  'no-raw-form': {
    message: 'this assertion has no raw form',
    nextStep: 'keep it with // nose2assert-ignore-next-line, or convert it by hand',
  },
  'evaluation-order': {
    message: 'the raw form would evaluate the arguments in another order',
    nextStep: 'move the arguments into constants first',
  },
  'missing-method': {
    message: 'the chosen assert module has no method with this meaning',
    nextStep: 'choose another --assert-module, or convert it by hand',
  },
  shadowed: {
    message: 'a name that the raw form needs means something else here',
    nextStep: 'rename the local variable',
  },
  comment: {
    message: 'a comment in the call would have no place',
    nextStep: 'move the comment above the call',
  },
  'type-check': {
    message: 'the raw form might not type-check',
    nextStep: 'convert it by hand',
  },
  'shipped-code': {
    message: 'the file is code that ships, not a test',
    nextStep: 'name the file on the command line to convert it',
  },
  'runs-elsewhere': {
    message: "the code runs away from its file's scope, and would not see a new assert",
    nextStep: 'convert it by hand',
  },
  'contradicts-definition': {
    message: "the meaning stated with --assume contradicts the helper's definition",
    nextStep: 'correct the assumption, or remove it',
  },
  'needs-statement': {
    message: 'assert is a statement, and cannot stand here',
    nextStep: 'move the call to a statement of its own',
  },
  'cannot-move': {
    message: 'this part of the suite cannot be moved to the runner safely',
    nextStep: 'move it by hand',
  },
} as const;

export type Reason = keyof typeof REASONS;

/** A decision to leave a call, with anything that sharpens the reason's general wording. */
export class Refusal {
  constructor(
    readonly reason: Reason,
    readonly specifics: { detail?: string; nextStep?: string; definition?: Location } = {},
  ) {}
}
