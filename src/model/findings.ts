import type { Mention } from '../languages/javascript/find/mentions';
import { cached } from './collections';
import { REASONS, type Refusal } from './reasons';
import type { ConvertedFinding, Finding, Location } from './types';

// A name is a slice of its file's text, and a finding that held it would keep all of that alive.
const names = new Map<string, string>();

export function findingFor({ call, node, helper }: Mention, refusal: Refusal | undefined): Finding {
  const { start, end, loc } = call ?? node;
  const finding: ConvertedFinding = {
    status: 'converted',
    name: cached(names, helper.name, () => helper.name),
    start: start!,
    end: end!,
    line: loc!.start.line,
    column: loc!.start.column + 1,
    endLine: loc!.end.line,
    endColumn: loc!.end.column + 1,
    origin: helper.origin,
  };
  if (!refusal) return finding;
  const { origin: _, ...place } = finding;
  const { reason, specifics } = refusal;
  const { message, nextStep } = REASONS[reason];
  return {
    ...place,
    status: 'left',
    reason,
    message: specifics.detail ? `${message} (${specifics.detail})` : message,
    nextStep: specifics.nextStep ?? nextStep,
    ...(specifics.definition && { definition: specifics.definition }),
  };
}

export const formatLocation = ({ file, line, column }: Location): string =>
  `${file}:${line}:${column}`;

/** One sentence about a call that is still in the file, for editors and CI annotations. */
export function describeFinding(finding: Finding, showPath: (path: string) => string): string {
  if (finding.status === 'converted') return `${finding.name} can be a raw assert`;
  const { name, message, nextStep, definition } = finding;
  const where = definition
    ? `; defined at ${formatLocation({ ...definition, file: showPath(definition.file) })}`
    : '';
  return `${name} is left: ${message}${where}. Next: ${nextStep}`;
}
