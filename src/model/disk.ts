/** The part of Node's `Stats` that is used, so that our types need none of Node's. */
export interface Entry {
  size: number;
  isFile(): boolean;
  isDirectory(): boolean;
}

/** Files as a run sees them. In an editor, a change to anything read through it starts the project afresh. */
export interface Disk {
  stat(path: string): Entry | undefined;
  /** Notes that the answer depends on this file's or folder's contents. */
  watch(path: string): void;
  /** Nothing when there is no such file. */
  readText(path: string): string | undefined;
  /** The closest entry with this name, in the folder or above it. */
  nearest(name: string, folder: string): string | undefined;
  /** For manifests that we only consult: one that does not parse says nothing. */
  readJson(path: string | undefined): Record<string, unknown>;
}
