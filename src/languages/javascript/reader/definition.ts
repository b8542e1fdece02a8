// What the reader is given, and what it answers.
import type * as t from '@babel/types';
import type { Meaning } from '../meaning/meaning';
import type { ValueOf } from '../meaning/values';
import type { SourceFile } from '../syntax/source-file';

export interface Definition {
  file: SourceFile;
  node: t.Function;
}

/** How a definition learns about the names that it does not declare. Answers must not change. */
export interface Surroundings {
  valueOf: ValueOf;
  /** From a table or `--assume`. Never from a definition: the reader follows those itself. */
  meaningOf(file: SourceFile, callee: t.Node): Meaning | undefined;
  /** Code under test is never written out in place of a call of it. */
  isUnderTest?(file: SourceFile): boolean;
}

/** What a helper does instead of throwing, or besides. */
export type Softness = 'counts' | 'logs' | 'exits' | 'returns';

export type Sort =
  /** Only compares its arguments. */
  | 'comparison'
  /** `(value, message)`, which fails exactly when the value is falsy. */
  | 'raw-assert'
  /** Knows something about what it is given: its fields, or the code under test. */
  | 'domain'
  /** Fails whatever it is given, like `fail(message)`. */
  | 'always-fails'
  /** Has no way to fail. */
  | 'no-check'
  | 'unknown';

/** What a test could notice of the helper's own error. */
export interface Failure {
  /** The class in each `throw new Class(…)` that the helper reaches. */
  classes: { file: SourceFile; node: t.Node }[];
  /** The fixed parts of its messages. */
  texts: string[];
  /** Whether a library's assertion throws for it on some path. */
  isDelegated: boolean;
}

export interface HelperReading {
  sort: Sort;
  /** Set when converting it takes `--harden`. Without that, `meaning` refuses every call. */
  soft?: Softness;
  /** Reads the definition again for each shape of call, and refuses a call that it cannot prove. */
  meaning: Meaning;
  /** Where an unknown definition was lost, as in `a while loop, line 12`. */
  detail?: string;
  /** Whether it calls another assertion, whose calls may be converted too. */
  delegates: boolean;
  failure(): Failure;
}
