// The files of a run, with the config that applies to each. Every shell starts here.
import { dirname } from 'node:path';
import { DEFAULT_LANGUAGE, languageOf } from '../languages';
import { cached } from '../model/collections';
import type { ProjectView } from '../model/language';
import { CONFIG_NAME, type Config, type Options, type Settings } from '../model/options';
import type { Plan } from '../model/plan';
import { LocalDisk } from '../system/disk';
import { matcherFor, type PathTest } from '../system/globs';
import { checkedOptionsOf, merged, readConfig } from './config';

export interface ProjectSetup {
  flags?: Settings;
  /** Used for every file, instead of the nearest one. */
  configPath?: string;
  /** The files of a command-line run. An editor has none. */
  runFiles?: readonly string[];
  /** The real paths of files that the user chose one by one. */
  namedFiles?: readonly string[];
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

export class Project implements ProjectView {
  readonly disk: LocalDisk;
  readonly runFiles?: readonly string[];
  readonly isLive: boolean;
  private readonly namedFiles: ReadonlySet<string>;
  private readonly scopes = new Map<string | undefined, Scope>();

  constructor(private readonly setup: ProjectSetup = {}) {
    this.runFiles = setup.runFiles;
    this.namedFiles = new Set(setup.namedFiles);
    this.isLive = setup.isLive ?? false;
    this.disk = new LocalDisk(this.isLive);
  }

  configFor(file: string): Config {
    return this.scopeOf(file).config;
  }

  isNamed(file: string): boolean {
    return this.namedFiles.has(file);
  }

  baseOf(file: string): string {
    return this.scopeOf(file).base;
  }

  /** Whether `include`, `exclude` and `ignore` let the file through. */
  takes(file: string): boolean {
    return this.scopeOf(file).takes(file);
  }

  /** The file's language must have been loaded. */
  plan(text: string, file: string): Plan {
    return (languageOf(file) ?? DEFAULT_LANGUAGE).plan(
      text,
      file,
      this.scopeOf(file).options,
      this,
    );
  }

  private scopeOf(file: string): Scope {
    const { flags = {}, configPath = this.disk.nearest(CONFIG_NAME, dirname(file)) } = this.setup;
    return cached(this.scopes, configPath, () => {
      const config = merged(configPath ? readConfig(this.disk, configPath, flags) : {}, flags);
      const options = checkedOptionsOf(config);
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
}
