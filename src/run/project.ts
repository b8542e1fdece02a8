// The file system as the core sees it, with the config that applies to each file. Every shell starts here.
import { dirname, join } from 'node:path';
import { cached } from '../model/collections';
import { planFile, type Plan } from '../languages/javascript/plan';
import type { Host, Options } from '../model/types';
import { vocabularyOf } from '../languages/javascript/resolve/vocabulary';
import { Checker } from '../languages/javascript/host/checker';
import { CONFIG_NAME, merged, optionsOf, readConfig, type Config, type Settings } from './config';
import { Disk, isInside, relativePath } from '../system/disk';
import { matcherFor, type PathTest } from '../system/globs';
import { Modules } from '../languages/javascript/host/modules';
import { Tsconfigs } from '../languages/javascript/host/tsconfig';
import { Walker } from '../system/walk';

export interface ProjectSetup {
  flags?: Settings;
  /** Used for every file, instead of the nearest one. */
  configPath?: string;
  /** The files of a command-line run. An editor has none. */
  runFiles?: readonly string[];
  /** Whether files may change while the project is in use. */
  isLive?: boolean;
}

interface Scope {
  config: Config;
  options: Options;
  /** The folder that the config's paths start from. */
  base: string;
  takes: PathTest;
}

// Samples and build output define helpers too, but not for the project's tests.
const NOT_THE_PROJECT = /^(_*(test)?fixtures_*|dist|build|coverage|\..*)$/;
const MAX_SEARCHED_FOLDERS = 5000;

export class Project {
  readonly disk: Disk;
  readonly host: Host;
  private readonly scopes = new Map<string | undefined, Scope>();
  private readonly filesByRoot = new Map<string, string[]>();

  constructor(private readonly setup: ProjectSetup = {}) {
    const disk = (this.disk = new Disk(setup.isLive));
    const tsconfigs = new Tsconfigs(disk);
    const modules = new Modules(disk, tsconfigs);
    const checker = new Checker(tsconfigs, setup.runFiles ?? [], setup.isLive ?? false);
    const packageTypes = new Map<string | undefined, 'module' | 'commonjs'>();
    this.host = {
      readFile: (path) => disk.readText(path),
      resolve: (specifier, from) => modules.resolve(specifier, from),
      globalSources: (from) => this.globalSources(from),
      packageType(file) {
        const manifest = disk.nearest('package.json', dirname(file));
        return cached(packageTypes, manifest, () =>
          disk.readJson(manifest).type === 'module' ? 'module' : 'commonjs',
        );
      },
      compilerSettings: (file) => tsconfigs.compilerSettings(file),
      typeFacts: (file, text) =>
        this.configFor(file).types ? checker.factsFor(file, text) : undefined,
    };
  }

  /** The flags over the file's config. Throws a UsageError when either is wrong. */
  configFor(file: string): Config {
    return this.scopeOf(file).config;
  }

  /** Whether `include`, `exclude` and `ignore` let the file through. */
  takes(file: string): boolean {
    return this.scopeOf(file).takes(file);
  }

  plan(text: string, file: string): Plan {
    const { options, base } = this.scopeOf(file);
    const asSeenFromFile = (specifier: string | undefined): string | undefined => {
      if (!specifier?.startsWith('.') || this.host.resolve(specifier, file)) return specifier;
      // One relative path cannot be right for files in different folders, so it is taken from where the user wrote it.
      const folder = [process.cwd(), base].find((from) =>
        this.host.resolve(specifier, join(from, 'any.js')),
      );
      return folder
        ? relativePath(dirname(file), join(folder, specifier)).replace(/^(?!\.\.\/)/, './')
        : specifier;
    };
    const modules = {
      assertModule: asSeenFromFile(options.assertModule),
      helpersFrom: asSeenFromFile(options.helpersFrom),
    };
    return planFile(text, file, { ...options, ...modules }, this.host);
  }

  private scopeOf(file: string): Scope {
    const { flags = {}, configPath = this.disk.nearest(CONFIG_NAME, dirname(file)) } = this.setup;
    return cached(this.scopes, configPath, () => {
      const config = merged(configPath ? readConfig(this.disk, configPath, flags) : {}, flags);
      const options = optionsOf(config);
      vocabularyOf(options);
      const base = configPath ? dirname(configPath) : process.cwd();
      const isIncluded = config.include ? matcherFor(config.include, base) : () => true;
      const isExcluded = matcherFor([...(config.exclude ?? []), ...(config.ignore ?? [])], base);
      const isIgnored = matcherFor(flags.ignore ?? [], process.cwd());
      return {
        config,
        options,
        base,
        takes: (path) => isIncluded(path) && !isExcluded(path) && !isIgnored(path),
      };
    });
  }

  private *globalSources(file: string): Generator<readonly string[]> {
    const { setup } = this.configFor(file);
    if (setup) yield setup;
    if (this.setup.runFiles) yield this.setup.runFiles;
    const root = this.rootOf(file);
    if (root === undefined) return;
    yield cached(this.filesByRoot, root, () => {
      const walker = new Walker(this.disk, {
        skipsFolder: (name) => NOT_THE_PROJECT.test(name),
        maxFolders: MAX_SEARCHED_FOLDERS,
      });
      if (this.disk.stat(root)) walker.addFolder(root);
      const known = new Set(this.setup.runFiles);
      return walker.files.map(({ realPath }) => realPath).filter((path) => !known.has(path));
    });
  }

  /** Where to look for a setup file that is not part of the run. */
  private rootOf(file: string): string | undefined {
    const folder = dirname(file);
    const marker = [CONFIG_NAME, 'package.json', 'deno.json', '.git']
      .map((name) => this.disk.nearest(name, folder))
      .find(Boolean);
    if (marker) return dirname(marker);
    if (this.setup.runFiles) return undefined;
    return isInside(process.cwd(), file) && dirname(process.cwd()) !== process.cwd()
      ? process.cwd()
      : folder;
  }
}
