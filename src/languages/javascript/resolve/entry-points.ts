// The files that a package ships: its entry points, and what they import.
import { dirname, join, resolve, sep } from 'node:path';
import type { Disk } from '../../../model/disk';
import { SOURCE_EXTENSION } from '../syntax/parse';
import type { Workspace } from './workspace';

const COMMENT = /^[ \t]*(?:\/\/.*|\/\*[^]*?\*\/)/gm;
const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g;
const BUILT = /^(?:\.\/)?(?:dist|build|lib|out|esm?|cjs)\/(?:(?:esm?|cjs|mjs|umd|types|src)\/)?/;
const EXTENSION = /(?:\.(?:d|min|esm?|cjs|umd))?\.[mc]?[jt]sx?$/;

const stringsIn = (value: unknown): string[] =>
  typeof value === 'string'
    ? [value]
    : Object.values((value ?? {}) as object).flatMap((inner) => stringsIn(inner));

/** A built file stands for the source that it was most likely built from, too. */
function withSources(entry: string): string[] {
  if (!BUILT.test(entry)) return [entry];
  const stem = entry.replace(BUILT, '').replace(EXTENSION, '');
  return [entry, `src/${stem}`, `source/${stem}`, `lib/${stem}`, stem];
}

function entriesOf(manifest: Record<string, unknown>): string[] {
  const { name, main, exports, module, browser, bin, source } = manifest;
  const named = stringsIn([exports, main, module, browser, bin, source]);
  return (name && !main && !exports ? [...named, 'index', 'mod.ts'] : named).flatMap(withSources);
}

const EXTENSIONS = ['.ts', '.js', '.tsx', '.jsx', '.mjs', '.cjs', '.mts', '.cts'];

const withoutExtension = (path: string): string => path.replace(/\.[mc]?[jt]sx?$/, '');

export class ShippedFiles {
  /** Without extensions, since `a.js` may be built from `a.ts`. */
  private readonly entries: ReadonlySet<string>;
  private readonly patterns: RegExp[];
  private readonly reached = new Set<string>();
  private readonly tried = new Set<string>();
  private readonly unread: string[];

  constructor(
    private readonly workspace: Workspace,
    private readonly disk: Disk,
    readonly folder: string,
    readonly name: string,
    entries: string[],
    private readonly follows: (path: string) => boolean = () => true,
  ) {
    const paths = entries
      .filter((entry) => !entry.includes('*'))
      .map((entry) => resolve(this.folder, entry));
    // `./*` lets anything be imported, and so says nothing of any one file.
    this.patterns = entries
      .filter((entry) => /\w\/.*\*/.test(entry))
      .map((entry) => join(this.folder, entry).replace(/[^\w*]/g, '\\$&'))
      .map((path) => new RegExp(`^${path.replaceAll('*', '.*')}(?:\\.\\w+)?$`));
    this.entries = new Set(paths.map(withoutExtension));
    this.unread = paths;
  }

  isEntry(path: string): boolean {
    return this.entries.has(withoutExtension(path));
  }

  /** Whether any entry point is there to be read. */
  get isKnown(): boolean {
    this.readUntil(() => this.reached.size > 0);
    return this.reached.size > 0;
  }

  reaches(path: string): boolean {
    if (this.isEntry(path)) return true;
    this.readUntil(() => this.reached.has(path));
    return this.reached.has(path);
  }

  /** Whether a pattern such as `./lib/*.js` exports it. */
  matches(path: string): boolean {
    return this.patterns.some((pattern) => pattern.test(path));
  }

  private readUntil(isDone: () => boolean): void {
    while (this.unread.length && !isDone()) {
      const wanted = this.unread.pop()!;
      if (this.tried.has(wanted)) continue;
      this.tried.add(wanted);
      const path = this.fileAt(wanted);
      if (!path || this.reached.has(path) || !this.follows(path)) continue;
      this.reached.add(path);
      for (const imported of this.importsOf(path)) this.unread.push(imported);
    }
  }

  /** Rougher than the host's resolver, and many times faster over a whole package. */
  private fileAt(path: string): string | undefined {
    const stem = withoutExtension(path);
    const candidates = [stem, join(path, 'index')].flatMap((one) =>
      EXTENSIONS.map((ending) => one + ending),
    );
    return [path, ...candidates].find(
      (one) => SOURCE_EXTENSION.test(one) && this.disk.stat(one)?.isFile(),
    );
  }

  private importsOf(path: string): string[] {
    const code = this.workspace.textOf(path).replace(COMMENT, '');
    return [...code.matchAll(SPECIFIER)]
      .flatMap(([, specifier = '']) => {
        if (specifier.startsWith('.')) return resolve(dirname(path), specifier);
        return (
          (/^[#~$]|^@\//.test(specifier) && this.workspace.host.resolve(specifier, path)) || []
        );
      })
      .filter(
        (one) =>
          one.startsWith(this.folder) &&
          !one.includes(`${sep}node_modules${sep}`, this.folder.length),
      );
  }
}

export function filesOfPackage(workspace: Workspace, disk: Disk, path: string): ShippedFiles {
  const manifest = disk.readJson(path);
  const name = typeof manifest.name === 'string' ? manifest.name : '';
  return new ShippedFiles(workspace, disk, dirname(path), name, entriesOf(manifest));
}

/** The modules that a page loads. A path from the server's root starts at the page's folder. */
export function filesOfPage(
  workspace: Workspace,
  disk: Disk,
  page: string,
  follows: (path: string) => boolean,
): ShippedFiles {
  const tags = workspace.textOf(page).match(/<script\b[^>]*\bmodule\b[^>]*>/gi) ?? [];
  const entries = tags.flatMap((tag) => /\bsrc\s*=\s*["']?\/?([^"'\s>?#]+)/i.exec(tag)?.[1] ?? []);
  return new ShippedFiles(workspace, disk, dirname(page), '', entries, follows);
}
