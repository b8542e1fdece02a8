// The project's Python modules: where an import leads, and who imports a file.
import { basename, dirname, join, sep } from 'node:path';
import { cached } from '../../../model/collections';
import { SourceError } from '../../../model/errors';
import type { ProjectView } from '../../../model/language';
import { foldersAbove } from '../../../system/disk';
import { Walker } from '../../../system/walk';
import { isKnownPackage, isOfNose } from '../dialects/names';
import { SourceFile } from '../syntax/source-file';
import { importLinesOf, submodule, type ImportLine } from './import-lines';

export interface Importer extends ImportLine {
  path: string;
}

const MAX_FOLDERS = 20_000;
const ROOT_MARKS = ['.git', '.hg', 'setup.py', 'pyproject.toml', 'setup.cfg'];

export const isInstalledCode = (name: string, entries: readonly string[] = []): boolean =>
  /^(site-packages|dist-packages|__pypackages__|__pycache__|\.tox|\.nox|\.eggs)$/.test(name) ||
  entries.includes('pyvenv.cfg') ||
  entries.includes('conda-meta');

const stemOf = (path: string): string =>
  basename(path) === '__init__.py' ? basename(dirname(path)) : basename(path, '.py');

export class Modules {
  private readonly texts = new Map<string, string | undefined>();
  private readonly files = new Map<string, SourceFile | undefined>();
  private readonly imports = new Map<string, ImportLine[]>();
  private readonly located = new Map<string, string | undefined>();
  private readonly byStem = new Map<string, string | undefined>();
  private readonly packages = new Map<string, boolean>();
  private readonly searchPaths = new Map<string, string[]>();
  private readonly indexes = new Map<string, Map<string, Importer[]>>();
  private last?: SourceFile;

  constructor(private readonly project?: ProjectView) {}

  /** Throws a SourceError for text that does not parse. */
  parse(path: string, text: string): SourceFile {
    const known = [this.last, this.files.get(path)].find(
      (file) => file?.path === path && file.text === text,
    );
    return (this.last = known ?? new SourceFile(path, text));
  }

  textAt(path: string): string | undefined {
    return cached(this.texts, path, () => unlessBroken(() => this.project?.disk.readText(path)));
  }

  /** Nothing for a file that cannot be read or parsed. */
  fileAt(path: string): SourceFile | undefined {
    return cached(this.files, path, () => {
      const text = this.textAt(path);
      if (text === undefined) return undefined;
      const { last } = this;
      if (last?.path === path && last.text === text) return last;
      return unlessBroken(() => new SourceFile(path, text));
    });
  }

  importsAt(path: string): ImportLine[] {
    return cached(this.imports, path, () => importLinesOf(this.textAt(path) ?? ''));
  }

  /** The module's file, or the folder of a package without `__init__.py`. */
  locate(specifier: string, from: string): string | undefined {
    if (!this.project || /^nose(\.|$)/.test(specifier)) return undefined;
    const folder = dirname(from);
    return cached(this.located, `${specifier}\0${folder}`, () => {
      const dots = /^\.*/.exec(specifier)![0].length;
      const steps = specifier.slice(dots).split('.');
      if (dots) return this.moduleAt(join(folder, '../'.repeat(dots - 1), ...steps, '.'));
      const isLibrary = isKnownPackage(specifier) || isOfNose(specifier);
      const below = sep + steps.join(sep);
      let bareFolder: string | undefined;
      for (const root of this.searchPathOf(folder)) {
        if (isLibrary && this.isPackage(root)) continue;
        const found = this.moduleAt(root === sep ? below : root + below);
        if (found?.endsWith('.py')) return found;
        bareFolder ??= found;
      }
      return isLibrary ? undefined : bareFolder;
    });
  }

  /** A module inside the package at this path. */
  inside(path: string, name: string): string | undefined {
    if (path.endsWith('.py') && basename(path) !== '__init__.py') return undefined;
    return this.moduleAt(join(path.endsWith('.py') ? dirname(path) : path, name));
  }

  /** The `__init__.py` of each package that holds this module, which Python runs before it. */
  packagesAbove(path: string): string[] {
    const folders = this.project ? [...foldersAbove(dirname(path))] : [];
    const end = folders.findIndex((folder) => !this.isPackage(folder));
    return folders
      .slice(0, end < 0 ? undefined : end)
      .map((folder) => join(folder, '__init__.py'))
      .filter((one) => one !== path);
  }

  /** The imports that may load this file. One that leads nowhere counts, as `sys.path` may be changed. */
  importersOf(path: string): Importer[] {
    if (!this.project) return [];
    const root = this.rootOf(dirname(path));
    const index = cached(this.indexes, root, () => this.indexBelow(root));
    return (index.get(stemOf(path)) ?? []).filter(
      (one) => one.path !== path && (this.locate(one.module, one.path) ?? path) === path,
    );
  }

  /** The files that import this one, or a package or star import that hands its names on. */
  usersOf(start: string): string[] {
    const users = new Set<string>();
    const sources = new Set([start]);
    for (const source of sources)
      for (const { path, names } of this.importersOf(source)) {
        if (path !== start) users.add(path);
        if (names && (names[0] === '*' || basename(path) === '__init__.py')) sources.add(path);
      }
    return [...users];
  }

  private indexBelow(root: string): Map<string, Importer[]> {
    const { disk, runFiles = [] } = this.project!;
    const takesFile = (name: string): boolean => name.endsWith('.py');
    const walker = new Walker(disk, {
      takesFile,
      skipsContents: isInstalledCode,
      maxFolders: MAX_FOLDERS,
    });
    if (disk.stat(root)) walker.addFolder(root);
    const index = new Map<string, Importer[]>();
    const add = (importer: Importer): void => {
      const { module, path } = importer;
      const stem = module.split('.').at(-1) || basename(join(path, '../'.repeat(module.length)));
      cached(index, stem, () => []).push(importer);
    };
    const found = walker.files.map(({ realPath }) => realPath);
    for (const path of new Set([...found, ...runFiles.filter(takesFile)]))
      for (const { module, names } of this.importsAt(path)) {
        add({ path, module, names });
        for (const name of names ?? []) add({ path, module: submodule(module, name) });
      }
    return index;
  }

  private rootOf(folder: string): string {
    const { disk } = this.project!;
    for (const mark of ROOT_MARKS) {
      const found = disk.nearest(mark, folder);
      if (found) return dirname(found);
    }
    return [...foldersAbove(folder)].findLast((one) => this.isPackage(one)) ?? folder;
  }

  private isPackage(folder: string): boolean {
    const { disk } = this.project!;
    return cached(this.packages, folder, () =>
      Boolean(disk.stat(join(folder, '__init__.py'))?.isFile()),
    );
  }

  /** Runners put the folder above the package first. Python 2 also looks inside the package. */
  private searchPathOf(folder: string): string[] {
    return cached(this.searchPaths, folder, () => {
      const { disk } = this.project!;
      const above = [...foldersAbove(folder)];
      const top = above.findIndex((one) => disk.stat(join(one, '.git')));
      const folders = top < 0 ? above : above.slice(0, top + (this.isPackage(above[top]!) ? 2 : 1));
      const plain = folders.filter((one) => !this.isPackage(one));
      const sources = plain
        .filter((one) => ROOT_MARKS.some((mark) => disk.stat(join(one, mark))))
        .flatMap((one) => [join(one, 'src'), join(one, 'lib')])
        .filter((one) => disk.stat(one));
      return [...plain, ...sources, ...folders.filter((one) => this.isPackage(one))];
    });
  }

  private moduleAt(path: string): string | undefined {
    const { disk } = this.project!;
    return cached(this.byStem, path, () => {
      const isFolder = disk.stat(path)?.isDirectory();
      if (isFolder && this.isPackage(path)) return join(path, '__init__.py');
      if (disk.stat(`${path}.py`)?.isFile()) return `${path}.py`;
      return isFolder ? path : undefined;
    });
  }
}

function unlessBroken<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}
