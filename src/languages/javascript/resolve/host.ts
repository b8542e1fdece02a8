import type { ProjectView } from '../../../model/language';
import type { Release } from '../meaning/release';
import type { TypeFacts } from '../operands/type-facts';

export interface CompilerSettings {
  allowsDefaultImport: boolean;
  checksIndexedAccess: boolean;
  lacksNodeTypes: boolean;
}

export interface PageScript {
  /** The file that it loads; the page's own path for an inline script; nothing if it is not in the project. */
  path?: string;
  /** As the page has it. Nothing for an inline script. */
  src?: string;
  isModule: boolean;
}

export interface Page {
  path: string;
  /** In the page's order. */
  scripts: PageScript[];
}

/** Which of a package's conditions apply. */
export type LoadKind = 'import' | 'require';

/** The core's only way to other files. What it reads through a host is cached for that host's life. */
export interface Host {
  /** There when the host reads from disk. A stage that needs more than the methods below starts here. */
  readonly project?: ProjectView;
  readFile(path: string): string | undefined;
  /** Without `kind`, the one that the file's extension and package imply. */
  resolve(specifier: string, fromFile: string, kind?: LoadKind): string | undefined;
  /** What an import map makes of a specifier that leads out of the project: `asserts` to `jsr:@std/assert@1`. */
  unalias?(specifier: string, fromFile: string): string | undefined;
  /** The release of a package that is installed, or else the newest that the manifest allows. */
  releaseOf?(name: string, fromFile: string): Release | undefined;
  /** Whether a specifier means the project's own code, even if `resolve` cannot find the file. */
  isOwnModule?(specifier: string, fromFile: string): boolean;
  /** Whether a deno.json or deno.jsonc stands above the file. */
  isDeno?(file: string): boolean;
  /** The pages with a script tag for this file. For a page, the page itself. */
  pagesLoading?(file: string): Iterable<Page>;
  /** Groups of files that may define globals; the first group that defines a name answers for it. */
  globalSources?(fromFile: string): Iterable<readonly string[]>;
  packageType?(file: string): 'module' | 'commonjs';
  compilerSettings?(file: string): CompilerSettings;
  typeFacts?(file: string, text: string): TypeFacts | undefined;
}
