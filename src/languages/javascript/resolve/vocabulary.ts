import { cached } from '../../../model/collections';
import { UsageError } from '../../../model/errors';
import {
  DIALECT_NAMES,
  EQUALITY_MODES,
  type DialectName,
  type Options,
} from '../../../model/options';
import { DIALECTS, namesOf } from '../dialects';
import { compileAssumptions } from '../dialects/assumptions';
import type { Meaning } from '../meaning/meaning';

/** The names that a run looks for. */
export interface Vocabulary {
  stated: Map<string, Meaning>;
  /** Every name that may turn out to be a helper. */
  names: Set<string>;
  /** Text without a match calls none of them. */
  mention: RegExp;
  /** The one that the user chose. */
  dialect?: DialectName;
  harden: boolean;
}

const RESERVED = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if implements import in instanceof interface let new null package private protected public return static
  super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

function checkOptions({ dialect, equality, assertName, assertModule, helpersFrom }: Options): void {
  const oneOf = (name: string, value: string | undefined, allowed: readonly string[]): void => {
    if (value !== undefined && !allowed.includes(value))
      throw new UsageError(`${name} must be one of ${allowed.join(', ')}, not "${value}"`);
  };
  oneOf('dialect', dialect, DIALECT_NAMES);
  oneOf('equality', equality, EQUALITY_MODES);
  if (
    assertName !== undefined &&
    (!/^[A-Za-z_$][\w$]*$/.test(assertName) || RESERVED.has(assertName))
  ) {
    throw new UsageError(`assertName (--assert-name) must be an identifier, not "${assertName}"`);
  }
  if (assertModule === '') throw new UsageError('assertModule (--assert-module) is empty');
  if (helpersFrom === '') throw new UsageError('helpersFrom (--helpers-from) is empty');
}

function build(options: Options): Vocabulary {
  checkOptions(options);
  const stated = compileAssumptions(options);
  const { nose, wpt, deno } = DIALECTS;
  const chosen = options.dialect ?? 'nose';
  const statedNames = [...stated.keys()].map((name) => name.replace(/^.*\./, ''));
  const names = new Set([...[nose, wpt, deno, DIALECTS[chosen]].flatMap(namesOf), ...statedNames]);
  const others = [
    ...statedNames.map((name) => name.replaceAll('$', '\\$')),
    'ok_',
    'eq_',
    'promise_rejects_\\w+',
  ];
  // `fail` and `unreachable` are ordinary words, so they count only beside the module they come from.
  const exact = [...names]
    .filter((name) => name.startsWith('assert'))
    .concat(others)
    .join('|');
  const broad =
    chosen === 'node' || chosen === 'chai'
      ? '|assert'
      : chosen === 'deno'
        ? '|fail|unreachable'
        : '';
  const mention = new RegExp(
    `(?<![\\w$])(?:${exact})(?![\\w$])|std(?:@[^/]+)?/(?:testing/)?assert${broad}`,
  );
  return { stated, names, mention, dialect: options.dialect, harden: options.harden ?? false };
}

const vocabularies = new Map<string, Vocabulary>();

/** Throws a UsageError for options that make no sense. */
export const vocabularyOf = (options: Options): Vocabulary =>
  cached(vocabularies, JSON.stringify(options), () => build(options));
