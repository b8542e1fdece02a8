import { dirname, join, resolve } from 'node:path';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import { cached } from '../../../model/collections';
import type { Disk } from '../../../model/disk';
import { lazy } from '../../../system/lazy';
import type { CompilerSettings } from '../resolve/host';
import { isTypeScript } from '../syntax/parse';
import type { DenoConfigs } from './deno-config';
import { readPartialTsconfig } from './partial-tsconfig';

type CompilerOptions = NonNullable<TsConfigJsonResolved['compilerOptions']>;

interface Tsconfig {
  options: CompilerOptions;
  references: string[];
  includes: (file: string) => boolean;
  mapPath: (specifier: string) => string[];
}

function attempt<Value>(make: () => Value): Value | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}

/** What a project's tsconfig or jsconfig says about modules and types. */
export class Tsconfigs {
  private readonly configs = new Map<string, Tsconfig>();
  private readonly settings = new Map<string, CompilerSettings>();

  constructor(
    private readonly disk: Disk,
    private readonly deno: DenoConfigs,
  ) {}

  /** As an editor chooses: the nearest config, or one that it refers to and that has the file. */
  pathFor(file: string): string | undefined {
    const folder = dirname(file);
    const candidates = [
      this.disk.nearest('tsconfig.json', folder),
      isTypeScript(file) ? undefined : this.disk.nearest('jsconfig.json', folder),
    ];
    const [nearest] = candidates
      .filter((one) => one !== undefined)
      .sort((a, b) => b.length - a.length);
    if (!nearest || !this.read(nearest).references.length) return nearest;
    const reached = new Set([nearest]);
    for (const path of reached) for (const other of this.read(path).references) reached.add(other);
    // A bundler applies `paths` to scripts too, which a config lists only with `allowJs`.
    const asTypeScript = isTypeScript(file) ? file : file.replace(/\.\w+$/, '.ts');
    const owner = (name: string): string | undefined =>
      [...reached].find((path) => this.read(path).includes(name));
    return owner(file) ?? owner(asTypeScript) ?? nearest;
  }

  optionsOf(file: string): CompilerOptions {
    const path = this.pathFor(file);
    return path ? this.read(path).options : this.deno.compilerOptionsOf(file);
  }

  /** The places that `paths` and `baseUrl` give for a specifier. */
  mappedPaths(specifier: string, file: string): string[] {
    const path = this.pathFor(file);
    return path ? this.read(path).mapPath(specifier) : [];
  }

  /** Whether `paths` has a pattern for it, other than one that takes every package too. */
  hasAliasFor(specifier: string, file: string): boolean {
    return Object.keys(this.optionsOf(file).paths ?? {}).some((pattern) => {
      const [start, end] = pattern.split('*');
      if (end === undefined) return specifier === start;
      return pattern !== '*' && specifier.startsWith(start!) && specifier.endsWith(end);
    });
  }

  compilerSettings(file: string): CompilerSettings {
    const folder = dirname(file);
    const path = this.pathFor(file);
    return cached(this.settings, `${folder}\0${path}`, () => {
      const deno = this.deno.governs(file);
      const options = this.optionsOf(file);
      const hasNodeTypes =
        this.disk.nearest(join('node_modules', '@types', 'node'), folder) !== undefined;
      const major = parseInt(
        String(
          this.disk.readJson(
            this.disk.nearest(join('node_modules', 'typescript', 'package.json'), folder),
          ).version,
        ),
      );
      const isListed = options.types ? options.types.includes('node') : !(major >= 6);
      return {
        allowsDefaultImport: !path || allowsDefaultImport(options, major),
        checksIndexedAccess: options.noUncheckedIndexedAccess === true,
        lacksNodeTypes: !deno && (!hasNodeTypes || (path !== undefined && !isListed)),
      };
    });
  }

  private read(path: string): Tsconfig {
    return cached(this.configs, path, () => {
      const { parseTsconfig, createFilesMatcher, createPathsMatcher } = lazy.getTsconfig();
      const config = attempt(() => parseTsconfig(path)) ?? readPartialTsconfig(this.disk, path);
      const mapPath = attempt(() => createPathsMatcher({ path, config }));
      const match = attempt(() => createFilesMatcher({ path, config }, true));
      const references = attempt(() =>
        config.references?.map((reference) => {
          const target = resolve(dirname(path), reference.path);
          return target.endsWith('.json') ? target : join(target, 'tsconfig.json');
        }),
      );
      return {
        options: config.compilerOptions ?? {},
        references: references?.filter((target) => this.disk.stat(target)) ?? [],
        includes: (file) => match?.(file) !== undefined,
        mapPath: (specifier) => mapPath?.(specifier) ?? [],
      };
    });
  }
}

/** Before TypeScript 6, `import assert from 'node:assert'` needs interop to be switched on. */
function allowsDefaultImport(options: CompilerOptions, major: number): boolean {
  const module = options.module?.toLowerCase() ?? '';
  if (options.esModuleInterop !== undefined && module === 'commonjs')
    return options.esModuleInterop;
  const isImplied =
    /^(node\w+|preserve)$/.test(module) || options.moduleResolution?.toLowerCase() === 'bundler';
  if (major >= 6 || options.esModuleInterop || isImplied) return true;
  if (module === 'commonjs') return false;
  return (
    options.allowSyntheticDefaultImports ??
    (options.esModuleInterop === undefined && Number.isNaN(major))
  );
}
