import { realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { LANGUAGES, isSourceFile } from '../languages';
import { cached } from '../model/collections';
import type { Disk } from '../model/disk';
import { UsageError, type SourceError } from '../model/errors';
import { foldersAbove, isInside, relativePath, statOf } from '../system/disk';
import { ignoredIn } from '../system/git';
import { lazy } from '../system/lazy';
import { Walker, type FoundFile } from '../system/walk';

export interface Targets {
  files: FoundFile[];
  /** The real paths of files that were given one by one. */
  named: string[];
  errors: SourceError[];
  /** Files that were named but are in no language that we know. */
  skipped: string[];
  /** Those of `files` that git ignores by a rule outside the tree, and that were not asked for. */
  excluded: Set<FoundFile>;
}

/** Returns the folder that the search started from. */
function addGlob(walker: Walker, pattern: string): string {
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
  return folder;
}

function excludedByGit(files: FoundFile[], starts: string[], disk: Disk): Set<FoundFile> {
  const ignoredByRoot = new Map<string, Set<string>>();
  const startSet = new Set(starts);
  return new Set(
    files.filter(({ path }) => {
      const marker = startSet.has(path) ? undefined : disk.nearest('.git', dirname(path));
      if (!marker) return false;
      const ignored = cached(ignoredByRoot, marker, () => new Set(ignoredIn(dirname(marker))));
      const entry = ignored.size && [...foldersAbove(path)].findLast((one) => ignored.has(one));
      return entry && !starts.some((start) => isInside(entry, start) && isInside(start, path));
    }),
  );
}

/** A path that exists is taken literally, whatever brackets it has. Only then is it tried as a glob. */
export function findTargets(paths: readonly string[], disk: Disk): Targets {
  const walker = new Walker(disk, {
    takesFile: isSourceFile,
    skipsContents: (name, entries) => LANGUAGES.some((one) => one.skipsFolder?.(name, entries)),
  });
  const skipped: string[] = [];
  const named: string[] = [];
  const starts: string[] = [];
  for (const given of paths.length ? paths : ['.']) {
    if (!given) throw new UsageError('a path is empty');
    const path = resolve(given);
    const stats = statOf(path);
    starts.push(stats ? path : addGlob(walker, given));
    if (!stats) continue;
    if (stats.isDirectory()) walker.addFolder(path);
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
    excluded: excludedByGit(walker.files, starts, disk),
  };
}
