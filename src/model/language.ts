import type { Disk } from './disk';
import type { Edit } from './edits';
import type { Finding } from './findings';
import type { Config, OptionTable, Options } from './options';
import type { Note, Plan } from './plan';

/** Whether a call was found. Where that cannot be told, all of a file's calls with one spelling were, or none. */
export type Counted = boolean | { spelling: string };

/** What the release that wrote baselines of format 1 saw of a file. */
export interface FirstRelease {
  parsed(text: string, path: string): boolean;
  counted(findings: readonly Finding[], text: string, path: string): Counted[];
}

/** What a language may know of the files around the one it plans. It may cache by this object. */
export interface ProjectView {
  readonly disk: Disk;
  /** The real paths of a command-line run, in every language. An editor has none. */
  readonly runFiles?: readonly string[];
  /** Whether files may change while the project is in use. */
  readonly isLive: boolean;
  /** Whether the user chose this very file: by its path on the command line, or in a filter. */
  isNamed(file: string): boolean;
  /** The flags over the file's config. Throws a UsageError when either is wrong. */
  configFor(file: string): Config;
  /** The folder that the paths in the file's config start from. */
  baseOf(file: string): string;
}

/** What the closing lines of a run can tell of one language's files. */
export interface Summary<Notes extends Note = Note> {
  /** `file` is ready to be shown. */
  notes: { file: string; note: Notes }[];
  /** Whether a file in this language was rewritten. */
  hasWritten: boolean;
  /** Joins names, and cuts a long list short unless the run is verbose. */
  list(names: string[]): string;
}

export interface FileNote<Notes extends Note = Note> {
  path: string;
  note: Notes;
}

/** A change to a file that is not planned by itself, such as a runner's config. */
export interface ProjectChange {
  path: string;
  /** Edits to the file's text. A file that does not exist is made, from the empty text. */
  edits: Edit[];
  /** At least one, so that `--check` and the reports can speak of it. */
  findings: Finding[];
}

/** What only the whole run can tell. */
export interface Conclusion<Notes extends Note = Note> {
  changes?: ProjectChange[];
  notes?: FileNote<Notes>[];
}

/** One file of a run, once planned. It crosses threads, so it is plain data. */
export interface PlannedFile {
  path: string;
  findings: Finding[];
  /** The plan's `facts`. */
  facts?: unknown;
  /** It could not be read or parsed, so it stays as it is and has no facts. */
  hasFailed?: boolean;
}

export interface Language<Notes extends Note = Note> {
  /** As a sentence would name it and its variants. */
  names: readonly string[];
  /** In lower case, with the dot. */
  extensions: readonly string[];
  /** From an editor's language id to the extension that it stands for. */
  editorIds: Readonly<Record<string, string>>;
  commentPrefix: string;
  /** Globs of other files whose change can change a plan. */
  projectFiles: readonly string[];
  /** Languages may share a key, and each adds its own choices. */
  options: OptionTable;
  /** Throws a UsageError for options that make no sense, before any file is touched. */
  checkOptions(options: Options): void;
  /** Whether a folder with these entries holds none of the project's own code. */
  skipsFolder?(name: string, entries: readonly string[]): boolean;
  /** Awaited before `plan`, and only where a file in this language turns up. */
  load?(): Promise<void>;
  /** Without a project, only the text is read. Throws a SourceError for text that cannot be parsed. */
  plan(text: string, path: string, options: Options, project?: ProjectView): Plan<Notes>;
  /** Called once, after the command has planned all files and before it writes any. */
  conclude?(files: readonly PlannedFile[], project: ProjectView): Conclusion<Notes>;
  /** Nothing for a language that it did not know. */
  firstRelease?: FirstRelease;
  summarize(summary: Summary<Notes>): string[];
}
