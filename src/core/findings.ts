import type { Mention } from '../find/mentions';
import { REASONS, type Refusal } from './reasons';
import type { Finding, Location } from './types';

export function findingFor({ call, node, helper }: Mention, refusal: Refusal | undefined): Finding {
  const { start, end, loc } = call ?? node;
  const place = {
    name: helper.name,
    start: start!,
    end: end!,
    line: loc!.start.line,
    column: loc!.start.column + 1,
    endLine: loc!.end.line,
    endColumn: loc!.end.column + 1,
  };
  if (!refusal) return { status: 'converted', ...place, origin: helper.origin };
  const { reason, specifics } = refusal;
  const { message, nextStep } = REASONS[reason];
  return {
    status: 'left',
    ...place,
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
