// Searches of the project's other files, by their text.
import { dirname, join } from 'node:path';
import { cached } from '../../../model/collections';
import { isInside } from '../../../system/disk';
import { Walker } from '../../../system/walk';
import type { Workspace } from '../resolve/workspace';
import { SOURCE_EXTENSION } from '../syntax/parse';
import { PAGE_EXTENSION } from '../syntax/script-blocks';

const MAX_FOLDERS = 20_000;
const MAX_NEAR_FOLDERS = 20;
/** Manifests, runners' configs and scripts can name a source file too. */
const NAMES_SOURCES =
  /^(package\.json|deno\.jsonc?|jsr\.json|Makefile|\.mocharc.*|mocha\.opts|.*\.(sh|gyp|bazel)|BUILD)$/;
const SPECIFIER =
  /\b(?:from|import|require|mock|requireActual|importActual)\s*\(?\s*['"`]([^'"`\n]+)['"`]/g;
const MODULE_TAG = /<script\b[^>]*\btype\s*=\s*["']?module\b[^>]*>/gi;

/** What looks like the specifier of a load, in code or not. */
export const specifiersIn = (text: string): string[] =>
  [...text.matchAll(SPECIFIER)].map(([, specifier]) => specifier!);

export class ProjectFiles {
  private readonly texts = new Map<string, string>();
  private readonly listings = new Map<string, string[]>();
  private readonly pageModules = new Map<string, Set<string>>();

  constructor(private readonly workspace: Workspace) {}

  /** Kept, since a script's neighbours are searched for many names. */
  textOf(path: string): string {
    return cached(this.texts, path, () => this.workspace.textOf(path));
  }

  /** The sources in a file's folder and the first few below it. */
  near(path: string): readonly string[] {
    return this.below(dirname(path), MAX_NEAR_FOLDERS).filter((one) => SOURCE_EXTENSION.test(one));
  }

  /** The sources and manifests of the whole project that a file is in. */
  around(path: string): readonly string[] {
    const root = this.rootOf(path);
    return root === undefined ? [] : this.below(root, MAX_FOLDERS);
  }

  /** Whether a page's module script imports the file, directly or not, as a browser would by itself. */
  isModuleOfPage(path: string): boolean {
    const root = this.rootOf(path);
    return root !== undefined && cached(this.pageModules, root, () => this.crawl(root)).has(path);
  }

  private crawl(root: string): Set<string> {
    const reached = new Set<string>();
    const follow = (from: string, urls: string[]): void => {
      for (const url of urls.map((one) => one.replace(/[?#].*/, '')))
        if (/^[^:]+\.m?js$/.test(url))
          reached.add(join(url[0] === '/' ? root : dirname(from), url));
      // A page's import map may lead on.
      for (const url of urls.filter((one) => !/^[./]/.test(one))) {
        const mapped = this.workspace.host.resolve(url, from, 'import');
        if (mapped && !mapped.includes('node_modules')) reached.add(mapped);
      }
    };
    for (const page of this.below(root, MAX_FOLDERS).filter((one) => PAGE_EXTENSION.test(one))) {
      const text = this.workspace.textOf(page);
      const tags = text.match(MODULE_TAG) ?? [];
      const sources = tags.flatMap((tag) => /\bsrc\s*=\s*["']?([^"'\s>]+)/i.exec(tag)?.[1] ?? []);
      if (tags.length) follow(page, [...sources, ...specifiersIn(text)]);
    }
    for (const module of reached) follow(module, specifiersIn(this.workspace.textOf(module)));
    return reached;
  }

  private rootOf(path: string): string | undefined {
    const disk = this.workspace.host.project?.disk;
    if (!disk) return undefined;
    const marker = ['.git', 'package.json', 'deno.json', 'deno.jsonc']
      .map((name) => disk.nearest(name, dirname(path)))
      .find(Boolean);
    if (marker) return dirname(marker);
    const cwd = process.cwd();
    return isInside(cwd, path) && dirname(cwd) !== cwd ? cwd : dirname(path);
  }

  private below(folder: string, maxFolders: number): string[] {
    return cached(this.listings, `${maxFolders} ${folder}`, () => {
      const disk = this.workspace.host.project?.disk;
      if (!disk?.stat(folder)) return [];
      const takesFile = (name: string): boolean =>
        SOURCE_EXTENSION.test(name) || NAMES_SOURCES.test(name);
      const walker = new Walker(disk, { takesFile, maxFolders });
      walker.addFolder(folder);
      return walker.files.map(({ realPath }) => realPath);
    });
  }
}

const known = new WeakMap<Workspace, ProjectFiles>();

export const projectFilesOf = (workspace: Workspace): ProjectFiles =>
  cached(known, workspace, () => new ProjectFiles(workspace));
