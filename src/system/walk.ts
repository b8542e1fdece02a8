import { readdirSync, realpathSync, type Dirent } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import type { Ignore } from 'ignore';
import type { Disk } from '../model/disk';
import type { SourceError } from '../model/errors';
import { fileError, foldersAbove, isInside, relativePath, statOf } from './disk';
import { lazy } from './lazy';

export interface FoundFile {
  /** As it was reached. */
  path: string;
  /** With symlinks followed. */
  realPath: string;
  /** In a folder that one .gitignore excludes and a nested one includes again. */
  isReincluded?: boolean;
}

export interface WalkLimits {
  takesFile(name: string): boolean;
  skipsFolder?(name: string): boolean;
  /** Asked of each folder below the first, once it has been read. */
  skipsContents?(name: string, entries: readonly string[]): boolean;
  maxFolders?: number;
}

interface IgnoreRules {
  folder: string;
  rules: Ignore;
  isOverruled?: boolean;
}

const NEVER_ENTERED = new Set(['node_modules', '.git', '.hg', '.svn']);

/** The innermost .gitignore that says anything decides. */
function isIgnored(path: string, isFolder: boolean, stack: readonly IgnoreRules[]): boolean {
  for (let index = stack.length - 1; index >= 0; index--) {
    const { folder, rules } = stack[index]!;
    const { ignored, unignored } = rules.test(relativePath(folder, path) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}

const emptyRules = (): Ignore => lazy.ignore()({ ignorecase: false, allowRelativePaths: true });

/** The rules inside a folder that is taken. One that excluded the folder must not exclude its contents. */
const within = (path: string, stack: readonly IgnoreRules[]): IgnoreRules[] =>
  stack.map((level) => {
    const name = relativePath(level.folder, path);
    if (!level.rules.ignores(`${name}/`)) return level;
    const exception = `!/${name.replace(/[\\*?[\] ]/g, '\\$&')}/`;
    return { ...level, rules: emptyRules().add(level.rules).add(exception), isOverruled: true };
  });

/** Lists source files below folders, each real file and folder once. */
export class Walker {
  readonly files: FoundFile[] = [];
  readonly errors: SourceError[] = [];
  private readonly seen = new Set<string>();
  /** Followed last, so that a file goes by its own name when it has one in the run. */
  private readonly links: (() => void)[] = [];

  constructor(
    private readonly disk: Disk,
    private readonly limits: WalkLimits,
  ) {}

  addFile(path: string, realPath = realpathSync.native(path), isReincluded = false): void {
    if (this.seen.has(realPath)) return;
    this.seen.add(realPath);
    this.files.push(isReincluded ? { path, realPath, isReincluded } : { path, realPath });
  }

  addFolder(folder: string, accepts: (path: string) => boolean = () => true): void {
    const realFolder = realpathSync.native(folder);
    this.walk(folder, realFolder, this.rulesAbove(folder), accepts, new Set());
    for (let follow = this.links.shift(); follow; follow = this.links.shift()) follow();
  }

  private rulesIn(folder: string): IgnoreRules[] {
    const text = this.disk.readText(join(folder, '.gitignore'));
    return text ? [{ folder, rules: emptyRules().add(text.replace(/^\ufeff/, '')) }] : [];
  }

  private rulesAbove(folder: string): IgnoreRules[] {
    const git = this.disk.nearest('.git', folder);
    const top = git ? dirname(git) : process.cwd();
    let stack: IgnoreRules[] = [];
    for (const step of [...foldersAbove(folder)].filter((one) => isInside(top, one)).reverse()) {
      // Someone who names an ignored folder means it.
      if (isIgnored(step, true, stack)) return [];
      stack = [...within(step, stack), ...(step === folder ? [] : this.rulesIn(step))];
    }
    return stack;
  }

  private walk(
    folder: string,
    realFolder: string,
    outer: IgnoreRules[],
    accepts: (path: string) => boolean,
    visited: Set<string>,
  ): void {
    if (visited.has(realFolder) || visited.size >= (this.limits.maxFolders ?? Infinity)) return;
    visited.add(realFolder);
    let entries: Dirent[];
    let stack: IgnoreRules[];
    try {
      this.disk.watch(folder);
      entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) =>
        a.name < b.name ? -1 : 1,
      );
      const names = entries.map(({ name }) => name);
      if (visited.size > 1 && this.limits.skipsContents?.(basename(folder), names)) return;
      const has = (name: string): boolean => names.includes(name);
      stack = [...(has('.git') ? [] : outer), ...(has('.gitignore') ? this.rulesIn(folder) : [])];
    } catch (error) {
      this.errors.push(fileError(folder, 'cannot be read', error));
      return;
    }
    for (const entry of entries) {
      const path = join(folder, entry.name);
      const isLink = entry.isSymbolicLink();
      const kind = isLink ? statOf(path) : entry;
      const isFolder = kind?.isDirectory() ?? false;
      const isWanted = isFolder
        ? !NEVER_ENTERED.has(entry.name) && !this.limits.skipsFolder?.(entry.name)
        : kind?.isFile() && this.limits.takesFile(entry.name);
      if (!isWanted || isIgnored(path, isFolder, stack)) continue;
      const visit = (real: string): void => {
        if (isFolder) this.walk(path, real, within(path, stack), accepts, visited);
        else if (accepts(path))
          this.addFile(
            path,
            real,
            stack.some(({ isOverruled }) => isOverruled),
          );
      };
      if (!isLink) {
        visit(join(realFolder, entry.name));
        continue;
      }
      const real = realpathSync.native(path);
      // A link back to a parent would pull in everything beside the folder that was asked for.
      if (!real.includes(`${sep}node_modules${sep}`) && !isInside(real, realFolder))
        this.links.push(() => visit(real));
    }
  }
}
