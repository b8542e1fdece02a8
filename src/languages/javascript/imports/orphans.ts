// The modules of helpers that a run leaves without a user.
import { basename, dirname, extname } from 'node:path';
import type { PlannedFile, ProjectView } from '../../../model/language';
import { isInside } from '../../../system/disk';
import { Walker } from '../../../system/walk';
import type { Host } from '../resolve/host';
import { workspaceOf } from '../resolve/workspace';
import { SOURCE_EXTENSION } from '../syntax/parse';
import { textOf } from './neighbours';

export interface ImportFacts {
  /** The files that this one loaded, and no longer does. */
  released: string[];
}

const MAX_SEARCHED_FOLDERS = 20_000;
/** Manifests, runners' configs and scripts can name a file too. */
const OTHER_USERS =
  /^(package\.json|deno\.jsonc?|jsr\.json|Makefile|\.mocharc.*|mocha\.opts|.*\.(sh|gyp|bazel)|BUILD)$/;
const SPECIFIER =
  /\b(?:from|import|require|mock|requireActual|importActual)\s*\(?\s*['"`]([^'"`\n]+)['"`]/g;

function filesAround(project: ProjectView, module: string): string[] {
  const { disk } = project;
  const marker = ['.git', 'package.json', 'deno.json', 'deno.jsonc']
    .map((name) => disk.nearest(name, dirname(module)))
    .find(Boolean);
  const root = marker ? dirname(marker) : process.cwd();
  if (!isInside(root, module)) return [];
  const takesFile = (name: string): boolean =>
    SOURCE_EXTENSION.test(name) || OTHER_USERS.test(name);
  const walker = new Walker(disk, { takesFile, maxFolders: MAX_SEARCHED_FOLDERS });
  walker.addFolder(root);
  return walker.files.map(({ realPath }) => realPath);
}

export function unusedModules(
  files: readonly PlannedFile[],
  project: ProjectView,
  host: Host,
): string[] {
  const releasedBy = new Map(
    files.map(({ path, facts }) => [
      path,
      (facts as Partial<ImportFacts> | undefined)?.released ?? [],
    ]),
  );
  const workspace = workspaceOf(host);
  const hasUser = (module: string, paths: readonly string[]): boolean => {
    const name = basename(module);
    const stem = basename(module, extname(module));
    return paths.some((path) => {
      if (path === module) return false;
      const text = textOf(workspace, path);
      const specifiers = SOURCE_EXTENSION.test(path)
        ? [...text.matchAll(SPECIFIER)].map(([, specifier]) => specifier!)
        : undefined;
      if (!specifiers) return text.includes(name) || text.includes(`/${stem}`);
      const loads = specifiers.filter((specifier) => host.resolve(specifier, path) === module);
      const released = releasedBy.get(path)?.filter((one) => one === module) ?? [];
      // A name in any other string may be a script tag, a worker or a setup file.
      const mentions = (all: string): number => all.split(`/${name}`).length - 1;
      return loads.length > released.length || mentions(text) > mentions(specifiers.join(' '));
    });
  };
  const candidates = [...new Set([...releasedBy.values()].flat())].filter(
    (module) => !/[\\/]node_modules[\\/]/.test(module) && !hasUser(module, [...releasedBy.keys()]),
  );
  let around: string[] = [];
  return candidates.filter((module) => {
    if (!around.includes(module)) around = filesAround(project, module);
    return around.includes(module) && !hasUser(module, around);
  });
}
