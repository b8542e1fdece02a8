import { AssertionError } from 'node:assert';
import { resultOf, settle } from './settle';

/** A warning's name, such as `'DeprecationWarning'`, its code, its class, or a list of these. */
export type Category = string | (abstract new (...args: never[]) => Error) | readonly Category[];

type Caught<Result> = Result extends PromiseLike<unknown> ? Promise<Error> : Error;

const listeners = new Set<(warning: Error) => void>();
let realEmitWarning = process.emitWarning;

/** Node emits the event a tick later, which is too late for a synchronous check. */
function capture(warning: string | Error, ...rest: unknown[]): void {
  const [first, code] = rest;
  const options = (typeof first === 'object' ? first : { type: first, code }) as {
    type?: unknown;
    code?: unknown;
  } | null;
  const name = typeof options?.type === 'string' ? options.type : 'Warning';
  const error =
    typeof warning === 'string'
      ? Object.assign(new Error(warning), { name, code: options?.code })
      : warning;
  for (const listener of listeners) listener(error);
}

function isOf(warning: Error & { code?: unknown }, category: Category): boolean {
  if (typeof category === 'function') return warning instanceof category;
  if (typeof category !== 'string') return category.some((one) => isOf(warning, one));
  return category === 'Warning' || warning.name === category || warning.code === category;
}

const nameOf = (category: Category): string =>
  typeof category === 'string'
    ? category
    : typeof category === 'function'
      ? category.name
      : category.map(nameOf).join(' or ');

export function assert_warns_regex<Args extends unknown[], Result>(
  category: Category,
  pattern: RegExp | string,
  run: (...args: Args) => Result,
  ...args: Args
): Caught<Result> {
  if (typeof run !== 'function') throw new TypeError('expected a function that warns');
  const warnings: Error[] = [];
  const listener = (warning: Error): void => void warnings.push(warning);
  if (!listeners.size) [realEmitWarning, process.emitWarning] = [process.emitWarning, capture];
  listeners.add(listener);
  return settle(
    () => run(...args),
    (outcome) => {
      listeners.delete(listener);
      if (!listeners.size) process.emitWarning = realEmitWarning;
      resultOf(outcome);
      const match = warnings.find(
        (warning) => isOf(warning, category) && new RegExp(pattern).test(warning.message),
      );
      if (match) return match;
      const seen = warnings.map(({ name, message }) => `${name}: ${message}`).join('; ') || 'none';
      throw new AssertionError({
        message: `Expected a ${nameOf(category)}${pattern ? ` matching ${pattern}` : ''}, but the warnings were: ${seen}`,
      });
    },
  ) as Caught<Result>;
}

/** Calls `run`, and fails unless it emits a process warning of the category. Returns that warning. */
export function assert_warns<Args extends unknown[], Result>(
  category: Category,
  run: (...args: Args) => Result,
  ...args: Args
): Caught<Result> {
  return assert_warns_regex(category, '', run, ...args);
}
