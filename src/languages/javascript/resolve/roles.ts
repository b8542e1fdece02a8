// Whether a file is a test or code that ships, from its package, its path and its text.
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { cached } from '../../../model/collections';
import { foldersAbove, isInside } from '../../../system/disk';
import { filesOfPackage, filesOfPage, type ShippedFiles } from './entry-points';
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
  /^[ \t]*(?:describe|it|test|suite|Deno\.test|QUnit\.\w+)(?:\.\w+)?\(\s*['"`{]|\b(?:from |require\()['"](?:(?:node|bun):test|vitest|mocha|ava|tape?|uvu|@jest\/globals|@playwright\/test)['"]|goog\.(?:setTestOnly|testing\.)|\btestharness\.js/m;
/** Such as `scripts/verify-totals.mjs`. It is a test if it exports nothing. */
const CHECKING_SCRIPT = /(?:^|[._-])(?:verify|checks?|selfcheck|smoke|sanity|regressions?)[._-]/;
const CLOSURE_MODULE = /^goog\.(?:module|provide)\(/m;
const PRODUCT_FOLDER =
  /^[_.]?(?:src|source|lib|libs|app|bin|cli|server|client|components|pages|scripts?|tools?|public|static|assets|docs?|dist|build|out)$/;
const FOREIGN_FOLDER =
  /^(?:node_modules|bower_components|vendors?|third[-_]?party|externals?|_*(?:test)?fixtures?_*|testdata|baselines|_*snapshots_*)$/i;
const FOREIGN_FILE =
  /[.-](?:min|bundle)\.js$|^(?:qunit|mocha|chai|jasmine|sinon|should|expect|testharness|jquery|require)(?:[.-]\d[\d.]*)?\.js$/;

const ASSERTION_MODULE = /assert|guard|invariant|debug|check|util|helper/i;
const ASSERTION_LIBRARY = /assert|test|expect|check|should|equal|unit|spec|tap\b|chai|invariant/i;

const MIN_BUNDLE_LENGTH = 100_000;
const isBundle = (text: string): boolean =>
  text.length > MIN_BUNDLE_LENGTH &&
  /^\/\*!|__webpack_require__\(|\b__commonJS\(|Error\("Cannot find module '"/.test(text);

const FOLDER_ROLES: [RegExp, Role][] = [
  [FOREIGN_FOLDER, 'foreign'],
  [TEST_WORD, 'test'],
  [/^(?:t|qa)$/, 'test'],
  [PRODUCT_FOLDER, 'product'],
];

/** What a folder says about every file in it. */
interface Setting {
  /** From the project's root. Folders above that say nothing about its files. */
  names: string[];
  root: string;
  role: Role;
}

export class Roles {
  private readonly settings = new Map<string, Setting>();
  private readonly packages = new Map<string, ShippedFiles[]>();
  private readonly applications = new Map<string, ShippedFiles | undefined>();
  private readonly homes = new Map<string, boolean>();

  constructor(private readonly workspace: Workspace) {}

  of(path: string, text: string): Role {
    const role = this.apparent(path, text);
    if (this.isReached(path) || (role !== 'test' && this.isInApplication(path))) return 'shipped';
    const isExported = (files: ShippedFiles): boolean => files.matches(path);
    const isPlain = role === 'product' || role === 'unclear';
    return isPlain && this.packagesAbove(path).some(isExported) ? 'shipped' : role;
  }

  /** The role that it has unless it ships, which takes reading other files to tell. */
  apparent(path: string, text: string): Role {
    const name = basename(path);
    const { role } = this.settingOf(path);
    if (TEST_FILE.test(name)) return 'test';
    if (role === 'foreign' || FOREIGN_FILE.test(name) || isBundle(text)) return 'foreign';
    if (role === 'test' || TEST_WORD.test(name) || RUNNER.test(text)) return 'test';
    if (role === 'product' && CHECKING_SCRIPT.test(name)) return 'unclear';
    // Closure's tests say that they are tests.
    return role === 'unclear' && CLOSURE_MODULE.test(text) ? 'product' : role;
  }

  /** A copy of a test framework, whose own calls are none of the project's. */
  isFramework(path: string): boolean {
    return FOREIGN_FILE.test(basename(path));
  }

  /** Whether what the file defines is there for tests. */
  servesTests(path: string): boolean {
    return cached(this.homes, path, () => {
      const { names } = this.settingOf(path);
      if (names.includes('node_modules') || this.isFramework(path)) return false;
      if ([...names, basename(path)].some((name) => TEST_WORD.test(name))) return true;
      // A page has no users who could import its module of assertions.
      if (/assert/i.test(basename(path)) && this.isInApplication(path)) return true;
      if (this.isPlainlyProduct(path) || this.of(path, '') === 'shipped') return false;
      if (this.settingOf(path).role !== 'product') return true;
      // Among the sources, only an assertion module that no entry point reaches is the tests' own.
      return !this.hasManifest(path) || this.packagesAbove(path).some(({ isKnown }) => isKnown);
    });
  }

  /**
   * Whether a test borrows the assertions of a module that ships, and is not about them: the module is
   * another package's, or an inner one of a package that is no assertion library.
   */
  lendsAssertions(home: string, test: string): boolean {
    if (this.settingOf(home).names.includes('node_modules') || this.isFramework(home)) return false;
    const [owner] = this.packagesAbove(home);
    const [user] = this.packagesAbove(test);
    if (owner && user && !isInside(user.folder, home) && !isInside(owner.folder, test)) return true;
    if (!ASSERTION_MODULE.test(basename(home))) return false;
    return !owner || (!owner.isEntry(resolve(home)) && !ASSERTION_LIBRARY.test(owner.name));
  }

  /** By its path alone, which need not have its extension. */
  isPlainlyProduct(path: string): boolean {
    const isProduct =
      this.settingOf(path).role === 'product' && /product|unclear/.test(this.apparent(path, ''));
    return isProduct && !/assert|helper/i.test(basename(path));
  }

  hasManifest(path: string): boolean {
    return this.packagesAbove(path).length > 0;
  }

  private isReached(path: string): boolean {
    const name = basename(path);
    if (TEST_FILE.test(name)) return false;
    const { names } = this.settingOf(path);
    const inTests = names.findIndex((folder) => TEST_FOLDER.test(folder));
    if (inTests >= 0 && !names.slice(0, inTests).some((one) => PRODUCT_FOLDER.test(one)))
      return false;
    // `npm init` takes any file for the main one, even a test.
    const isNamedAsTest = /^tests?\.\w+$/.test(name);
    const file = resolve(path);
    return this.packagesAbove(path).some(
      (files) => !(isNamedAsTest && files.isEntry(file)) && files.reaches(file),
    );
  }

  /** Whether the modules of an `index.html` outside the tests import it, other than through a test. */
  private isInApplication(path: string): boolean {
    const disk = this.workspace.host.project?.disk;
    const file = resolve(path);
    const page = disk?.nearest('index.html', dirname(file));
    if (!page || !isInside(this.settingOf(path).root, page)) return false;
    const isProduct = (one: string): boolean =>
      this.apparent(one, this.workspace.textOf(one)) !== 'test';
    const files = cached(this.applications, page, () =>
      isProduct(page) ? filesOfPage(this.workspace, disk!, page, isProduct) : undefined,
    );
    return files !== undefined && !files.isEntry(file) && files.reaches(file);
  }

  private packagesAbove(path: string): ShippedFiles[] {
    const disk = this.workspace.host.project?.disk;
    if (!disk) return [];
    const { root } = this.settingOf(path);
    return [...foldersAbove(dirname(resolve(path)))]
      .filter((folder) => isInside(root, folder))
      .flatMap((folder) =>
        cached(this.packages, folder, () =>
          MANIFESTS.map((name) => resolve(folder, name))
            .filter((manifest) => disk.stat(manifest))
            .map((manifest) => filesOfPackage(this.workspace, disk, manifest)),
        ),
      );
  }

  private settingOf(path: string): Setting {
    return cached(this.settings, dirname(path), () => {
      const folder = dirname(resolve(path));
      const root = this.rootOf(folder);
      const names = relative(root, folder).split(sep);
      const has = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
      const role = FOLDER_ROLES.find(([pattern]) => has(pattern))?.[1] ?? 'unclear';
      return { names, root, role };
    });
  }

  private rootOf(folder: string): string {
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
