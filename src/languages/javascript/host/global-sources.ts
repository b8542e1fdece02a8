import { dirname } from 'node:path';
import { cached } from '../../../model/collections';
import type { ProjectView } from '../../../model/language';
import { CONFIG_NAME } from '../../../model/options';
import { isInside } from '../../../system/disk';
import { Walker } from '../../../system/walk';
import { SOURCE_EXTENSION } from '../syntax/parse';

// Samples and build output define helpers too, but not for the project's tests.
const NOT_THE_PROJECT = /^(_*(test)?fixtures_*|dist|build|coverage|\..*)$/;
const MAX_SEARCHED_FOLDERS = 5000;

const isSource = (path: string): boolean => SOURCE_EXTENSION.test(path);

/** The files that may define a global, from the likeliest group to the widest. */
export class GlobalSources {
  private readonly filesByRoot = new Map<string, string[]>();
  private readonly runFiles?: readonly string[];

  constructor(private readonly project: ProjectView) {
    this.runFiles = project.runFiles?.filter(isSource);
  }

  *groupsFor(file: string): Generator<readonly string[]> {
    const { setup } = this.project.configFor(file);
    if (setup) yield setup;
    if (this.runFiles) yield this.runFiles;
    const root = this.rootOf(file);
    if (root === undefined) return;
    yield cached(this.filesByRoot, root, () => {
      const walker = new Walker(this.project.disk, {
        takesFile: isSource,
        skipsFolder: (name) => NOT_THE_PROJECT.test(name),
        maxFolders: MAX_SEARCHED_FOLDERS,
      });
      if (this.project.disk.stat(root)) walker.addFolder(root);
      const known = new Set(this.runFiles);
      return walker.files.map(({ realPath }) => realPath).filter((path) => !known.has(path));
    });
  }

  /** Where to look for a setup file that is not part of the run. */
  private rootOf(file: string): string | undefined {
    const folder = dirname(file);
    const marker = [CONFIG_NAME, 'package.json', 'deno.json', '.git']
      .map((name) => this.project.disk.nearest(name, folder))
      .find(Boolean);
    if (marker) return dirname(marker);
    if (this.runFiles) return undefined;
    return isInside(process.cwd(), file) && dirname(process.cwd()) !== process.cwd()
      ? process.cwd()
      : folder;
  }
}
