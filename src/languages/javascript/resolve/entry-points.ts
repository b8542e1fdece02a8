// The files that a package ships: its entry points, and what they import.
import { dirname, join, sep } from 'node:path';
import type { Disk } from '../../../model/disk';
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

export class ShippedFiles {
  readonly entries: ReadonlySet<string>;
  private readonly patterns: RegExp[];
  private readonly reached: Set<string>;
  private readonly unread: Iterator<string>;
  private readonly folder: string;

  constructor(
    private readonly workspace: Workspace,
    disk: Disk,
    manifest: string,
  ) {
    this.folder = dirname(manifest);
    const entries = entriesOf(disk.readJson(manifest));
    const paths = entries
      .filter((entry) => !entry.includes('*'))
      .flatMap((entry) => workspace.host.resolve(`./${entry}`, manifest) ?? []);
    // `./*` lets anything be imported, and so says nothing of any one file.
    this.patterns = entries
      .filter((entry) => /\w\/.*\*/.test(entry))
      .map((entry) => join(this.folder, entry).replace(/[^\w*]/g, '\\$&'))
      .map((path) => new RegExp(`^${path.replaceAll('*', '.*')}(?:\\.\\w+)?$`));
    this.entries = new Set(paths);
    this.reached = new Set(paths);
    this.unread = this.reached.values();
  }

  /** Reads no further than it must, and never the same file twice. */
  reaches(path: string): boolean {
    while (!this.reached.has(path)) {
      const next = this.unread.next();
      if (next.done) return false;
      this.follow(next.value);
    }
    return true;
  }

  /** Whether a pattern such as `./lib/*.js` exports it. */
  matches(path: string): boolean {
    return this.patterns.some((pattern) => pattern.test(path));
  }

  private follow(path: string): void {
    const code = this.workspace.textOf(path).replace(COMMENT, '');
    for (const [, specifier] of code.matchAll(SPECIFIER)) {
      if (!/^[.#~@]/.test(specifier!)) continue;
      const loaded = this.workspace.host.resolve(specifier!, path);
      if (loaded?.startsWith(this.folder + sep) && !loaded.includes(`${sep}node_modules${sep}`))
        this.reached.add(loaded);
    }
  }
}
