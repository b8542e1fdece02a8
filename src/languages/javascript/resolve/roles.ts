// Whether a file is a test or code that ships, from its package, its path and its text.
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { cached } from '../../../model/collections';
import { foldersAbove, isInside } from '../../../system/disk';
import { ShippedFiles } from './entry-points';
import type { Workspace } from './workspace';

export type Role =
  | 'test'
  /** An entry point of its package reaches it. */
  | 'shipped'
  /** It lies among the product's sources or tools. */
  | 'product'
  /** Somebody else's code, or a test's input. */
  | 'foreign'
  | 'unclear';

const MANIFESTS = ['package.json', 'deno.json', 'deno.jsonc', 'jsr.json'];

const TEST_FILE = /[._-](?:test|spec|unittest|e2e|cy)s?\.\w+$|\.(?:any|window)\.js$/;
const TEST_FOLDER = /^_*(?:test|spec|unit-?test|e2e)s?_*$/i;
const TEST_WORD =
  /(?:^|[\W_])(?:(?:unit|self|js)?test(?:s|ing|suite|case|util|helper|lib)?s?|specs?|e2e|mjsunit|harness|mocks?)(?![a-z])|[a-z](?:Test|Spec)s?(?![a-z])|^Tests?(?![a-z])/;
const RUNNER =
  /^[ \t]*(?:describe|it|test|suite|Deno\.test|QUnit\.\w+)(?:\.\w+)?\(\s*['"`{]|\b(?:from |require\()['"](?:(?:node|bun):test|vitest|mocha|ava|tape?|uvu|@jest\/globals|@playwright\/test)['"]|goog\.setTestOnly|\btestharness\.js/m;
const PRODUCT_FOLDER =
  /^[_.]?(?:src|source|lib|libs|app|bin|cli|server|client|components|pages|scripts?|tools?|public|static|assets|docs?|dist|build|out)$/;
const FOREIGN_FOLDER =
  /^(?:node_modules|bower_components|vendors?|third[-_]?party|externals?|_*(?:test)?fixtures?_*|testdata|baselines|_*snapshots_*)$/i;
const FOREIGN_FILE =
  /[.-](?:min|bundle)\.js$|^(?:qunit|mocha|chai|jasmine|sinon|should|expect|testharness|jquery|require)(?:[.-]\d[\d.]*)?\.js$/;

export class Roles {
  private readonly packages = new Map<string, ShippedFiles[]>();
  private readonly homes = new Map<string, boolean>();

  constructor(private readonly workspace: Workspace) {}

  of(path: string, text: string): Role {
    const parts = this.partsOf(path);
    const [name, folders] = [parts.at(-1)!, parts.slice(0, -1)];
    if (TEST_FILE.test(name) && !folders.includes('node_modules')) return 'test';
    const isForeign = FOREIGN_FILE.test(name) || folders.some((one) => FOREIGN_FOLDER.test(one));
    if (this.isReached(path, folders)) return 'shipped';
    if (isForeign) return 'foreign';
    if (parts.some((part) => TEST_WORD.test(part)) || RUNNER.test(text)) return 'test';
    if (this.packagesAbove(path).some((files) => files.matches(path))) return 'shipped';
    return folders.some((folder) => PRODUCT_FOLDER.test(folder)) ? 'product' : 'unclear';
  }

  /** Whether what the file defines is there for tests. */
  servesTests(path: string): boolean {
    return cached(this.homes, path, () => {
      const parts = this.partsOf(path);
      if (parts.includes('node_modules') || FOREIGN_FILE.test(parts.at(-1)!)) return false;
      if (parts.some((part) => TEST_WORD.test(part))) return true;
      const role = this.of(path, '');
      if (role !== 'product') return role !== 'shipped';
      // Among the sources, only an assertion module that no entry point reaches is the tests' own.
      const hasEntries = this.packagesAbove(path).some(({ entries }) => entries.size);
      return /assert/i.test(basename(path)) && (hasEntries || !this.hasManifest(path));
    });
  }

  hasManifest(path: string): boolean {
    return this.packagesAbove(path).length > 0;
  }

  private isReached(path: string, folders: string[]): boolean {
    const inTests = folders.findIndex((folder) => TEST_FOLDER.test(folder));
    if (inTests >= 0 && !folders.slice(0, inTests).some((one) => PRODUCT_FOLDER.test(one)))
      return false;
    // `npm init` takes any file for the main one, even a test.
    const isNamedAsTest = /^tests?\.\w+$/.test(basename(path));
    return this.packagesAbove(path).some(
      (files) => !(isNamedAsTest && files.entries.has(path)) && files.reaches(path),
    );
  }

  private packagesAbove(path: string): ShippedFiles[] {
    const disk = this.workspace.host.project?.disk;
    if (!disk) return [];
    const root = this.rootOf(path);
    return [...foldersAbove(dirname(resolve(path)))]
      .filter((folder) => isInside(root, folder))
      .flatMap((folder) =>
        cached(this.packages, folder, () =>
          MANIFESTS.map((name) => resolve(folder, name))
            .filter((manifest) => disk.stat(manifest))
            .map((manifest) => new ShippedFiles(this.workspace, disk, manifest)),
        ),
      );
  }

  /** Folders above the project say nothing about its files. */
  private partsOf(path: string): string[] {
    return relative(this.rootOf(path), resolve(path)).split(sep);
  }

  private rootOf(path: string): string {
    const folder = dirname(resolve(path));
    const nearest = (name: string): string | undefined =>
      this.workspace.host.project?.disk.nearest(name, folder);
    const git = nearest('.git');
    if (git) return dirname(git);
    const manifest = MANIFESTS.map(nearest).find(Boolean);
    const cwd = process.cwd();
    const roots = [manifest && dirname(manifest), isInside(cwd, folder) && cwd];
    return roots.filter((root) => typeof root === 'string').sort()[0] ?? folder;
  }
}
