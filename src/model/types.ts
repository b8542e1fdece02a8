import type { Reason } from './reasons';

export const DIALECT_NAMES = ['nose', 'wpt', 'deno', 'unittest', 'node', 'chai'] as const;
export type DialectName = (typeof DIALECT_NAMES)[number];

export const EQUALITY_MODES = ['auto', 'strict', 'deep'] as const;
export type EqualityMode = (typeof EQUALITY_MODES)[number];

export interface Options {
  dialect?: DialectName;
  equality?: EqualityMode;
  /** Helper name to another name, a template, or templates told apart by argument count. */
  assume?: Record<string, string | string[]>;
  /** The module that `assert` comes from, or `none` for a global. */
  assertModule?: string;
  assertName?: string;
  /** Import predicates from this module instead of adding them to the file. */
  helpersFrom?: string;
}

/** Offsets count UTF-16 code units; `end` is exclusive. */
export interface Range {
  start: number;
  end: number;
}

export interface Edit extends Range {
  text: string;
}

/** Both count from 1. */
export interface Position {
  line: number;
  column: number;
}

export interface Location extends Position {
  file: string;
}

/** Where a call's meaning came from. */
export type Origin =
  | { kind: 'stated' }
  | { kind: 'definition'; file: string }
  | { kind: 'dialect'; dialect: DialectName; detected: boolean }
  | { kind: 'assumed' };

interface FindingBase extends Range, Position {
  /** The helper's name, with aliases followed. */
  name: string;
  endLine: number;
  endColumn: number;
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

/** Something to know about a converted file that is not about one call. */
export type Note =
  | { kind: 'unused-helper'; name: string; line: number }
  /** Calls whose own idea of value equality was replaced with Node's. */
  | { kind: 'deep-equality'; calls: number }
  | { kind: 'needs-node-types' }
  | { kind: 'classic-script' };

export interface Result {
  code: string;
  edits: Edit[];
  findings: Finding[];
  notes: Note[];
}

export interface StaticType {
  kinds: number;
  isUnknown: boolean;
  /** Plain `number` or `string`, as opposed to a literal or a union. */
  isWide?: boolean;
}

/** What the TypeScript checker knows about the expressions of one file. */
export interface TypeFacts {
  /** The `Kind` bits that the value can have. Narrowing is not trusted, since a call can outdate it. */
  kinds(expression: Range): number;
  /** What the compiler believes at this place. */
  typeAt(expression: Range): StaticType;
  isUnion(expression: Range): boolean;
  comparable(left: Range, right: Range): boolean;
  /** Whether `container.includes(item)` or `container.has(item)` type-checks. */
  canHold(container: Range, item: Range): boolean;
}

export interface CompilerSettings {
  allowsDefaultImport: boolean;
  checksIndexedAccess: boolean;
  lacksNodeTypes: boolean;
}

/** The core's only way to other files. What it reads through a host is cached for that host's life. */
export interface Host {
  readFile(path: string): string | undefined;
  resolve(specifier: string, fromFile: string): string | undefined;
  /** Groups of files that may define globals; the first group that defines a name answers for it. */
  globalSources?(fromFile: string): Iterable<readonly string[]>;
  packageType?(file: string): 'module' | 'commonjs';
  compilerSettings?(file: string): CompilerSettings;
  typeFacts?(file: string, text: string): TypeFacts | undefined;
}
