import { explained } from './explain';
import { isAlmostEqual, isWithin } from './predicates';
import { show } from './show';

/** At most one of them. With none, `places` is 7. */
export interface Tolerance {
  /** The difference rounds to zero at this many decimal places. */
  places?: number;
  /** The difference is at most this. */
  delta?: number;
  /** The difference is at most this fraction of the expected value. */
  rel?: number;
}

function checked(tolerance: Tolerance): Tolerance {
  const given = Object.entries(Object(tolerance)).filter(([, value]) => value !== undefined);
  const isValid = ([key, value]: [string, unknown]): boolean =>
    key === 'places'
      ? Number.isInteger(value) && (value as number) <= 100
      : (key === 'delta' || key === 'rel') && typeof value === 'number' && value >= 0;
  if (typeof tolerance !== 'object' || given.length > 1 || !given.every(isValid)) {
    throw new TypeError(
      `approx takes one of { places }, { delta } or { rel }, not ${show(tolerance)}`,
    );
  }
  return tolerance;
}

export const approx = explained(
  function approx(actual: number, expected: number, tolerance: Tolerance = {}): boolean {
    const { places, delta, rel } = checked(tolerance);
    if (typeof actual !== 'number' || typeof expected !== 'number') return false;
    if (!Number.isFinite(expected)) return actual === expected;
    if (rel !== undefined) return isWithin(actual, expected, Math.abs(expected) * rel);
    return delta === undefined
      ? isAlmostEqual(actual, expected, places)
      : isWithin(actual, expected, delta);
  },
  (actual, expected, { places = 7, delta, rel } = {}) => {
    const limit =
      rel !== undefined
        ? `${rel} of the expected value`
        : delta !== undefined
          ? `${delta}`
          : `what rounds to zero at ${places} places`;
    return `${show(actual)} and ${show(expected)} differ by ${Math.abs(Number(actual) - Number(expected))}, which is more than ${limit}`;
  },
);
