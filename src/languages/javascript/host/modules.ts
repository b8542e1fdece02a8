import * as fs from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { CachedInputFileSystem, ResolveFunction } from 'enhanced-resolve';
import { cached } from '../../../model/collections';
import type { Disk } from '../../../model/disk';
import { lazy } from '../../../system/lazy';
import type { Release } from '../meaning/release';
import type { LoadKind } from '../resolve/host';
import { isKnownModule } from '../resolve/libraries';
import { SOURCE_EXTENSION, isTypeScript } from '../syntax/parse';
import { PAGE_EXTENSION } from '../syntax/script-blocks';
import type { DenoConfigs } from './deno-config';
import type { PageImports } from './page-imports';
import type { Tsconfigs } from './tsconfig';
import { NodeWorkspaces, packageNameOf } from './workspaces';

const SCRIPTS = ['.js', '.jsx', '.mjs', '.cjs'];
const TYPED = ['.ts', '.tsx', '.mts', '.cts'];
const SOURCES_OF = { '.js': ['.ts', '.tsx'], '.jsx': ['.tsx'], '.mjs': ['.mts'], '.cjs': ['.cts'] };

/** Also at the end of an alias, such as `npm:@jsr/std__assert@^0.224.0`. */
const VERSION = /^(?:(?:npm|jsr):(?:.+@)?)?([~^=v]?)(\d+(?:\.\d+)*)(?!.*\|)/;

/** How the importing file reads a specifier. */
interface Reading {
  kind: LoadKind;
  /** In TypeScript, `./a.js` means `a.ts`; an `a.js` beside it is the compiler's output. */
  prefersTypeScript: boolean;
}

const isPath = (specifier: string): boolean =>
  /^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier);

const dependenciesOf = (manifest: Record<string, unknown>): Record<string, unknown> =>
  Object.assign({}, manifest.dependencies, manifest.devDependencies);

function pathOfUrl(specifier: string, from: string): string | undefined {
  try {
    return fileURLToPath(new URL(specifier, pathToFileURL(from)));
  } catch {
    return undefined;
  }
}

/** Finds the file behind an import, as Node, Deno, TypeScript or a bundler would. */
export class Modules {
  private readonly resolved = new Map<string, string | undefined>();
  private readonly resolvers = new Map<string, ResolveFunction>();
  private readonly manifests = new Map<string | undefined, Record<string, unknown>>();
  private readonly workspaces: NodeWorkspaces;
  private fileSystem?: CachedInputFileSystem;

  constructor(
    private readonly disk: Disk,
    private readonly tsconfigs: Tsconfigs,
    private readonly deno: DenoConfigs,
    private readonly pages: PageImports,
  ) {
    this.workspaces = new NodeWorkspaces(disk);
  }

  resolve(specifier: string, file: string, written?: LoadKind): string | undefined {
    if (specifier.includes('\0')) return undefined;
    const found = this.withoutPages(specifier, file, written);
    // Looking for the pages of a module takes a walk, which only a missing file is worth.
    if (written === 'require' || (found && !PAGE_EXTENSION.test(file))) return found;
    const targets = this.mappedByPages(specifier, file);
    return targets.length > 1 ? undefined : targets.length ? targets[0] : found;
  }

  private mappedByPages(specifier: string, file: string): (string | undefined)[] {
    const mayBeMapped =
      PAGE_EXTENSION.test(file) ||
      (/\.m?js$/i.test(file) &&
        !isPath(specifier) &&
        !isBuiltin(specifier) &&
        !isKnownModule(specifier));
    return mayBeMapped ? this.pages.targetsOf(specifier, file) : [];
  }

  private withoutPages(specifier: string, file: string, written?: LoadKind): string | undefined {
    const mapped = written === 'require' ? undefined : this.deno.urlFor(specifier, file);
    const wanted = mapped ?? specifier;
    if (isBuiltin(wanted) || /^(?!file:)[a-z]{2,}:/.test(wanted)) return undefined;
    const config = this.tsconfigs.pathFor(file);
    const prefersTypeScript = isTypeScript(file) && (!!config || !this.deno.governs(file));
    const kinds = this.kindsOf(file, written);
    const key = [dirname(file), wanted, config, prefersTypeScript, kinds].join('\0');
    return cached(this.resolved, key, () => {
      const found = kinds.map((kind) => this.find(wanted, file, { kind, prefersTypeScript }));
      const distinct = new Set(found.filter(Boolean));
      return distinct.size === 1 ? [...distinct][0] : undefined;
    });
  }

  unalias(specifier: string, file: string): string | undefined {
    const url = this.deno.urlFor(specifier, file);
    if (url) return url.startsWith('file:') ? undefined : url;
    const name = this.deno.packageAt(specifier, file);
    return name && isKnownModule(name) ? name : undefined;
  }

  releaseOf(name: string, file: string): Release | undefined {
    const installed = this.disk.nearest(join('node_modules', name, 'package.json'), dirname(file));
    const version = this.manifestAt(installed).version ?? this.rangeOf(name, dirname(file));
    const [, sign, digits] = VERSION.exec(String(version)) ?? [];
    if (!digits) return undefined;
    const parts = digits.split('.').map(Number);
    const fixed = sign === '^' && parts[0] ? 1 : sign === '^' || sign === '~' ? 2 : 3;
    const [major, minor = Infinity, patch = Infinity] = parts.slice(0, fixed);
    return { major: major!, minor, patch };
  }

  /** From the nearest manifest that asks for the package. */
  private rangeOf(name: string, folder: string): unknown {
    const path = this.disk.nearest('package.json', folder);
    if (path === undefined) return undefined;
    const above = dirname(dirname(path));
    const range = dependenciesOf(this.manifestAt(path))[name];
    return range ?? (above === dirname(path) ? undefined : this.rangeOf(name, above));
  }

  isOwn(specifier: string, file: string): boolean {
    const url = this.deno.urlFor(specifier, file);
    if (url) return url.startsWith('file:');
    if (isPath(specifier) || /^(?:file:|#|[@~]\/|~|\$lib\/)/.test(specifier)) return true;
    if (isBuiltin(specifier) || /[:\0]/.test(specifier)) return false;
    if (this.mappedByPages(specifier, file).some(Boolean)) return true;
    const [name, folder] = [packageNameOf(specifier), dirname(file)];
    const manifest = this.manifestAbove(folder);
    const versions = dependenciesOf(manifest);
    if (manifest.name === name || this.workspaces.folderOf(name, folder)) return true;
    if (this.tsconfigs.hasAliasFor(specifier, file)) return true;
    if (Object.hasOwn(versions, name))
      return /^(?:workspace:|file:|link:|portal:|\.)/.test(String(versions[name]));
    // A runner's config, which is not read, may make the project's folders roots of modules.
    const root = this.disk.nearest('package.json', folder);
    return root !== undefined && this.disk.stat(join(dirname(root), name)) !== undefined;
  }

  packageType(file: string): 'module' | 'commonjs' {
    return this.manifestAbove(dirname(file)).type === 'module' ? 'module' : 'commonjs';
  }

  private manifestAbove(folder: string): Record<string, unknown> {
    return this.manifestAt(this.disk.nearest('package.json', folder));
  }

  private manifestAt(path: string | undefined): Record<string, unknown> {
    return cached(this.manifests, path, () => this.disk.readJson(path));
  }

  /** Both, where it cannot be told. They must then agree. */
  private kindsOf(file: string, written?: LoadKind): LoadKind[] {
    if (written === 'require' || /\.cts$/i.test(file)) return ['require'];
    if (/\.m[jt]s$/i.test(file) || this.packageType(file) === 'module')
      return [written ?? (/\.cjs$/i.test(file) ? 'require' : 'import')];
    const module = isTypeScript(file) ? this.tsconfigs.optionsOf(file).module : undefined;
    if (/^(?:commonjs|node)/i.test(module ?? '')) return ['require'];
    return written ? [written] : /\.cjs$/i.test(file) ? ['require'] : ['import', 'require'];
  }

  private find(specifier: string, file: string, reading: Reading): string | undefined {
    const folder = dirname(file);
    const isUrl = specifier.startsWith('file:');
    const readsAsUrl =
      isUrl || (isPath(specifier) && reading.kind === 'import' && /[%?#]/.test(specifier));
    const places = [
      ...((readsAsUrl && [pathOfUrl(specifier, file)]) || []),
      ...(isPath(specifier)
        ? [resolve(folder, specifier) + (specifier.endsWith('/') ? '/' : '')]
        : []),
      ...(specifier.startsWith('/') && reading.kind === 'import'
        ? this.fromServerRoot(specifier, folder)
        : []),
      ...(isUrl || isPath(specifier) ? [] : this.tsconfigs.mappedPaths(specifier, file)),
    ];
    for (const path of places) {
      const found = path && this.fromPath(path, reading);
      if (found) return found;
    }
    return isUrl || isPath(specifier) ? undefined : this.fromPackage(specifier, folder, reading);
  }

  /** In a browser, `/test/h.js` starts at the folder that is served: the package, or the repository. */
  private fromServerRoot(specifier: string, folder: string): string[] {
    return ['package.json', '.git']
      .flatMap((name) => this.disk.nearest(name, folder) ?? [])
      .map((marker) => join(dirname(marker), specifier.replace(/[?#].*/, '')));
  }

  private fromPath(path: string, reading: Reading): string | undefined {
    const mayBeOutput = reading.prefersTypeScript && !isTypeScript(path);
    if (!mayBeOutput && SOURCE_EXTENSION.test(path) && this.disk.stat(path)?.isFile())
      return fs.realpathSync.native(path);
    this.disk.watch(dirname(path));
    // Node's `require` tries `h.js` and then the folder `h`, and never `h.cjs` or `h.mjs`.
    const first = reading.prefersTypeScript ? ['.ts', '.tsx', '.js', '.jsx'] : ['.js'];
    const isFolder =
      reading.kind === 'require' &&
      !path.endsWith('/') &&
      this.disk.stat(path)?.isDirectory() &&
      !first.some((extension) => this.disk.stat(path + extension));
    const inFolder = isFolder && this.fromPath(`${path}/`, reading);
    if (inFolder) return inFolder;
    return this.withLibrary(dirname(path), path.replace(/[#?]/g, '\0$&'), reading);
  }

  private fromPackage(specifier: string, folder: string, reading: Reading): string | undefined {
    const name = packageNameOf(specifier);
    if (specifier.startsWith('#')) return this.withLibrary(folder, specifier, reading);
    // Asking first spares loading the resolver for a package that is not there.
    if (
      this.manifestAbove(folder).name === name ||
      this.disk.nearest(join('node_modules', name), folder)
    )
      return this.withLibrary(folder, specifier, { ...reading, prefersTypeScript: false });
    const member = this.workspaces.folderOf(name, folder);
    if (!member) return undefined;
    const request = this.manifestAbove(member).exports
      ? specifier
      : `./${specifier.slice(name.length + 1)}`;
    return this.withLibrary(member, request, reading);
  }

  private withLibrary(folder: string, request: string, reading: Reading): string | undefined {
    const resolver = cached(this.resolvers, JSON.stringify(reading), () =>
      this.createResolver(reading),
    );
    try {
      return (resolver(folder, request) || undefined)?.replaceAll('\0', '');
    } catch {
      return undefined;
    }
  }

  private createResolver({ kind, prefersTypeScript }: Reading): ResolveFunction {
    const { create, CachedInputFileSystem } = lazy.enhancedResolve();
    const inOrder = (scripts: string[], typed: string[]): string[] =>
      prefersTypeScript ? [...typed, ...scripts] : [...scripts, ...typed];
    return create.sync({
      fileSystem: (this.fileSystem ??= new CachedInputFileSystem(fs, Infinity)),
      extensions: [...inOrder(SCRIPTS, TYPED), '.d.ts'],
      extensionAlias: Object.fromEntries(
        Object.entries(SOURCES_OF).map(([script, typed]) => [
          script,
          [...inOrder([script], typed), `.d${typed[0]}`],
        ]),
      ),
      conditionNames: ['node', 'module-sync', kind],
      mainFields: ['main', 'module', 'types'],
    });
  }
}
