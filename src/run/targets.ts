import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { isSourceFile } from '../languages';
import type { Disk } from '../model/disk';
import { UsageError, type SourceError } from '../model/errors';
import { relativePath, statOf } from '../system/disk';
import { lazy } from '../system/lazy';
import { Walker, type FoundFile } from '../system/walk';

export interface Targets {
  files: FoundFile[];
  /** The real paths of files that were given one by one. */
  named: string[];
  errors: SourceError[];
  /** Files that were named but are in no language that we know. */
  skipped: string[];
}

function addGlob(walker: Walker, pattern: string): void {
  const picomatch = lazy.picomatch();
  const { base, glob, isGlob } = picomatch.scan(pattern, { unescape: true });
  const folder = resolve(base);
  let hasMatched = false;
  if (isGlob && statOf(folder)?.isDirectory()) {
    const matches = picomatch(
      [glob, `${glob.replace(/\/$/, '')}/*/**`, `${glob.replace(/\/$/, '')}/*`],
      { dot: true },
    );
    walker.addFolder(folder, (path) => {
      const isMatch = matches(relativePath(folder, path));
      hasMatched ||= isMatch;
      return isMatch;
    });
  }
  if (!hasMatched)
    throw new UsageError(
      `${pattern}: ${isGlob ? 'matches no source file' : 'no such file or folder'}`,
    );
}

/** A path that exists is taken literally, whatever brackets it has. Only then is it tried as a glob. */
export function findTargets(paths: readonly string[], disk: Disk): Targets {
  const walker = new Walker(disk, { takesFile: isSourceFile });
  const skipped: string[] = [];
  const named: string[] = [];
  for (const given of paths.length ? paths : ['.']) {
    if (!given) throw new UsageError('a path is empty');
    const path = resolve(given);
    const stats = statOf(path);
    if (!stats) addGlob(walker, given);
    else if (stats.isDirectory()) walker.addFolder(path);
    else if (stats.isFile() && isSourceFile(path)) {
      named.push(realpathSync.native(path));
      walker.addFile(path, named.at(-1));
    } else skipped.push(path);
  }
  return {
    files: walker.files.sort((a, b) => (a.path < b.path ? -1 : 1)),
    named,
    errors: walker.errors,
    skipped,
  };
}
