// With `where`, nose changes to that folder before it loads any test. spec sets it to tests/.
import { isAbsolute, resolve } from 'node:path';
import { isInside } from '../../../system/disk';
import type { Suite } from './suite';

const PATH_LITERAL = /(['"])([\w./ -]{1,200})\1/g;

/** The folder from the root, if a test seems to name a file from there. */
export function workingFolderOf(suite: Suite): string | undefined {
  const { root, files, config, workspace } = suite;
  const [where = files.some((path) => suite.isSpecFile(path)) ? 'tests' : '.'] =
    config.list('where');
  const folder = resolve(root, where);
  if (folder === root || !isInside(root, folder)) return undefined;
  const exists = (from: string, path: string): boolean =>
    Boolean(workspace.project!.disk.stat(resolve(from, path)));
  const namesFile = (line: string): boolean =>
    !line.includes('__file__') &&
    [...line.matchAll(PATH_LITERAL)].some(
      ([, , path]) => !isAbsolute(path!) && exists(folder, path!) && !exists(root, path!),
    );
  const isNeeded = files.some(
    (path) => isInside(folder, path) && suite.textAt(path).split('\n').some(namesFile),
  );
  return isNeeded ? suite.relative(folder) : undefined;
}
