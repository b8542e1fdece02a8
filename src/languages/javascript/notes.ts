// What there is to know about converted files, and the lines of the summary that say it.
import { isBuiltin } from 'node:module';
import { groupBy } from '../../model/collections';
import type { Origin } from '../../model/findings';
import type { FileNote, PlannedFile, Summary } from '../../model/language';
import { count } from '../../system/terminal';
import type { Surroundings } from './imports/file-imports';
import { modulesLoadedBy } from './imports/loads';
import type { Setting } from './imports/setting';
import type { JavaScriptNote } from './note';
import { howToRun } from './runner/notes';

export function notesOn(
  {
    conversions,
    asserts,
    predicates,
    freed,
  }: Surroundings<{ origin: Origin; comparesDeeply: boolean }>,
  { file, homes, workspace, platform }: Setting,
): JavaScriptNote[] {
  const notes: JavaScriptNote[] = [];
  const definitions = { 'unused-helper': freed.unused, 'removed-helper': [...freed.dead.keys()] };
  for (const kind of ['unused-helper', 'removed-helper'] as const)
    for (const { name, id } of definitions[kind])
      notes.push({ kind, name, line: id.loc!.start.line });
  // A definition that was understood as deep equality was Node's own.
  const deep = conversions.filter((one) => one.comparesDeeply && one.origin.kind !== 'definition');
  if (deep.length) notes.push({ kind: 'deep-equality', calls: deep.length });
  const hardened = conversions.filter(
    ({ origin }) => origin.kind === 'definition' && origin.hardened,
  );
  if (hardened.length) notes.push({ kind: 'hardened', calls: hardened.length });
  const modules = asserts.flatMap(({ imports }) => imports?.module ?? []);
  const lacksTypes =
    file.isTypeScript &&
    modules.some(isBuiltin) &&
    // Tests that load one of Node's modules already get its types from somewhere.
    ![file, ...homes].some((one) => one.isTypeScript && modulesLoadedBy(one).some(isBuiltin)) &&
    workspace.host.compilerSettings?.(file.path).lacksNodeTypes;
  if (lacksTypes) notes.push({ kind: 'needs-node-types' });
  if (platform === 'script' && modules.length) notes.push({ kind: 'classic-script' });
  if (asserts.some(({ declaration }) => declaration)) notes.push({ kind: 'local-assert' });
  for (const name of predicates) notes.push({ kind: 'added-predicate', name });
  return notes;
}

/** Made at the end of a run, since `--check` converts nothing and so has no notes of its own. */
export const softHelperNotes = (files: readonly PlannedFile[]): FileNote<JavaScriptNote>[] =>
  files.flatMap(({ path, findings }) => {
    const soft = findings.filter((one) => one.status === 'left' && one.reason === 'never-throws');
    return soft.length ? { path, note: { kind: 'soft-helpers', calls: soft.length } } : [];
  });

const SHOW_VALUES =
  'To see the values when an assert fails: node --import nose2assert/register, or the plugin nose2assert/vitest.';

export function summarize({ notes, list, hasWritten }: Summary<JavaScriptNote>): string[] {
  const counted = (kind: JavaScriptNote['kind'], lineFor: (calls: string) => string): string[] => {
    const calls = notes.reduce(
      (sum, { note }) => sum + (note.kind === kind && 'calls' in note ? note.calls : 0),
      0,
    );
    return calls ? [lineFor(count(calls, 'call'))] : [];
  };
  const listed = (kind: JavaScriptNote['kind'], heading: string): string[] => {
    const names = notes
      .filter(({ note }) => note.kind === kind)
      .map(({ file, note }) => ('line' in note ? `${note.name} (${file}:${note.line})` : file));
    return names.length ? [`${heading}: ${list([...new Set(names)])}`] : [];
  };
  const added = notes.flatMap(({ note }) => (note.kind === 'added-predicate' ? note.name : []));
  const copied = [...groupBy(added, (name) => name)].flatMap(([name, { length }]) =>
    length > 1 ? `${name} (${length} files)` : [],
  );
  return [
    ...counted(
      'deep-equality',
      (calls) =>
        `Value equality in ${calls} is now Node's deepStrictEqual, which may differ on prototypes, ±0 and NaN.`,
    ),
    ...counted(
      'soft-helpers',
      (calls) =>
        `--harden converts helpers that count or log a failure (${calls}): the first failure then stops the test, and the helper's counters stop counting.`,
    ),
    ...counted(
      'hardened',
      (calls) =>
        `Hardened ${calls}: the first failure now stops the test, and the helper's counters no longer count them.`,
    ),
    ...listed('local-assert', 'Given a three-line assert, as they run without node:assert'),
    ...(copied.length
      ? [`Added to several files, which you may want to share: ${list(copied)}`]
      : []),
    ...listed('exported', 'Exported, since converted calls use them'),
    ...listed('removed-helper', 'Removed, as nothing uses them now'),
    ...listed('unused-helper', 'Now unused, and kept for you to delete'),
    ...listed('unused-module', 'Nothing imports these any more, so you can delete them'),
    ...listed(
      'needs-node-types',
      'node:assert needs @types/node, installed and (from TypeScript 6) listed under "types" in tsconfig, for',
    ),
    ...listed('classic-script', 'These seem to run without modules, and now load --assert-module'),
    ...howToRun(
      notes.flatMap(({ file, note }) => (note.kind === 'moved' ? { file, note } : [])),
      list,
    ),
    ...(hasWritten ? [SHOW_VALUES] : []),
  ];
}
