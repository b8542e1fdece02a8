// The functions that converted code calls where no plain expression keeps the verdict. The build
// copies each one's text into the codemod, which adds it to a file that needs it. So each must stand
// alone, and compile under any strict tsconfig from ES2015 on.
import { isDeepStrictEqual } from 'node:util';

export function isIn(item: unknown, container: unknown): boolean {
  if (typeof container === 'string') {
    if (typeof item !== 'string') throw new TypeError('expected a substring');
    return container.includes(item);
  }
  if (container instanceof Set || container instanceof Map) {
    return container.has(item);
  }
  if (Symbol.iterator in (container as object)) {
    return Array.from(container as Iterable<unknown>).some(
      (value) => value === item || isDeepStrictEqual(value, item),
    );
  }
  return Object.prototype.hasOwnProperty.call(container, item as string);
}

export function isSameSequence(first: unknown, second: unknown): boolean {
  const left = Array.from(first as Iterable<unknown>);
  const right = Array.from(second as Iterable<unknown>);
  return (
    Symbol.iterator in Object(first) &&
    Symbol.iterator in Object(second) &&
    left.length === right.length &&
    left.every((x, i) => x === right[i] || isDeepStrictEqual(x, right[i]))
  );
}

export function hasSameItems(first: unknown, second: unknown): boolean {
  const itemsOf = (items: unknown): unknown[] =>
    Symbol.iterator in Object(items) && !(items instanceof Map)
      ? Array.from(items as Iterable<unknown>)
      : items instanceof Map
        ? Array.from(items.keys())
        : Reflect.ownKeys(items as object);
  const unmatched = itemsOf(second);
  for (const item of itemsOf(first)) {
    const at = unmatched.findIndex((other) => other === item || isDeepStrictEqual(other, item));
    if (at === -1) return false;
    unmatched.splice(at, 1);
  }
  return unmatched.length === 0;
}

export function isSubsetOf(subset: unknown, whole: unknown): boolean {
  const toMap = (dict: unknown): Map<unknown, unknown> =>
    dict instanceof Map
      ? dict
      : new Map(Object.keys(dict as object).map((k) => [k, Object(dict)[k]]));
  const all = toMap(whole);
  return Array.from(toMap(subset)).every(
    ([key, value]) =>
      all.has(key) && (all.get(key) === value || isDeepStrictEqual(all.get(key), value)),
  );
}

export function isInstance(value: unknown, type: unknown): boolean {
  if (Array.isArray(type)) return type.some((one) => isInstance(value, one));
  const primitive = typeof value !== 'object' && value !== undefined;
  return (primitive && type !== Object ? Object(value) : value) instanceof (type as typeof Object);
}

export function matchesPattern(text: unknown, pattern: unknown): boolean {
  return new RegExp(pattern as RegExp).test(text as string);
}

export function isAlmostEqual(a: unknown, b: unknown, places: unknown = 7): boolean {
  const gap = Math.abs((a as number) - (b as number));
  const digits = Number(places ?? 7);
  if (digits <= 0) return a === b || gap <= 5 * 10 ** (-digits - 1);
  return a === b || Number(gap.toFixed(digits)) === 0;
}

export function isWithin(a: unknown, b: unknown, delta: unknown): boolean {
  return a === b || Math.abs((a as number) - (b as number)) <= (delta as number);
}

export function isBeyond(a: unknown, b: unknown, delta: unknown): boolean {
  return a !== b && Math.abs((a as number) - (b as number)) > (delta as number);
}

export function throwsError(type: unknown, run: unknown, ...args: unknown[]): boolean {
  try {
    (run as (...args: unknown[]) => unknown)(...args);
  } catch (error) {
    const types = ([] as unknown[]).concat(type);
    return types.some((one) => error instanceof (one as typeof Error));
  }
  return false;
}

export function throwsMatching(
  type: unknown,
  pattern: unknown,
  run: unknown,
  ...args: unknown[]
): boolean {
  try {
    (run as (...args: unknown[]) => unknown)(...args);
  } catch (error) {
    const types = ([] as unknown[]).concat(type);
    return (
      types.some((one) => error instanceof (one as typeof Error)) &&
      new RegExp(pattern as RegExp).test((error as Error).message)
    );
  }
  return false;
}

export function isSameArray(actual: unknown, expected: unknown): boolean {
  if (typeof actual !== 'object' || !actual || !('length' in actual)) return false;
  const left = actual as unknown[];
  const right = expected as unknown[];
  const has = Object.prototype.hasOwnProperty;
  for (let i = 0; i < left.length; i++) {
    if (has.call(left, i) !== has.call(right, i)) return false;
    if (!Object.is(left[i], right[i])) return false;
  }
  return left.length === right.length;
}

export function isNearArray(actual: unknown, expected: unknown, epsilon: unknown): boolean {
  const left = actual as number[];
  const right = expected as number[];
  for (let i = 0; i < left.length; i++) {
    const gap = Math.abs((left[i] as number) - (right[i] as number));
    if (typeof left[i] !== 'number' || !(gap <= Number(epsilon))) return false;
  }
  return left.length === right.length;
}

export function isNear(actual: unknown, expected: unknown, epsilon: unknown): boolean {
  if (typeof actual !== 'number') return false;
  return isFinite(actual) || isFinite(expected as number)
    ? Math.abs(actual - (expected as number)) <= (epsilon as number)
    : Object.is(actual, expected);
}

export function numberOrNaN(value: unknown): number {
  return typeof value === 'number' ? value : NaN;
}

export function isBetween(value: unknown, low: unknown, high: unknown): boolean {
  const [x, min, max] = [value, low, high] as [number, number, number];
  const alike = typeof x === typeof min && typeof x === typeof max;
  return alike && /number|bigint/.test(typeof x) && x >= min && x <= max;
}

export function isStrictlyBetween(value: unknown, low: unknown, high: unknown): boolean {
  const [x, min, max] = [value, low, high] as [number, number, number];
  const alike = typeof x === typeof min && typeof x === typeof max;
  return alike && /number|bigint/.test(typeof x) && x > min && x < max;
}

export function compareAlike(a: unknown, b: unknown): number {
  if (typeof a !== typeof b || !/number|bigint/.test(typeof a)) return NaN;
  const [x, y] = [a, b] as [number, number];
  return x < y ? -1 : x > y ? 1 : x === y ? 0 : NaN;
}

export function isAmong(item: unknown, list: unknown): boolean {
  return (list as unknown[]).indexOf(item) !== -1;
}

export function isMatchedBy(text: unknown, pattern: unknown): boolean {
  return (pattern as RegExp).test(text as string);
}

export function hasClassString(value: unknown, name: unknown): boolean {
  return Object.prototype.toString.call(value) === `[object ${name}]`;
}

export function throwsOfType(type: unknown, run: unknown): boolean {
  try {
    (run as () => unknown)();
  } catch (error) {
    const { constructor, name } = Object(error);
    return constructor === type && name === constructor.name;
  }
  return false;
}

export function throwsNamedLike(expected: unknown, run: unknown): boolean {
  try {
    (run as () => unknown)();
  } catch (error) {
    const isNamed = typeof error === 'object' && error !== null && 'name' in error;
    return isNamed && (error as Error).name === (expected as Error).name;
  }
  return false;
}

export function throwsValue(expected: unknown, run: unknown): boolean {
  try {
    (run as () => unknown)();
  } catch (error) {
    return Object.is(error, expected);
  }
  return false;
}

export function throwsIncluding(run: unknown, type: unknown = Error, text: unknown = ''): boolean {
  try {
    (run as () => unknown)();
  } catch (error) {
    return error instanceof (type as typeof Error) && error.message.includes(text as string);
  }
  return false;
}

export function throwsAnything(run: unknown): boolean {
  try {
    (run as () => unknown)();
  } catch {
    return true;
  }
  return false;
}

export function isCloseTo(actual: number, expected: number, tolerance?: number): boolean {
  if (Object.is(actual, expected)) return true;
  const gap = Math.abs(expected - actual);
  if (tolerance !== undefined) return gap <= tolerance;
  return gap <= (isFinite(expected) ? Math.abs(expected * 1e-7) : 1e-7);
}

export function isWithinTolerance(actual: number, expected: number, tolerance = 1e-7): boolean {
  return Object.is(actual, expected) || Math.abs(expected - actual) <= tolerance;
}

/** No form writes this, but converted code may import it from `nose2assert/tools`. */
export function includesAll(actual: ArrayLike<unknown>, expected: ArrayLike<unknown>): boolean {
  const items = Array.from(actual);
  return Array.from(expected).every((wanted) =>
    items.some((item) => item === wanted || isDeepStrictEqual(item, wanted)),
  );
}

export function includesEach(
  actual: ArrayLike<unknown>,
  expected: ArrayLike<unknown>,
  same: (a: unknown, b: unknown) => boolean,
): boolean {
  const itemsOf = (list: ArrayLike<unknown>): unknown[] =>
    Array.from({ length: list.length }, (_, i) => list[i]);
  return itemsOf(expected).every((wanted) => itemsOf(actual).some((item) => same(wanted, item)));
}

export function isLooselyEqual(a: unknown, b: unknown): boolean {
  return a == b || (Number.isNaN(a) && Number.isNaN(b));
}

export function isMatchingString(text: unknown, pattern: RegExp, matches = true): boolean {
  return typeof text === 'string' && pattern.test(text) === matches;
}

export function compareNumbers(a: unknown, b: unknown): number {
  const bothDates = a instanceof Date && b instanceof Date;
  const numeric = [a, b].every((x) => Object(x) instanceof Number || typeof x === 'bigint');
  if (!bothDates && !numeric) return NaN;
  const [x, y] = [a, b] as [number, number];
  return x < y ? -1 : x > y ? 1 : x <= y ? 0 : NaN;
}

export function compareNumbersOrDates(a: unknown, b: unknown): number {
  if (![Number, Date].some((type) => Object(a) instanceof type && Object(b) instanceof type))
    return NaN;
  const [x, y] = [a, b] as [number, number];
  return x < y ? -1 : x > y ? 1 : x <= y ? 0 : NaN;
}
