import { readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { cached } from '../model/collections';
import type { Disk } from '../model/disk';
import { SourceError, messageOf } from '../model/errors';
import { decode } from './encoding';
import { parseJsonc } from './json';

/** "permission denied" rather than "EACCES: permission denied, open '/long/path'". */
function describeFailure(error: unknown): string {
  const { errno } = error as NodeJS.ErrnoException;
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || messageOf(error);
}

/** Names the file and what went wrong with it, unless the error already does. */
export const fileError = (path: string, problem: string, error: unknown): SourceError =>
  error instanceof SourceError
    ? error
    : new SourceError(path, `${problem}: ${describeFailure(error)}`);

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A path that does not exist stands for itself. */
export const realPathOf = (path: string): string =>
  statOf(path) ? realpathSync.native(path) : path;

export const relativePath = (from: string, to: string): string =>
  relative(from, to).replaceAll(sep, '/');

export const isInside = (folder: string, path: string): boolean =>
  path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

export function* foldersAbove(folder: string): Generator<string> {
  for (
    let previous: string | undefined;
    folder !== previous;
    previous = folder, folder = dirname(folder)
  )
    yield folder;
}

const stampOf = (stats: Stats | undefined): string =>
  stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';

/** Reads files, and when asked to watch, remembers enough to tell that one of them has changed. */
export class LocalDisk implements Disk {
  private readonly stamps?: Map<string, string>;
  private readonly nearestFiles = new Map<string, string | undefined>();

  constructor(watches = false) {
    if (watches) this.stamps = new Map();
  }

  stat(path: string): Stats | undefined {
    const stats = statOf(path);
    // Only a folder's existence matters here; `watch` is for its contents.
    if (!stats?.isDirectory()) this.stamps?.set(path, stampOf(stats));
    return stats;
  }

  watch(path: string): void {
    this.stamps?.set(path, stampOf(statOf(path)));
  }

  readText(path: string): string | undefined {
    this.watch(path);
    try {
      return decode(path, readFileSync(path)).text;
    } catch (error) {
      if (/^(ENOENT|ENOTDIR|EISDIR)$/.test((error as NodeJS.ErrnoException).code ?? ''))
        return undefined;
      throw fileError(path, 'cannot be read', error);
    }
  }

  nearest(name: string, folder: string): string | undefined {
    return cached(this.nearestFiles, `${name}\0${folder}`, () => {
      const path = join(folder, name);
      return this.stat(path)
        ? path
        : dirname(folder) === folder
          ? undefined
          : this.nearest(name, dirname(folder));
    });
  }

  readJson(path: string | undefined): Record<string, unknown> {
    try {
      return Object(parseJsonc((path && this.readText(path)) || '{}')) as Record<string, unknown>;
    } catch {
      return {};
    }
  }

  hasChanged(): boolean {
    for (const [path, stamp] of this.stamps ?? []) if (stampOf(statOf(path)) !== stamp) return true;
    return false;
  }
}
