// The one function that instrumented code calls.
import { reportFor } from './report';
import type { Site } from './site';

type Assert = (value: unknown, ...message: unknown[]) => void;

/** Passes a truthy value through. For a falsy one it throws what `assert` would, with a report as its message. */
export function check(
  assert: Assert,
  siteJson: string,
  values: unknown[],
  value: unknown,
  ...rest: unknown[]
): unknown {
  if (value) return value;
  const [message, ...more] = rest;
  try {
    // Without a message, Node would read this file to quote the call.
    assert(value, message ?? 'failed', ...more);
  } catch (error) {
    if (error === message || (error as Error).name !== 'AssertionError') throw error;
    const site = JSON.parse(siteJson) as Site;
    throw enriched(error as Error, site, values, message);
  }
  return value;
}

function enriched(error: Error, site: Site, values: unknown[], message: unknown): Error {
  const header = /^[^:]*/.exec(error.stack ?? error.name)![0];
  error.message = reportFor(site, values, message);
  const { comparison } = site;
  if (comparison)
    Object.assign(error, {
      actual: values[comparison.left],
      expected: values[comparison.right],
      operator: comparison.operator,
    });
  // Mocha would otherwise print a diff of `false` and `true`, or of two values that should differ.
  Object.defineProperty(error, 'showDiff', {
    value: /^(===?|Object\.is)$/.test(comparison?.operator ?? ''),
    configurable: true,
    writable: true,
  });
  if ('generatedMessage' in error)
    error.generatedMessage = message === undefined || message === null;
  const trace: { stack?: string } = {};
  Error.captureStackTrace(trace, check);
  error.stack = `${header}: ${error.message}${trace.stack!.replace(/^.*/, '')}`;
  return error;
}
