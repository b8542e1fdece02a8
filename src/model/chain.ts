// Two passes over one file, seen from outside as one.
import { applyEdits, type Edit } from './edits';
import type { Finding } from './findings';
import type { Note, Plan, Result } from './plan';

/** Edits to `text` that do what `first` does to it and `second` then does to the result. Both are sorted. */
export function composeEdits(
  text: string,
  first: readonly Edit[],
  second: readonly Edit[],
): Edit[] {
  if (!first.length || !second.length) return [...first, ...second];
  const middle = applyEdits(text, first);
  const composed: Edit[] = [];
  let [nextFirst, nextSecond] = [0, 0];
  // How far the middle text has moved against the original, after the edits of `first` taken so far.
  let shift = 0;
  const firstStart = (): number => (first[nextFirst]?.start ?? Infinity) + shift;
  const secondStart = (): number => second[nextSecond]?.start ?? Infinity;
  while (nextFirst < first.length || nextSecond < second.length) {
    const start = Math.min(firstStart(), secondStart());
    const originalStart = start - shift;
    const inside: Edit[] = [];
    let end = start;
    while (Math.min(firstStart(), secondStart()) <= end) {
      if (firstStart() <= end) {
        const edit = first[nextFirst++]!;
        shift += edit.text.length - (edit.end - edit.start);
        end = Math.max(end, edit.end + shift);
      } else {
        inside.push(second[nextSecond]!);
        end = Math.max(end, second[nextSecond++]!.end);
      }
    }
    composed.push({
      start: originalStart,
      end: end - shift,
      text: applyEdits(middle, inside, { start, end }),
    });
  }
  return composed;
}

/**
 * The second pass is planned on the source for its findings, and again on the first pass's result for
 * its edits. It is taken whole: choosing any of its convertible findings converts them all.
 */
export function chainPlans<First extends Note, Second extends Note>(
  source: string,
  first: Plan<First>,
  planSecond: (text: string) => Plan<Second>,
): Plan<First | Second> {
  const second = planSecond(source);
  const ofSecond = new Set(second.findings);
  const findings = [...first.findings, ...second.findings].sort((a, b) => a.start - b.start);

  function convert(chosen: readonly Finding[] = findings): Result<First | Second> {
    const before = first.convert(chosen.filter((finding) => !ofSecond.has(finding)));
    const isChosen = chosen === findings || chosen.some((finding) => ofSecond.has(finding));
    if (!isChosen) return { ...before, findings: [...chosen] };
    const after = (before.edits.length ? planSecond(before.code) : second).convert();
    return {
      code: after.code,
      edits: composeEdits(source, before.edits, after.edits),
      findings: [...chosen],
      notes: [...before.notes, ...after.notes],
    };
  }

  return {
    findings,
    get facts(): unknown {
      return { ...Object(first.facts), ...Object(second.facts) };
    },
    editsFor: (chosen) =>
      chosen.some((finding) => ofSecond.has(finding))
        ? convert(chosen).edits
        : first.editsFor(chosen),
    convert,
  };
}
