// A page can hold several scopes: its classic scripts together, and each module. Each is planned alone.
import { applyEdits, sortEdits, type Edit } from '../../model/edits';
import type { Finding } from '../../model/findings';
import type { Range } from '../../model/places';
import type { Note, Plan } from '../../model/plan';
import { factsOf, type ImportFacts } from './imports/facts';
import { PAGE_EXTENSION, eventHandlersOf, scopeUnitsOf } from './syntax/script-blocks';

/** Spares parsing a page that has one scope at most. */
const MAY_HOLD_MODULE = /\btype\s*=\s*["']?\s*module/i;

const blanking = (text: string, { start, end }: Range): Edit => ({
  start,
  end,
  text: text.slice(start, end).replace(/[^\r\n]/g, ' '),
});

function joined<Notes extends Note>(source: string, plans: Plan<Notes>[]): Plan<Notes> {
  const findings = plans.flatMap((plan) => plan.findings).sort((a, b) => a.start - b.start);
  const shareOf = (plan: Plan<Notes>, chosen: readonly Finding[]): Finding[] => {
    const own = new Set(plan.findings);
    return chosen.filter((finding) => own.has(finding));
  };
  return {
    findings,
    get facts(): ImportFacts {
      const facts = plans.map((plan) => factsOf(plan.facts));
      return {
        released: facts.flatMap((one) => one.released),
        exported: facts.flatMap((one) => one.exported),
      };
    },
    editsFor: (chosen) => sortEdits(plans.flatMap((plan) => plan.editsFor(shareOf(plan, chosen)))),
    convert(chosen = findings) {
      const results = plans.map((plan) => plan.convert(shareOf(plan, chosen)));
      const edits = sortEdits(results.flatMap((result) => result.edits));
      const notes = results.flatMap((result) => result.notes);
      return { code: applyEdits(source, edits), edits, findings: [...chosen], notes };
    },
  };
}

/** `planText` gets the file with the scripts of other scopes blanked, so every position holds. */
export function planEachScope<Notes extends Note>(
  source: string,
  path: string,
  planText: (text: string) => Plan<Notes>,
): Plan<Notes> {
  if (!PAGE_EXTENSION.test(path) || !MAY_HOLD_MODULE.test(source)) return planText(source);
  const units = scopeUnitsOf(path, source);
  if (units.length < 2) return planText(source);
  const plans = units.map((unit, index) => {
    // The handlers in attributes go with the first scope.
    const handlers = index ? eventHandlersOf(source) : [];
    const others = [...units.flat().filter((block) => !unit.includes(block)), ...handlers];
    return planText(applyEdits(source, sortEdits(others.map((block) => blanking(source, block)))));
  });
  return joined(source, plans);
}
