// The packages of a monorepo, which import each other by name even when nothing is installed.
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cached } from '../../../model/collections';
import type { Disk } from '../../../model/disk';
import { foldersAbove, relativePath } from '../../../system/disk';
import { lazy } from '../../../system/lazy';

/** How deep a `**` in a list of members is followed. */
const MAX_DEPTH = 4;

export const packageNameOf = (specifier: string): string => /^(@[^/]+\/)?[^/]*/.exec(specifier)![0];

function subfolders(disk: Disk, folder: string, depth: number): string[] {
  if (!depth || !disk.stat(folder)?.isDirectory()) return [];
  disk.watch(folder);
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !/^(?:\.|node_modules$)/.test(entry.name))
    .flatMap(({ name }) => [
      join(folder, name),
      ...subfolders(disk, join(folder, name), depth - 1),
    ]);
}

/** `list` is a list of paths and globs, or an object that holds one. */
export function memberFolders(disk: Disk, root: string, list: unknown): string[] {
  const { members, packages } = Object(list) as Record<string, unknown>;
  const patterns = [members ?? packages ?? list]
    .flat()
    .filter((one) => typeof one === 'string')
    .map((one) => one.replace(/^(!?)\.\//, '$1').replace(/\/$/, ''));
  const unwanted = patterns.filter((one) => one.startsWith('!')).map((one) => one.slice(1));
  const matches = (folder: string, globs: string | string[]): boolean =>
    lazy.picomatch().isMatch(relativePath(root, folder), globs);
  return patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .flatMap((pattern) => {
      if (!/[*?{]/.test(pattern)) return join(root, pattern);
      const { base, glob } = lazy.picomatch().scan(pattern);
      const depth = glob.includes('**') ? MAX_DEPTH : glob.split('/').length;
      return subfolders(disk, join(root, base), depth).filter((one) => matches(one, pattern));
    })
    .filter((folder) => !unwanted.length || !matches(folder, unwanted));
}

/** Workspaces of npm, Yarn and pnpm. */
export class NodeWorkspaces {
  private readonly byRoot = new Map<string, Map<unknown, string>>();

  constructor(private readonly disk: Disk) {}

  folderOf(name: string, from: string): string | undefined {
    const manifest = this.disk.nearest('package.json', from);
    for (const root of manifest ? foldersAbove(dirname(manifest)) : []) {
      const folder = cached(this.byRoot, root, () => this.read(root)).get(name);
      if (folder) return folder;
    }
    return undefined;
  }

  private read(root: string): Map<unknown, string> {
    const { disk } = this;
    const manifestIn = (folder: string): Record<string, unknown> =>
      disk.readJson(join(folder, 'package.json'));
    const members = memberFolders(disk, root, manifestIn(root).workspaces ?? this.pnpmList(root));
    return new Map(members.map((folder) => [manifestIn(folder).name, folder]));
  }

  private pnpmList(root: string): unknown {
    try {
      const text = this.disk.readText(join(root, 'pnpm-workspace.yaml'));
      return text && lazy.yaml().parse(text, { logLevel: 'error' });
    } catch {
      return undefined;
    }
  }
}
