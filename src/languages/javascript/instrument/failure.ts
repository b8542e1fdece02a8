// What is done about a falsy condition.
import nodeAssert from 'node:assert';
import { loadInstrumenter } from './instrumenter';
import type { AssertShape } from './raw-assert';
import { reportFor } from './report';
import { siteOf, type Recording, type Site } from './site';

/** The frames of `assert.throws` and its like, in Node, chai, Deno's std, jest and vitest. */
const EXPECTS_AN_ERROR =
  /^ +at (?:async )?(?:\w+\.)?(?:getActual|waitForActual|assertThrows|assertRejects|throwingMatcher|throws)\b|^ +at .*@vitest[\\/]expect[\\/]/m;

function isExpected(): boolean {
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', 100);
  const { stack } = new Error();
  Reflect.set(Error, 'stackTraceLimit', limit);
  return EXPECTS_AN_ERROR.test(String(stack));
}

const isNodeAssert = (assert: unknown): boolean =>
  assert === nodeAssert.ok || assert === nodeAssert.strict || assert === nodeAssert;

const shapes = new Map<string, AssertShape | undefined>();

function shapeOf(assert: unknown): AssertShape | undefined {
  if (typeof assert !== 'function') return undefined;
  const isChai = 'isOk' in assert && 'deepNestedInclude' in assert;
  if (isChai || isNodeAssert(assert)) return 'throws';
  const text = Function.prototype.toString.call(assert);
  try {
    if (!shapes.has(text)) shapes.set(text, loadInstrumenter().shapeOfAssert(text));
  } catch {
    // The test has replaced the file system.
  }
  return shapes.get(text);
}

function addComparison(error: Error, { comparison }: Site, values: unknown[]): void {
  const sides = comparison && {
    actual: values[comparison.left],
    expected: values[comparison.right],
    operator: comparison.operator,
  };
  for (const [key, value] of Object.entries(sides ?? {})) Reflect.set(error, key, value);
  // Mocha would otherwise print a diff of `false` and `true`, or of two values that should differ.
  Reflect.defineProperty(error, 'showDiff', {
    value: /^(===?|Object\.is)$/.test(comparison?.operator ?? ''),
    configurable: true,
    writable: true,
  });
}

function isError(thrown: unknown): thrown is Error {
  const { stack, message } = Object(thrown) as Partial<Error>;
  return typeof stack === 'string' && typeof message === 'string';
}

/** Throws what the `assert` throws, with a report. Otherwise returns the arguments for the call itself. */
export function fail(
  recording: Recording,
  args: unknown[],
  caller: (...args: never[]) => unknown,
  isJest: boolean,
): unknown[] {
  const site = siteOf(recording);
  const { assert, values } = recording;
  if (site.isOwn && !shapeOf(assert)) return args;
  const [value, message, ...more] = args;
  const hasMessage = message !== undefined && message !== null;
  // Without a message, Node would read this file to quote the call.
  const isQuoting = !hasMessage && isNodeAssert(assert);
  const quotation = `The expression evaluated to a falsy value:\n\n  ${site.source}\n`;
  let error: Error;
  try {
    assert(...(isQuoting ? [value, quotation, ...more] : args));
    // It noted the failure in some other way, and must not do so twice.
    return [true];
  } catch (thrown) {
    if (thrown === message || !isError(thrown)) throw thrown;
    error = thrown;
  }
  const header = /^[^:\n]*/.exec(error.stack!)![0];
  const note = site.isOwn ? error.message : message;
  // Where a test could compare the message, the report goes into the stack alone.
  const keepsMessage = site.keepsMessage || isExpected();
  const report = reportFor(site, values, keepsMessage ? error.message.trimEnd() : note);
  if (!keepsMessage) {
    Reflect.set(error, 'message', report);
    addComparison(error, site, values);
  }
  // Jest prints no message that is marked as generated.
  if (isQuoting) Reflect.set(error, 'generatedMessage', keepsMessage || !isJest);
  const trace: { stack?: string } = {};
  Error.captureStackTrace(trace, caller);
  Reflect.set(error, 'stack', `${header}: ${report}${String(trace.stack).replace(/^.*/, '')}`);
  throw error;
}
