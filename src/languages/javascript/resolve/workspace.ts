import { cached } from '../../../model/collections';
import { SourceError } from '../../../model/errors';
import { SOURCE_EXTENSION } from '../syntax/parse';
import { SourceFile } from '../syntax/source-file';
import type { Host } from './host';
import { NameIndexes } from './name-index';
import { Roles } from './roles';

/** A tree takes some forty times the room of its text. */
const MAX_KEPT_LENGTH = 2_000_000;

const NO_FILES: Host = { readFile: () => undefined, resolve: () => undefined };

/** The other files of a project. Those in use stay parsed. */
export class Workspace {
  readonly roles = new Roles(this);
  readonly index = new NameIndexes(this);
  /** From the least recently used to the most. */
  private readonly files = new Map<string, SourceFile | SourceError | undefined>();
  private readonly usedLately = new Set<string>();
  private keptLength = 0;

  constructor(readonly host: Host) {}

  /** Nothing when there is no such source file. */
  open(path: string): SourceFile | SourceError | undefined {
    const file = cached(this.files, path, () => this.parse(path));
    if (!this.usedLately.has(path)) {
      this.usedLately.add(path);
      this.files.delete(path);
      this.files.set(path, file);
    }
    return file;
  }

  openImport(specifier: string, from: SourceFile): SourceFile | SourceError | undefined {
    const path = this.host.resolve(specifier, from.path);
    return path === undefined ? undefined : this.open(path);
  }

  /** Empty for a file that cannot be read, which the run that converts it will report. */
  textOf(path: string): string {
    try {
      return this.host.readFile(path) ?? '';
    } catch (error) {
      if (error instanceof SourceError) return '';
      throw error;
    }
  }

  /** Without a host, no module can be found, and so none is missed. */
  isOwnModule(specifier: string, from: SourceFile): boolean {
    if (this.host === NO_FILES) return false;
    return /^\.\.?(\/|$)/.test(specifier) || this.host.isOwnModule?.(specifier, from.path) === true;
  }

  /** To be called between files. What the last one used is kept, whatever its size. */
  trim(): void {
    for (const [path, file] of this.files) {
      if (this.keptLength <= MAX_KEPT_LENGTH || this.usedLately.has(path)) break;
      this.files.delete(path);
      if (file instanceof SourceFile) this.keptLength -= file.text.length;
    }
    this.usedLately.clear();
  }

  private parse(path: string): SourceFile | SourceError | undefined {
    try {
      const text = SOURCE_EXTENSION.test(path) ? this.host.readFile(path) : undefined;
      if (text === undefined) return undefined;
      const file = new SourceFile(path, text);
      this.keptLength += text.length;
      return file;
    } catch (error) {
      if (error instanceof SourceError) return error;
      throw error;
    }
  }
}

const workspaces = new WeakMap<Host, Workspace>();

export const workspaceOf = (host = NO_FILES): Workspace =>
  cached(workspaces, host, () => new Workspace(host));
