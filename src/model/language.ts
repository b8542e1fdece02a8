import type { Disk } from './disk';
import type { Config, OptionTable, Options } from './options';
import type { Note, Plan } from './plan';

/** What a language may know of the files around the one it plans. It may cache by this object. */
export interface ProjectView {
  readonly disk: Disk;
  /** The real paths of a command-line run, in every language. An editor has none. */
  readonly runFiles?: readonly string[];
  /** Whether files may change while the project is in use. */
  readonly isLive: boolean;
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
  /** Awaited before `plan`, and only where a file in this language turns up. */
  load?(): Promise<void>;
  /** Without a project, only the text is read. Throws a SourceError for text that cannot be parsed. */
  plan(text: string, path: string, options: Options, project?: ProjectView): Plan<Notes>;
  summarize(summary: Summary<Notes>): string[];
}
