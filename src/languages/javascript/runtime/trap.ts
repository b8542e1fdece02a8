import { AsyncLocalStorage } from 'node:async_hooks';
import { format } from 'node:util';
import { resultOf, settle } from './settle';

export interface Trapped {
  stdout: string;
  stderr: string;
}

type Method = (...args: unknown[]) => unknown;

const CONSOLE_METHODS = { stdout: ['log', 'info', 'debug'], stderr: ['warn', 'error'] } as const;

// The runner's own reports, and tests that run at the same time, write to the same streams.
const current = new AsyncLocalStorage<Trapped>();
const open = new Set<Trapped>();
let restorers: (() => void)[] = [];

/** Sends calls that come from a trapped test to `capture`, and all others on. */
function divert<Owner extends object>(
  owner: Owner,
  key: keyof Owner,
  capture: (output: Trapped, args: unknown[]) => unknown,
): () => void {
  const descriptor = Object.getOwnPropertyDescriptor(owner, key);
  const real = owner[key] as Method;
  const value: Method = (...args) => {
    const output = current.getStore();
    return output && open.has(output) ? capture(output, args) : real.apply(owner, args);
  };
  Object.defineProperty(owner, key, { value, configurable: true, writable: true });
  return () =>
    void (descriptor ? Object.defineProperty(owner, key, descriptor) : delete owner[key]);
}

function intercept(name: keyof Trapped): (() => void)[] {
  const write = (output: Trapped, [chunk, ...rest]: unknown[]): boolean => {
    output[name] += typeof chunk === 'string' ? chunk : Buffer.from(chunk as Uint8Array).toString();
    const done = rest.at(-1);
    if (typeof done === 'function') process.nextTick(done);
    return true;
  };
  // Vitest's console does not write to the process's streams.
  const log = (output: Trapped, args: unknown[]): void =>
    void write(output, [`${format(...args)}\n`]);
  return [
    divert(process[name], 'write', write),
    ...CONSOLE_METHODS[name].map((method) => divert(console, method, log)),
  ];
}

/** Captures what the test prints, and hands it to the test as its first argument. */
export function trap<Args extends unknown[], Result>(
  test: (output: Trapped, ...args: Args) => Result,
): (...args: Args) => Result {
  if (typeof test !== 'function') throw new TypeError('expected a test function');
  function trapped(this: unknown, ...args: Args): Result {
    const output: Trapped = { stdout: '', stderr: '' };
    if (!open.size) restorers = [...intercept('stdout'), ...intercept('stderr')];
    open.add(output);
    return settle(
      () => current.run(output, () => test.call(this, output, ...args)),
      (outcome) => {
        open.delete(output);
        if (!open.size) for (const restore of restorers) restore();
        return resultOf(outcome);
      },
    ) as Result;
  }
  // Vitest reads a test's source for fixtures, and would take `output` for a mistake.
  return Object.defineProperties(trapped, {
    name: { value: test.name },
    toString: { value: () => 'function () {}' },
  });
}
