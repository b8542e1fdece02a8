import { cached } from './collections';
import type { DialectName, Runner } from './options';
import type { Location, Span } from './places';
import { REASONS, type Reason, type Refusal } from './reasons';

/** Where a call's meaning came from. */
export type Origin =
  | { kind: 'stated' }
  /** `hardened` marks a helper that did not throw, converted on request. */
  | { kind: 'definition'; file: string; hardened?: true }
  | { kind: 'dialect'; dialect: DialectName; detected: boolean }
  | { kind: 'assumed' }
  /** No call, but a piece of the suite's structure. */
  | { kind: 'runner'; runner: Runner };

interface FindingBase extends Span {
  /** The helper's name, with aliases followed. */
  name: string;
}

export interface ConvertedFinding extends FindingBase {
  status: 'converted';
  origin: Origin;
}

export interface LeftFinding extends FindingBase {
  status: 'left';
  reason: Reason;
  message: string;
  nextStep: string;
  definition?: Location;
}

export type Finding = ConvertedFinding | LeftFinding;

/** Whether it is about the suite's structure, which only `--runner` looks at. */
export const isStructural = (finding: Finding): boolean =>
  finding.status === 'left' ? finding.reason === 'cannot-move' : finding.origin.kind === 'runner';

// A name is a slice of its file's text, and a finding that held it would keep all of that alive.
const names = new Map<string, string>();

export function createFinding(
  name: string,
  { start, end, line, column, endLine, endColumn }: Span,
  outcome: Origin | Refusal,
): Finding {
  const base = {
    name: cached(names, name, () => name),
    start,
    end,
    line,
    column,
    endLine,
    endColumn,
  };
  if ('kind' in outcome) return { status: 'converted', ...base, origin: outcome };
  const { reason, specifics } = outcome;
  const { message, nextStep } = REASONS[reason];
  return {
    status: 'left',
    ...base,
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
  if (finding.status === 'converted') {
    const { name, origin } = finding;
    return origin.kind === 'runner'
      ? `${name} can move to ${origin.runner}`
      : `${name} can be a raw assert`;
  }
  const { name, message, nextStep, definition } = finding;
  const where = definition
    ? `; defined at ${formatLocation({ ...definition, file: showPath(definition.file) })}`
    : '';
  return `${name} is left: ${message}${where}. Next: ${nextStep}`;
}
