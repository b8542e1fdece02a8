import type { Summary } from '../../model/language';
import { count } from '../../system/terminal';

export type JavaScriptNote =
  | { kind: 'unused-helper'; name: string; line: number }
  /** Calls whose own idea of value equality was replaced with Node's. */
  | { kind: 'deep-equality'; calls: number }
  | { kind: 'needs-node-types' }
  | { kind: 'classic-script' };

const SHOW_VALUES =
  'To see the values when an assert fails: node --import nose2assert/register, or the plugin nose2assert/vitest.';

export function summarize({ notes, list, hasWritten }: Summary<JavaScriptNote>): string[] {
  const filesWith = (kind: JavaScriptNote['kind']): string[] =>
    notes.filter(({ note }) => note.kind === kind).map(({ file }) => file);
  const unused = notes.flatMap(({ file, note }) =>
    note.kind === 'unused-helper' ? `${note.name} (${file}:${note.line})` : [],
  );
  const lines: [string[], string][] = [
    [unused, 'Now unused, and kept for you to delete'],
    [
      filesWith('needs-node-types'),
      'node:assert needs @types/node, installed and (from TypeScript 6) listed under "types" in tsconfig, for',
    ],
    [
      filesWith('classic-script'),
      'These now load node:assert, which a browser cannot (see --assert-module none)',
    ],
  ];
  const deep = notes.reduce(
    (sum, { note }) => sum + (note.kind === 'deep-equality' ? note.calls : 0),
    0,
  );
  return [
    ...(deep
      ? [
          `Value equality in ${count(deep, 'call')} is now Node's deepStrictEqual, which may differ on prototypes, ±0 and NaN.`,
        ]
      : []),
    ...lines.filter(([names]) => names.length).map(([names, text]) => `${text}: ${list(names)}`),
    ...(hasWritten ? [SHOW_VALUES] : []),
  ];
}
