/**
 * A function stored under this symbol on a predicate is called with the arguments that the
 * predicate rejected, and returns the text to show for them. It is a registered symbol, so a
 * predicate can use it without importing this package.
 */
export const explain: unique symbol = Symbol.for('nose2assert.explain');

export function explained<Args extends unknown[]>(
  predicate: (...args: Args) => boolean,
  report: (...args: Args) => string,
): (...args: Args) => boolean {
  return Object.assign(predicate, { [explain]: report });
}
