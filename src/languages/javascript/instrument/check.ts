// The one function that instrumented code calls, and the global that it finds it in.
import type * as Failure from './failure';
import { MARK, type Recording } from './site';

/** `load` is put off until an assert fails. `isJest` is about how the error will be printed. */
export function installCheck(global: object, load: () => typeof Failure, isJest = false): void {
  function loadIfPossible(): typeof Failure | undefined {
    try {
      return load();
    } catch {
      // A test that has replaced the file system still gets its own error.
      return undefined;
    }
  }
  /** Gives `assert` its arguments, unless it throws in its place. */
  function check(this: Recording, ...args: unknown[]): unknown[] {
    try {
      return args[0] ? args : (loadIfPossible()?.fail(this, args, check, isJest) ?? args);
    } finally {
      // A test may go on to wait for one of them to be collected.
      this.values.length = 0;
    }
  }
  // Not enumerable, so that no check for leaked globals sees it.
  Object.defineProperty(global, MARK, { value: check, configurable: true });
}
