// What deno.json says about modules: its import map, and the packages of its workspace.
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cached } from '../../../model/collections';
import type { Disk } from '../../../model/disk';
import { applyImportMap, parseImportMap, type ImportMap } from './import-map';
import { memberFolders, packageNameOf } from './workspaces';

const NAMES = ['deno.json', 'deno.jsonc'];

interface DenoConfig {
  folder: string;
  data: Record<string, unknown>;
}

export class DenoConfigs {
  private readonly configs = new Map<string, DenoConfig | undefined>();
  private readonly chains = new Map<string, DenoConfig[]>();
  private readonly urls = new Map<string, string | undefined>();
  private readonly maps = new Map<DenoConfig, ImportMap>();
  private readonly members = new Map<DenoConfig, string[]>();
  private readonly packages = new Map<DenoConfig, Map<unknown, DenoConfig>>();

  constructor(private readonly disk: Disk) {}

  governs(file: string): boolean {
    return this.chainOf(dirname(file)).length > 0;
  }

  /** A member's options, over those of its workspace. */
  compilerOptionsOf(file: string): object {
    const levels = this.chainOf(dirname(file)).map(({ data }) => data.compilerOptions);
    return Object.assign({}, ...levels.reverse()) as object;
  }

  /** The URL that the config gives for a specifier, if it gives one. */
  urlFor(specifier: string, file: string): string | undefined {
    const chain = this.chainOf(dirname(file));
    if (!chain.length) return undefined;
    const hasScopes = chain.some((config) => this.mapOf(config).scopes.length);
    const from = hasScopes ? file : specifier.startsWith('.') ? dirname(file) : chain[0]!.folder;
    return cached(this.urls, `${from}\0${specifier}`, () => this.lookUp(specifier, file, chain));
  }

  /** For a path into another package of the file's workspace, the specifier that names that module. */
  packageAt(specifier: string, file: string): string | undefined {
    const [own, root] = this.chainOf(dirname(file));
    if (!root || !specifier.startsWith('../')) return undefined;
    const path = resolve(dirname(file), specifier);
    const [other] = this.chainOf(dirname(path));
    if (other === own || typeof other?.data.name !== 'string') return undefined;
    const { name, exports } = other.data;
    const table = typeof exports === 'string' ? { '.': exports } : (Object(exports) as object);
    const [key] =
      Object.entries(table).find(([, target]) => join(other.folder, String(target)) === path) ?? [];
    return key && name + key.slice(1);
  }

  private lookUp(specifier: string, file: string, chain: DenoConfig[]): string | undefined {
    let mapped: string | undefined;
    for (const config of chain) mapped ??= applyImportMap(this.mapOf(config), specifier, file);
    const wanted = mapped ?? specifier;
    // A jsr: specifier means the workspace's own package too.
    const name = /^jsr:\/?(@[^/]+\/[^/@]+)(?:@[^/]*)?(.*)/.exec(wanted)?.slice(1).join('');
    return (mapped && !name ? undefined : this.exportOf(name ?? wanted, chain.at(-1)!)) ?? mapped;
  }

  private exportOf(specifier: string, root: DenoConfig): string | undefined {
    if (/^[./]/.test(specifier)) return undefined;
    const name = packageNameOf(specifier);
    const member = cached(this.packages, root, () => {
      const all = [root, ...this.membersOf(root).flatMap((folder) => this.configIn(folder) ?? [])];
      return new Map(all.map((config) => [config.data.name, config]));
    }).get(name);
    const exported = member?.data.exports;
    const table = Object(typeof exported === 'string' ? { '.': exported } : exported) as Record<
      string,
      unknown
    >;
    const target = table[`.${specifier.slice(name.length)}`];
    return typeof target === 'string'
      ? pathToFileURL(join(member!.folder, target)).href
      : undefined;
  }

  private mapOf(config: DenoConfig): ImportMap {
    return cached(this.maps, config, () => {
      const { folder, data } = config;
      if (data.imports || data.scopes || typeof data.importMap !== 'string')
        return parseImportMap(data, join(folder, 'deno.json'), true);
      const path = resolve(folder, data.importMap);
      return parseImportMap(this.disk.readJson(path), path, false);
    });
  }

  /** The nearest config, and then that of the workspace which lists it. */
  private chainOf(folder: string): DenoConfig[] {
    return cached(this.chains, folder, () => {
      const own = this.configIn(folder);
      const outer = dirname(folder) === folder ? [] : this.chainOf(dirname(folder));
      if (!own) return outer;
      const root = outer.at(-1);
      return root && this.membersOf(root).includes(folder) ? [own, root] : [own];
    });
  }

  private membersOf(root: DenoConfig): string[] {
    const { folder, data } = root;
    return cached(this.members, root, () =>
      [data.workspace, this.disk.readJson(join(folder, 'package.json')).workspaces].flatMap(
        (list) => memberFolders(this.disk, folder, list),
      ),
    );
  }

  private configIn(folder: string): DenoConfig | undefined {
    return cached(this.configs, folder, () => {
      const path = NAMES.map((name) => join(folder, name)).find((one) => this.disk.stat(one));
      return path ? { folder, data: this.disk.readJson(path) } : undefined;
    });
  }
}
