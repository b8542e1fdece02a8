// Judges calls by their number, as a baseline of format 1 knows them.
import { groupBy } from '../model/collections';
import type { Finding } from '../model/findings';
import type { Counted } from '../model/language';

/** Whether some of the sizes add up to the total. */
function canMakeUp(sizes: readonly number[], total: number): boolean {
  let sums = 1n;
  for (const size of sizes) sums |= sums << BigInt(size);
  return total >= 0 && ((sums >> BigInt(total)) & 1n) === 1n;
}

/**
 * Counts say nothing of calls that were not found when they were taken. So a helper's calls pass
 * if its count can stand for those that surely were, and for whole spellings of the others.
 */
export function beyondCounts(
  allowed: Map<string, number> | undefined,
  findings: readonly Finding[],
  counted: readonly Counted[],
): Finding[] {
  const calls = findings
    .map((finding, index) => ({ finding, counted: counted[index] ?? false }))
    .filter(({ counted }) => counted);
  const excess = new Set<Finding>();
  for (const [name, all] of groupBy(calls, ({ finding }) => finding.name)) {
    const count = allowed?.get(name) ?? 0;
    const sure = all.filter(({ counted }) => counted === true);
    const spellings = all.flatMap(({ counted }) => (typeof counted === 'object' ? counted : []));
    const sizes = [...groupBy(spellings, ({ spelling }) => spelling).values()].map(
      ({ length }) => length,
    );
    if (all.length <= count || canMakeUp(sizes, count - sure.length)) continue;
    for (const { finding } of count ? all : sure) excess.add(finding);
  }
  return findings.filter((finding) => excess.has(finding));
}
