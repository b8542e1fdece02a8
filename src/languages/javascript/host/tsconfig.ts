import { dirname, join } from 'node:path';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import { cached } from '../../../model/collections';
import type { Disk } from '../../../model/disk';
import { lazy } from '../../../system/lazy';
import type { CompilerSettings } from '../resolve/host';
import { isTypeScript } from '../syntax/parse';

type CompilerOptions = NonNullable<TsConfigJsonResolved['compilerOptions']>;

interface Tsconfig {
  options: CompilerOptions;
  mapPath: (specifier: string) => string[];
}

/** What a project's tsconfig, jsconfig or deno.json says about modules and types. */
export class Tsconfigs {
  private readonly configs = new Map<string, Tsconfig>();
  private readonly settings = new Map<string, CompilerSettings>();

  constructor(private readonly disk: Disk) {}

  pathFor(file: string): string | undefined {
    const folder = dirname(file);
    return (
      this.disk.nearest('tsconfig.json', folder) ??
      (isTypeScript(file) ? undefined : this.disk.nearest('jsconfig.json', folder))
    );
  }

  /** The places that `paths`, `baseUrl` or Deno's `imports` give for a specifier. */
  mappedPaths(specifier: string, file: string): string[] {
    const path = this.pathFor(file);
    const mapped = path ? this.read(path).mapPath(specifier) : [];
    const deno = this.disk.nearest('deno.json', dirname(file));
    for (const [prefix, target] of Object.entries(
      Object(this.disk.readJson(deno).imports) as Record<string, unknown>,
    )) {
      const matches = prefix.endsWith('/') ? specifier.startsWith(prefix) : specifier === prefix;
      if (matches && typeof target === 'string' && target.startsWith('.'))
        mapped.push(join(dirname(deno!), target + specifier.slice(prefix.length)));
    }
    return mapped;
  }

  compilerSettings(file: string): CompilerSettings {
    const folder = dirname(file);
    return cached(this.settings, folder, () => {
      const path = this.pathFor(file);
      const deno =
        this.disk.nearest('deno.json', folder) ?? this.disk.nearest('deno.jsonc', folder);
      const options = path
        ? this.read(path).options
        : (Object(this.disk.readJson(deno).compilerOptions) as CompilerOptions);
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
      const { parseTsconfig, createPathsMatcher } = lazy.getTsconfig();
      try {
        const config = parseTsconfig(path);
        const matcher = createPathsMatcher({ path, config });
        return {
          options: config.compilerOptions ?? {},
          mapPath: (specifier) => matcher?.(specifier) ?? [],
        };
      } catch {
        // Typically it extends a package that is not installed. What it says itself still counts.
        const options = Object(this.disk.readJson(path).compilerOptions) as CompilerOptions;
        return { options, mapPath: (specifier) => ownPaths(path, options, specifier) };
      }
    });
  }
}

function ownPaths(path: string, compilerOptions: CompilerOptions, specifier: string): string[] {
  try {
    return (
      lazy.getTsconfig().createPathsMatcher({ path, config: { compilerOptions } })?.(specifier) ??
      []
    );
  } catch {
    return [];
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
