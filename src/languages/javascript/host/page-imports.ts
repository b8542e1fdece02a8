// What a specifier means under the `<script type="importmap">` of the pages that reach a module.
import { pathToFileURL } from 'node:url';
import { cached } from '../../../model/collections';
import { applyImportMap, parseImportMap, type ImportMap } from './import-map';
import type { Pages } from './pages';

const IMPORT_MAP =
  /<!--[^]*?-->|<script\b[^>]*\btype\s*=\s*["']?importmap\b[^>]*>([^]*?)<\/script/gi;
const SPECIFIER = /\b(?:from|import)\s*\(?\s*['"]([^'"\n]+)['"]/g;

function mapsIn(text: string, page: string): ImportMap[] {
  return [...text.matchAll(IMPORT_MAP)].flatMap(([, json = '']) => {
    try {
      return parseImportMap(Object(JSON.parse(json)) as Record<string, unknown>, page, false);
    } catch {
      // A browser ignores it too.
      return [];
    }
  });
}

export class PageImports {
  private readonly maps = new Map<string, ImportMap[]>();
  private readonly modules = new Map<string, Set<string>>();

  constructor(private readonly pages: Pages) {}

  /** The different files that pages map it to, with `undefined` for one that is not in the project. */
  targetsOf(specifier: string, file: string): (string | undefined)[] {
    const targets = this.pages.withImportMaps(file).flatMap((page) => {
      const url = this.urlFor(specifier, file, page);
      return url && this.modulesOf(page).has(file) ? [this.fileAt(url, page)] : [];
    });
    return [...new Set(targets)];
  }

  /** Of several maps in a page, the first with an entry counts. */
  private urlFor(specifier: string, file: string, page: string): string | undefined {
    return cached(this.maps, page, () => mapsIn(this.pages.read(page), page))
      .map((map) => applyImportMap(map, specifier, file))
      .find(Boolean);
  }

  /** A URL was made either from the page's folder, and is then a whole path, or from the server's root. */
  private fileAt(url: string, page: string): string | undefined {
    if (!url.startsWith('file:///')) return undefined;
    const path = url.slice('file://'.length);
    const up = '../'.repeat(pathToFileURL(page).pathname.split('/').length - 2);
    return this.pages.fileAt(up + path.slice(1), page) ?? this.pages.fileAt(path, page);
  }

  private modulesOf(page: string): Set<string> {
    return cached(this.modules, page, () => {
      const { scripts } = this.pages.page(page);
      const reached = new Set([page, ...scripts.flatMap(({ path }) => path ?? [])]);
      for (const file of reached)
        for (const [, specifier = ''] of this.pages.read(file).matchAll(SPECIFIER)) {
          const url = this.urlFor(specifier, file, page);
          const isPath = /^\.{0,2}\//.test(specifier);
          const path = url ? this.fileAt(url, page) : isPath && this.pages.fileAt(specifier, file);
          if (path) reached.add(path);
        }
      return reached;
    });
  }
}
