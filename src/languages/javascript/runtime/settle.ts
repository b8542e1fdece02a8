export type Outcome = { threw: false; value: unknown } | { threw: true; error: unknown };

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

/** Runs `action`, then `finish` once it has really ended: at once if it is synchronous, else when it settles. */
export function settle(action: () => unknown, finish: (outcome: Outcome) => unknown): unknown {
  let value: unknown;
  try {
    value = action();
  } catch (error) {
    return finish({ threw: true, error });
  }
  if (!isThenable(value)) return finish({ threw: false, value });
  return Promise.resolve(value).then(
    (value) => finish({ threw: false, value }),
    (error: unknown) => finish({ threw: true, error }),
  );
}

export function resultOf(outcome: Outcome): unknown {
  if (outcome.threw) throw outcome.error;
  return outcome.value;
}
