import type { DialectName } from '../../../model/options';
import type { Refusal } from '../../../model/reasons';
import { PREDICATE_TEXTS } from '../runtime/predicates.generated';
import { provided, shapeOf } from '../syntax/shape';
import { operandsByName, wrongCount, type Form, type Guard, type Meaning } from './meaning';

export interface Dialect {
  name: DialectName;
  meanings: ReadonlyMap<string, Meaning>;
  /** Assertions of the vocabulary that are reported instead of converted. */
  left: ReadonlyMap<string, Refusal>;
  /** Assertions that are no findings, but whose meaning a helper or `--assume` can take. */
  plainest?: ReadonlyMap<string, Meaning>;
}

/** One function of a library. */
export interface Member {
  /** Nothing when the tables do not know it. */
  meaning: Meaning | Refusal | undefined;
  /** False for a call that is already the plainest form in that library. */
  isLegacy: boolean;
}

export type FormSpec = string | Form;

export const markProvided = (write: string): string =>
  write.replace(/(?<![\w.$])\w+(?=[(.])/g, (name) =>
    name === 'assert' || name === 'isDeepStrictEqual' || PREDICATE_TEXTS.has(name)
      ? provided(name)
      : name,
  );

export const when = (guard: Guard, write: string): Form => ({ guard, write: markProvided(write) });

export const formsOf = (specs: FormSpec[]): Form[] =>
  specs.map((spec) => (typeof spec === 'string' ? { write: markProvided(spec) } : spec));

/** An assertion that takes these operands and then an optional message. */
export function row(operands: string, ...specs: FormSpec[]): Meaning {
  const names = operands ? operands.split(', ') : [];
  const forms = formsOf(specs);
  return {
    params: [...names, 'msg'],
    messageAt: names.length,
    forms,
    read: (args) =>
      wrongCount(names.length, names.length + 1, args.length) ?? {
        operands: operandsByName(names, args),
        message: args[names.length],
        forms,
      },
  };
}

/** A row with one plain condition, which a helper that delegates to it can combine with its own. */
export function plainRow(operands: string, condition: string, ...fallbacks: FormSpec[]): Meaning {
  const meaning = row(operands, condition, ...fallbacks);
  return Object.defineProperty(meaning, 'condition', { get: () => shapeOf(condition).root });
}

/** Each key lists the names that share a value, separated by spaces. */
export function byName<Value>(entries: Record<string, Value>): Map<string, Value> {
  return new Map(
    Object.entries(entries).flatMap(([names, value]) =>
      names.split(/\s+/).map((name): [string, Value] => [name, value]),
    ),
  );
}

/** The same meaning with some fields replaced. Unlike a spread, it leaves `condition` unparsed. */
export const varied = (meaning: Meaning, changes: Partial<Meaning>): Meaning =>
  Object.assign(Object.create(meaning) as Meaning, changes);
