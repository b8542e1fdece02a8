// The modules of helpers that a run leaves without a user.
import { basename, extname } from 'node:path';
import type { PlannedFile } from '../../../model/language';
import type { Workspace } from '../resolve/workspace';
import { SOURCE_EXTENSION } from '../syntax/parse';
import { factsOf } from './facts';
import { projectFilesOf, specifiersIn } from './project-files';

export function unusedModules(files: readonly PlannedFile[], workspace: Workspace): string[] {
  const releasedBy = new Map(files.map(({ path, facts }) => [path, factsOf(facts).released]));
  const project = projectFilesOf(workspace);
  const isUsedBy = (module: string, path: string): boolean => {
    if (path === module) return false;
    const name = basename(module);
    const text = project.textOf(path);
    if (!SOURCE_EXTENSION.test(path))
      return text.includes(name) || text.includes(`/${basename(module, extname(module))}`);
    const specifiers = specifiersIn(text);
    const loads = specifiers.filter((one) => workspace.host.resolve(one, path) === module);
    const released = releasedBy.get(path)?.filter((one) => one === module) ?? [];
    // Its name in any other string may be a script tag, a worker or a setup file.
    const mentions = (all: string): number => all.replace(/['"`]/g, '/').split(`/${name}`).length;
    const isNamed = text.includes(name) && mentions(text) > mentions(`/${specifiers.join('/')}`);
    return loads.length > released.length || isNamed;
  };
  // The files that did use it are the likeliest to go on doing so.
  const likeliest = files.filter(({ findings }) => findings.length).map(({ path }) => path);
  return [...new Set([...releasedBy.values()].flat())].filter((module) => {
    const isUser = (path: string): boolean => isUsedBy(module, path);
    if (!workspace.roles.servesTests(module) || likeliest.some(isUser)) return false;
    const around = project.around(module);
    return around.includes(module) && !around.some(isUser);
  });
}
