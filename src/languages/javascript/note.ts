// Apart from notes.ts, since the library's declarations must not lead to Babel's.
import type { MovedNote } from './runner/notes';

export type JavaScriptNote =
  | MovedNote
  | { kind: 'unused-helper' | 'removed-helper' | 'exported'; name: string; line: number }
  /** Calls in which Node's value equality stands in for one that was assumed or stated. */
  | { kind: 'deep-equality'; calls: number }
  /** Calls of helpers that do not throw: those that are left, and those that `harden` converted. */
  | { kind: 'soft-helpers' | 'hardened'; calls: number }
  | { kind: 'needs-node-types' }
  /** It runs without modules, and now loads the one that the user chose. */
  | { kind: 'classic-script' }
  | { kind: 'local-assert' }
  | { kind: 'added-predicate'; name: string }
  /** On a module of helpers that nothing imports any more. */
  | { kind: 'unused-module' };
