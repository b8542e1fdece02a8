import type { Summary } from '../../model/language';

/** The file now imports pytest, and did not before. */
export type PythonNote = { kind: 'needs-pytest' };

export function summarize({ notes, list }: Summary<PythonNote>): string[] {
  const files = notes.filter(({ note }) => note.kind === 'needs-pytest').map(({ file }) => file);
  return files.length ? [`pytest is now a dependency of: ${list(files)}`] : [];
}
