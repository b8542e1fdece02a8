// Nose's test decorators, as functions that wrap a test.
import { AssertionError } from 'node:assert';
import { isThenable, resultOf, settle } from './settle';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a runner decides what a test is given
type Test = (this: any, ...args: any[]) => unknown;
type Hook = Test | null | undefined;
type ErrorClass = abstract new (...args: never[]) => unknown;
export type Wrapper = <Wrapped extends Test>(test: Wrapped) => Wrapped;

/** Runners read a test's name, and vitest reads its source to see which fixtures it takes. */
function wrapperOf(
  around: (run: () => unknown, self: unknown, args: unknown[]) => unknown,
): Wrapper {
  return <Wrapped extends Test>(test: Wrapped): Wrapped => {
    if (typeof test !== 'function') throw new TypeError('expected a test function');
    function wrapped(this: unknown, ...args: unknown[]): unknown {
      return around(() => test.apply(this, args), this, args);
    }
    return Object.defineProperties(wrapped, {
      name: { value: test.name },
      toString: { value: () => String(test) },
    }) as Wrapped;
  };
}

/** The test passes only if it throws, or rejects with, an instance of one of the classes. */
export function raises(...classes: [ErrorClass, ...ErrorClass[]]): Wrapper {
  if (!classes.length || classes.some((type) => typeof type !== 'function'))
    throw new TypeError('raises takes one or more error classes');
  return wrapperOf((run) =>
    settle(run, (outcome) => {
      if (!outcome.threw)
        throw new AssertionError({
          message: `Did not raise ${classes.map(({ name }) => name).join(' or ')}`,
        });
      if (!classes.some((type) => outcome.error instanceof type)) throw outcome.error;
    }),
  );
}

/** The test fails if it takes longer. It is not interrupted. */
export function timed(seconds: number): Wrapper {
  if (!(seconds >= 0)) throw new TypeError('timed takes a limit in seconds');
  return wrapperOf((run) => {
    const start = performance.now();
    return settle(run, (outcome) => {
      const result = resultOf(outcome);
      const elapsed = (performance.now() - start) / 1000;
      if (elapsed > seconds)
        throw new AssertionError({
          message: `Time limit (${seconds} s) exceeded: took ${elapsed.toFixed(3)} s`,
        });
      return result;
    });
  });
}

/** Teardown runs whenever setup has succeeded. A failing test's error wins over the teardown's. */
export function with_setup(setup?: Hook, teardown?: Hook): Wrapper {
  return wrapperOf((run, self, args) => {
    const runAndTearDown = (): unknown =>
      settle(run, (outcome) =>
        settle(
          () => teardown?.apply(self, args),
          (cleanup) => resultOf(outcome.threw || !cleanup.threw ? outcome : cleanup),
        ),
      );
    const prepared = setup?.apply(self, args);
    return isThenable(prepared) ? Promise.resolve(prepared).then(runAndTearDown) : runAndTearDown();
  });
}
