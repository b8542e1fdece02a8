import * as fs from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { ResolveFunction } from 'enhanced-resolve';
import { cached } from '../../../model/collections';
import type { Disk } from '../../../model/disk';
import { lazy } from '../../../system/lazy';
import { SOURCE_EXTENSION } from '../syntax/parse';
import type { Tsconfigs } from './tsconfig';

const EXTENSIONS = ['.js', '.ts', '.tsx', '.jsx', '.mjs', '.cjs', '.mts', '.cts', '.d.ts'];

/** Finds the file behind an import, as Node, TypeScript or a bundler would. */
export class Modules {
  private readonly resolved = new Map<string, string | undefined>();
  private resolver?: ResolveFunction;

  constructor(
    private readonly disk: Disk,
    private readonly tsconfigs: Tsconfigs,
  ) {}

  resolve(specifier: string, fromFile: string): string | undefined {
    const folder = dirname(fromFile);
    return cached(this.resolved, `${folder}\0${specifier}`, () => {
      if (specifier.includes('\0') || isBuiltin(specifier)) return undefined;
      if (/^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier))
        return this.fromPath(resolve(folder, specifier));
      for (const path of this.tsconfigs.mappedPaths(specifier, fromFile)) {
        const found = this.fromPath(path);
        if (found) return found;
      }
      return this.mayBePackage(specifier, folder) ? this.withLibrary(folder, specifier) : undefined;
    });
  }

  private fromPath(path: string): string | undefined {
    if (SOURCE_EXTENSION.test(path) && this.disk.stat(path)?.isFile())
      return fs.realpathSync.native(path);
    this.disk.watch(dirname(path));
    return this.withLibrary(dirname(path), path.replace(/[#?]/g, '\0$&'));
  }

  /** Spares loading the resolver for a package that is not there. */
  private mayBePackage(specifier: string, folder: string): boolean {
    const name = /^(@[^/]+\/)?[^/]*/.exec(specifier)![0];
    return (
      specifier.startsWith('#') ||
      this.disk.nearest(join('node_modules', name), folder) !== undefined ||
      this.disk.readJson(this.disk.nearest('package.json', folder)).name === name
    );
  }

  private withLibrary(folder: string, request: string): string | undefined {
    const { create, CachedInputFileSystem } = lazy.enhancedResolve();
    this.resolver ??= create.sync({
      fileSystem: new CachedInputFileSystem(fs, Infinity),
      extensions: EXTENSIONS,
      extensionAlias: {
        '.js': ['.js', '.ts', '.tsx', '.d.ts'],
        '.jsx': ['.jsx', '.tsx'],
        '.mjs': ['.mjs', '.mts'],
        '.cjs': ['.cjs', '.cts'],
      },
      conditionNames: ['node', 'import', 'require'],
      mainFields: ['main', 'module', 'types'],
    });
    try {
      return (this.resolver(folder, request) || undefined)?.replaceAll('\0', '');
    } catch {
      return undefined;
    }
  }
}
