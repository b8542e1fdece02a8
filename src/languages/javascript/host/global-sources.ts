import { dirname } from 'node:path';
import { cached } from '../../../model/collections';
import type { ProjectView } from '../../../model/language';
import { CONFIG_NAME } from '../../../model/options';
import { isInside } from '../../../system/disk';
import { Walker } from '../../../system/walk';
import { SOURCE_EXTENSION } from '../syntax/parse';
import { CONTAINER_EXTENSION } from '../syntax/script-blocks';

// Samples and build output define helpers too, but not for the project's tests.
const NOT_THE_PROJECT = /^(_*(test)?fixtures_*|dist|build|coverage|\..*)$/;
const MAX_SEARCHED_FOLDERS = 5000;
/** Without a manifest or a repository, the folder may be anything, even the user's home. */
const MAX_UNMARKED_FOLDERS = 100;

/** A page's own functions reach only the scripts that it loads, and those are asked about apart. */
const isSource = (path: string): boolean =>
  SOURCE_EXTENSION.test(path) && !CONTAINER_EXTENSION.test(path);

/** The files that may define a global, from the likeliest group to the widest. */
export class GlobalSources {
  private readonly filesByRoot = new Map<string, string[]>();
  private runFiles?: readonly string[];

  constructor(private readonly project: ProjectView) {}

  /** The files of the run come last, so that an editor and the command choose alike. */
  *groupsFor(file: string): Generator<readonly string[]> {
    const { setup } = this.project.configFor(file);
    if (setup) yield setup;
    const folder = dirname(file);
    const markers = [CONFIG_NAME, 'package.json', 'deno.json', '.git'].flatMap(
      (name) => this.project.disk.nearest(name, folder) ?? [],
    );
    const git = this.project.disk.nearest('.git', folder);
    const roots = [...new Set(markers.map((marker) => dirname(marker)))]
      .filter((root) => !git || isInside(dirname(git), root))
      .sort((a, b) => b.length - a.length);
    const cwd = process.cwd();
    const unmarked = isInside(cwd, file) && dirname(cwd) !== cwd ? cwd : folder;
    const limit = roots.length ? MAX_SEARCHED_FOLDERS : MAX_UNMARKED_FOLDERS;
    for (const root of roots.length ? roots : [unmarked])
      yield cached(this.filesByRoot, root, () => this.walk(root, limit));
    this.runFiles ??= this.project.runFiles?.filter(isSource);
    if (this.runFiles) yield this.runFiles;
  }

  private walk(root: string, maxFolders: number): string[] {
    const walker = new Walker(this.project.disk, {
      takesFile: isSource,
      skipsFolder: (name) => NOT_THE_PROJECT.test(name),
      maxFolders,
    });
    if (this.project.disk.stat(root)) walker.addFolder(root);
    return walker.files.map(({ realPath }) => realPath);
  }
}
