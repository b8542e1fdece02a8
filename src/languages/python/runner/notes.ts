import type { Summary } from '../../../model/language';

export type RunnerNote =
  | { kind: 'tied-to-nose'; ties: string[] }
  | { kind: 'options-left'; options: string[] }
  /** Settings that a config needs, and that cannot be added from conftest.py. */
  | { kind: 'settings-needed'; settings: string[] }
  | { kind: 'left-out'; paths: string[] }
  | { kind: 'doctests-off' };

function lineFor(file: string, note: RunnerNote, list: Summary['list']): string | undefined {
  switch (note.kind) {
    case 'options-left':
      return `These [nosetests] options in ${file} have no equivalent in pytest itself: ${note.options.join(', ')}.`;
    case 'settings-needed':
      return `To run as nose did, add to ${file}: ${note.settings.join('; ')}`;
    case 'left-out':
      return `A bare pytest leaves out what a bare nosetests did not run: ${list(note.paths)}.`;
    case 'doctests-off':
      return `${file} turns with-doctest off, which a bare nosetests takes for on. To run the doctests under pytest, add --doctest-modules.`;
    default:
      return undefined;
  }
}

export function summarizeRunner({ notes: all, list }: Omit<Summary, 'hasWritten'>): string[] {
  const notes = all as Summary<RunnerNote>['notes'];
  const tied = notes.flatMap(({ note }) => (note.kind === 'tied-to-nose' ? [note.ties] : []));
  const files = tied.length === 1 ? '1 file still needs' : `${tied.length} files still need`;
  const offer = `${files} nose, for ${[...new Set(tied.flat())].sort().join(', ')}. To move the suite to pytest, run again with --runner pytest.`;
  return [
    ...(tied.length ? [offer] : []),
    ...notes.flatMap(({ file, note }) => lineFor(file, note, list) ?? []),
  ];
}
