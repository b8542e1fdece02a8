// Which pages load a script, and what else they load.
import { basename, dirname, join } from 'node:path';
import { cached } from '../../../model/collections';
import { SourceError } from '../../../model/errors';
import type { ProjectView } from '../../../model/language';
import { foldersAbove, isInside, realPathOf } from '../../../system/disk';
import { Walker } from '../../../system/walk';
import type { Page, PageScript } from '../resolve/host';
import { PAGE_EXTENSION, scriptBlocksOf } from '../syntax/script-blocks';

const MAX_SEARCHED_FOLDERS = 20_000;
const ROOT_MARKERS = ['.git', 'package.json', 'deno.json', 'deno.jsonc'];
/** The last part of each path in a `src` attribute, found without parsing the page. */
const LOADED_NAME = /\bsrc\s*=\s*["']?(?:[^"'>?#]*\/)?([^"'>?#/]+?\.\w+)(?=["'>?#\s])/gi;
/** A key of the index that is no file's name. */
const HAS_IMPORT_MAP = '/';

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export class Pages {
  private readonly pages = new Map<string, Page>();
  private readonly indexes = new Map<string, Map<string, string[]>>();

  constructor(private readonly project: ProjectView) {}

  /** A page itself comes first. Lazy, since thousands of pages may load one harness. */
  *loading(file: string): Generator<Page> {
    if (PAGE_EXTENSION.test(file)) return yield this.page(file);
    const root = this.rootOf(file);
    for (const path of cached(this.indexes, root, () => this.index(root)).get(basename(file)) ??
      []) {
      const page = this.page(path);
      if (page.scripts.some((script) => script.path === file)) yield page;
    }
  }

  /** Where a file is a page, itself. Else every page with an import map under the same root. */
  withImportMaps(file: string): string[] {
    if (PAGE_EXTENSION.test(file)) return [file];
    const root = this.rootOf(file);
    return cached(this.indexes, root, () => this.index(root)).get(HAS_IMPORT_MAP) ?? [];
  }

  page(path: string): Page {
    return cached(this.pages, path, () => ({
      path,
      scripts: scriptBlocksOf(path, this.read(path)).map(({ src, isModule }): PageScript => ({
        src,
        isModule,
        path: src === undefined ? path : this.fileAt(src, path),
      })),
    }));
  }

  read(path: string): string {
    try {
      return this.project.disk.readText(path) ?? '';
    } catch (error) {
      if (error instanceof SourceError) return '';
      throw error;
    }
  }

  /** A path from the server's root may start at any folder above the page. */
  fileAt(src: string, page: string): string | undefined {
    if (/^\s*(?:[a-z][\w+.-]*:|\/\/)/i.test(src)) return undefined;
    const path = decoded(src.trim().replace(/[?#].*/s, ''));
    const root = this.rootOf(page);
    const folders = path.startsWith('/')
      ? [...foldersAbove(dirname(page))].filter((folder) => isInside(root, folder)).reverse()
      : [dirname(page)];
    const found = folders
      .map((folder) => join(folder, path))
      .find((file) => this.project.disk.stat(file)?.isFile());
    return found && realPathOf(found);
  }

  private index(root: string): Map<string, string[]> {
    const { disk } = this.project;
    const walker = new Walker(disk, {
      takesFile: (name) => PAGE_EXTENSION.test(name),
      maxFolders: MAX_SEARCHED_FOLDERS,
    });
    if (disk.stat(root)) walker.addFolder(root);
    const byName = new Map<string, string[]>();
    for (const { realPath } of walker.files) {
      const text = this.read(realPath);
      const names = [...text.matchAll(LOADED_NAME)].map(([, name]) => decoded(name!));
      if (/importmap/i.test(text)) names.push(HAS_IMPORT_MAP);
      for (const name of new Set(names)) cached(byName, name, (): string[] => []).push(realPath);
    }
    return byName;
  }

  private rootOf(file: string): string {
    const folder = dirname(file);
    const marker = ROOT_MARKERS.map((name) => this.project.disk.nearest(name, folder)).find(
      Boolean,
    );
    if (marker) return dirname(marker);
    const cwd = process.cwd();
    return isInside(cwd, file) && dirname(cwd) !== cwd ? cwd : folder;
  }
}
