// ESLint merges each fix into one range, applies those that do not overlap, and stops after ten passes.
// A fix that touches the imports or appends a predicate overlaps most others, so those need care.
import { applyEdits, type Edit } from '../../model/edits';
import type { Finding } from '../../model/findings';
import type { Plan } from '../../model/plan';

/** Each of these may take a pass of its own, after one for the import and one for all plain calls. */
const MAX_SLOW_FIXES = 6;

function asOneEdit(text: string, edits: Edit[], from: number): Edit {
  const range = { start: Math.min(from, edits[0]!.start), end: edits.at(-1)!.end };
  return { ...range, text: applyEdits(text, edits, range) };
}

/** A fix for each convertible call. Any one of them leaves a file that runs. */
export function fixesFor(text: string, plan: Plan, calls: readonly Finding[]): Map<Finding, Edit> {
  const fixes = new Map<Finding, Edit>();
  const lastUses = new Map<string, { call: Finding; previous?: Finding }>();
  const slow = new Set<unknown>();
  calls.forEach((call, index) => {
    const edits = plan.editsFor([call]);
    fixes.set(call, asOneEdit(text, edits, call.start));
    const callee = /[\p{ID_Continue}$]+/u.exec(
      text.slice(call.start, call.end).replace(/^\(0,/, ''),
    )![0];
    lastUses.set(callee, { call, previous: lastUses.get(callee)?.call });
    if (edits.at(-1)!.start >= call.end) slow.add(edits.at(-1)!.text);
    if (index > 0 && call.start < calls[index - 1]!.end) slow.add(call);
  });

  // Were all uses of an import fixed in one pass, none would know that it is the last and remove the import.
  // So the last use reaches back into the one before it, and waits for the next pass.
  for (const { call, previous } of lastUses.values()) {
    slow.add(call);
    if (previous) fixes.set(call, asOneEdit(text, [fixes.get(call)!], previous.start + 1));
  }

  if (slow.size > MAX_SLOW_FIXES)
    fixes.set(calls.at(-1)!, asOneEdit(text, plan.editsFor(calls), 0));
  return fixes;
}
