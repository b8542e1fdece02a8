// Generates helpers, and runs each call before and after. Set SEED and RUNS for a longer hunt.
import { expect, test } from 'vitest';
import { SEED } from '../../../support/expressions.mjs';
import { convert } from '../../../support/product.mjs';
import { CALLS, examine } from '../../../support/trials.mjs';

test(
  'a converted call of a generated helper has the same verdict and effects',
  { timeout: 3_600_000 },
  () => {
    const [start, count] = [Number(process.env.SEED ?? SEED), Number(process.env.RUNS ?? 150)];
    const totals = { definitions: 0, calls: 0, runs: 0, passing: 0 };
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    const faults = [];
    try {
      for (let index = 0; index < count; index++)
        faults.push(...examine(convert, start * 1_000_003 + index, totals));
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
    if (process.env.RUNS)
      console.log({
        generated: count,
        generatedCalls: count * CALLS,
        ...totals,
        faults: faults.length,
      });
    expect(faults.slice(0, 12).join('\n\n')).toBe('');
    // Leaving every call would pass too.
    expect(totals.definitions / count).toBeGreaterThan(0.4);
    expect(totals.passing / totals.runs).toBeGreaterThan(0.2);
  },
);
