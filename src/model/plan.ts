import type { Edit } from './edits';
import type { Finding } from './findings';

/** Something to know about a converted file that is not about one call. Plain data, as JSON shows it. */
export interface Note {
  kind: string;
}

export interface Result<Notes extends Note = Note> {
  code: string;
  edits: Edit[];
  findings: Finding[];
  notes: Notes[];
}

/** What can be done to a file. An editor asks it for one call's edits; the command asks for all. */
export interface Plan<Notes extends Note = Note> {
  /** In source order. `converted` here means that the call can be. */
  findings: Finding[];
  /** Plain data for the language's own `conclude`, true once every finding is converted. */
  readonly facts?: unknown;
  /** The edits that convert these calls and leave a file that runs. */
  editsFor(findings: readonly Finding[]): Edit[];
  /** The same edits, applied and parsed again. Takes every call unless told which. */
  convert(findings?: readonly Finding[]): Result<Notes>;
}

export const emptyPlan = (source: string): Plan<never> => ({
  findings: [],
  editsFor: () => [],
  convert: () => ({ code: source, edits: [], findings: [], notes: [] }),
});
