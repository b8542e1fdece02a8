// `nose2assert/tools`: what has no raw form. Nothing under runtime/ imports anything but Node itself.
import { isDeepStrictEqual } from 'node:util';
import { explained } from './explain';
import { hasSameItems, isAlmostEqual, isSameArray, isWithin } from './predicates';
import { show } from './show';

export { approx, type Tolerance } from './approx';
export { explain } from './explain';
export * from './predicates';
export { assert_warns, assert_warns_regex, type Category } from './warnings';
export { trap, type Trapped } from './trap';
export { raises, timed, with_setup, type Wrapper } from './wrappers';

const difference = (a: unknown, b: unknown): string =>
  `the difference is ${Math.abs(Number(a) - Number(b))}`;
explained(isAlmostEqual, difference);
explained(isWithin, difference);

explained(hasSameItems, (first, second) => {
  const extra = Array.from(second as Iterable<unknown>);
  const missing = Array.from(first as Iterable<unknown>).filter((item) => {
    const at = extra.findIndex((other) => other === item || isDeepStrictEqual(other, item));
    return at === -1 || !extra.splice(at, 1);
  });
  return `only in the first: ${show(missing)}; only in the second: ${show(extra)}`;
});

explained(isSameArray, (actual, expected) => {
  const [left, right] = [actual, expected].map((list) => Array.from(list as unknown[]));
  const at = left!.findIndex((item, index) => !Object.is(item, right![index]));
  return left!.length !== right!.length || at === -1
    ? `the lengths are ${left!.length} and ${right!.length}`
    : `at index ${at}: ${show(left![at])} is not ${show(right![at])}`;
});
