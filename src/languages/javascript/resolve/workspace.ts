import { cached } from '../../../model/collections';
import { SourceError } from '../../../model/errors';
import { SOURCE_EXTENSION } from '../syntax/parse';
import { SourceFile } from '../syntax/source-file';
import type { Host } from './host';

/** The other files of a project, each parsed at most once. */
export class Workspace {
  private readonly files = new Map<string, SourceFile | SourceError | undefined>();

  constructor(readonly host: Host) {}

  /** Nothing when there is no such source file. */
  open(path: string): SourceFile | SourceError | undefined {
    return cached(this.files, path, () => {
      try {
        const text = SOURCE_EXTENSION.test(path) ? this.host.readFile(path) : undefined;
        return text === undefined ? undefined : new SourceFile(path, text);
      } catch (error) {
        if (error instanceof SourceError) return error;
        throw error;
      }
    });
  }

  openImport(specifier: string, from: SourceFile): SourceFile | SourceError | undefined {
    const path = this.host.resolve(specifier, from.path);
    return path === undefined ? undefined : this.open(path);
  }
}

const NO_FILES: Host = { readFile: () => undefined, resolve: () => undefined };
const workspaces = new WeakMap<Host, Workspace>();

export const workspaceOf = (host = NO_FILES): Workspace =>
  cached(workspaces, host, () => new Workspace(host));
