import type { Summary } from '../../model/language';
import { summarizeRunner, type RunnerNote } from './runner/notes';

/** `needs-pytest`: the file now imports pytest, and did not before. */
export type PythonNote = { kind: 'needs-pytest' } | RunnerNote;

export function summarize({ notes, list }: Summary<PythonNote>): string[] {
  const files = notes.filter(({ note }) => note.kind === 'needs-pytest').map(({ file }) => file);
  const dependents = files.length ? [`pytest is now a dependency of: ${list(files)}`] : [];
  return [...dependents, ...summarizeRunner({ notes, list })];
}
