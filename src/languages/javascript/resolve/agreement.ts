// A name with several possible definitions has a meaning only if they all have the same.
import { Refusal } from '../../../model/reasons';
import type { CallContext, Reading } from '../meaning/meaning';
import { varied } from '../meaning/table';
import { locationOf, type Value } from '../meaning/values';
import type { Answer } from './answers';
import { withAllLetters } from './names';

const NAME = withAllLetters(/(?<![\w$.])[A-Za-z_$][\w$]*/g);

/** The definitions may give their parameters other names, so each is replaced with what it stands for. */
const renamed = (code: string, nameFor: (name: string) => string | undefined): string =>
  code.replace(NAME, (name) => nameFor(name) ?? name);

function printOf({ forms, operands, message, predicate }: Reading, context: CallContext): string {
  const operand = (name: string): string | undefined =>
    Object.hasOwn(operands, name) ? JSON.stringify(operands[name]?.template) : undefined;
  const place = (name: string): string | undefined => {
    const index = predicate!.params.findIndex((param) => param.name === name);
    return index < 0 ? undefined : `#${index}`;
  };
  const fitting = forms.filter(({ guard }) => !guard || guard(operands, context));
  const parts = predicate && [
    predicate.condition,
    ...predicate.params.map(({ fallback }) => fallback ?? ''),
  ];
  return JSON.stringify([
    fitting.map(({ write }) => renamed(write, operand)),
    message?.template,
    parts?.map((part) => renamed(part, place)),
  ]);
}

export function agreed(value: Extract<Value, { kind: 'either' }>, answers: Answer[]): Answer {
  const definition = locationOf(value);
  const isOneFile = value.values.every(
    (one) => (locationOf(one)?.file ?? definition?.file) === definition?.file,
  );
  const conflict = isOneFile
    ? new Refusal('not-understood', { definition, detail: 'it may be one of several functions' })
    : new Refusal('conflicting-definitions', {
        definition,
        detail: `${answers.length} definitions`,
      });
  const first = answers.find(({ reading }) => reading) ?? answers[0]!;
  const meanings = answers.flatMap(({ meaning }) => (meaning instanceof Refusal ? [] : meaning));
  if (meanings.length < answers.length) return { ...first, meaning: conflict };
  const meaning = varied(meanings[0]!, {
    returns: meanings.find(({ returns }) => returns)?.returns,
    read(args, context) {
      const readings = meanings.map((one) => one.read(args, context));
      const prints = readings.map((one) =>
        one instanceof Refusal ? one.reason : printOf(one, context),
      );
      return new Set(prints).size === 1 ? readings[0]! : conflict;
    },
  });
  const isNodeMethod = answers.every((answer) => answer.isNodeMethod);
  const origin = (answers.find((answer) => answer.origin.kind === 'assumed') ?? first).origin;
  return { ...first, meaning, origin, isNodeMethod };
}
