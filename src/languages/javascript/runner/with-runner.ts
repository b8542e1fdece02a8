// Joins the move of a suite to the conversion of its assertions.
import { chainPlans } from '../../../model/chain';
import type { Edit } from '../../../model/edits';
import type { Finding } from '../../../model/findings';
import type { Runner } from '../../../model/options';
import type { Position } from '../../../model/places';
import { emptyPlan, type Note, type Plan } from '../../../model/plan';
import type { Host } from '../resolve/host';
import type { MovedNote } from './notes';
import { planMove } from './plan';

/** Where an offset of the edited text was before the edits. */
function offsetBefore(offset: number, edits: readonly Edit[]): number {
  let shift = 0;
  for (const { start, end, text } of edits) {
    if (offset <= start + shift) break;
    if (offset < start + shift + text.length) return start;
    shift += text.length - (end - start);
  }
  return offset - shift;
}

function positionAt(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split(/\r\n?|[\n\u2028\u2029]/);
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

function inSource(finding: Finding, source: string, edits: readonly Edit[]): Finding {
  const [start, end] = [offsetBefore(finding.start, edits), offsetBefore(finding.end, edits)];
  const { line: endLine, column: endColumn } = positionAt(source, end);
  return { ...finding, start, end, ...positionAt(source, start), endLine, endColumn };
}

/** Whether a suite can move depends on its converted assertions, so that is the text that is judged. */
export function withRunner<Its extends Note>(
  source: string,
  calls: Plan<Its>,
  path: string,
  runner: Runner,
  host?: Host,
): Plan<Its | MovedNote> {
  if (runner === 'pytest') return calls;
  const plan = (text: string): Plan<MovedNote> =>
    planMove(text, path, runner, calls.findings, host);
  const { code, edits } = calls.convert();
  const final = plan(code);
  const findings = edits.length
    ? final.findings.map((one) => inSource(one, source, edits))
    : final.findings;
  return chainPlans(source, calls, (text) => {
    if (text === code) return final;
    if (text !== source) return plan(text);
    return { ...emptyPlan(source), findings, convert: () => plan(source).convert() };
  });
}
