// Where pytest must look, where it must not, and what it needs to import the tests as nose did.
import { basename, dirname, join } from 'node:path';
import { groupBy } from '../../../model/collections';
import { foldersAbove, isInside, statOf } from '../../../system/disk';
import { isKnownPackage } from '../dialects/names';
import { matchesFile } from './patterns';
import type { Suite } from './suite';

export const DEFAULT_FILES = ['test_*.py', '*_test.py'];
const NOT_ENTERED = ['*.egg', '.*', '_darcs', 'build', 'CVS', 'dist', 'node_modules', 'venv'];
const LOADED_BY_PYTEST =
  /^(code|configparser|email|encodings|inspect|keyword|locale|numbers|platform|site|token|tokenize|traceback)$/;
const SCRIPTS = ['.travis.yml', 'tox.ini', 'Makefile', 'setup.py'];

const distinct = (items: string[]): string[] => [...new Set(items)].sort();

export class Layout {
  /** Files in which nose looks for tests. */
  readonly taken: string[];

  /** Files with tests in folders that a bare run leaves out, and that are run by naming them. */
  readonly apart: string[];

  constructor(
    private readonly suite: Suite,
    private readonly withTests: string[],
  ) {
    const { config, root } = suite;
    // A checkout in which all files are executable says nothing by it.
    const named = suite.files.filter((path) => path.endsWith('.py') && suite.hasTestName(path));
    const runsAll =
      config.isOn('exe') ||
      named.every(isExecutable) ||
      SCRIPTS.some((name) => /--exe\b|nosetests.*\.py\b/.test(suite.textAt(join(root, name))));
    this.taken = named.filter(
      (path) => suite.reaches(path) && (runsAll || suite.isSpecFile(path) || !isExecutable(path)),
    );
    const tops = new Set(this.taken.map((path) => this.topOf(path)));
    this.apart = withTests.filter(
      (path) => !tops.has(this.topOf(path)) && (!tops.size || this.topOf(path) !== path),
    );
  }

  private topOf(path: string): string {
    return join(this.suite.root, this.suite.relative(path).split('/')[0]!);
  }

  private hasFolder(path: string, pattern: string): boolean {
    const folders = this.suite.relative(path).split('/').slice(0, -1);
    return folders.some((name) => matchesFile(name, pattern));
  }

  /** `norecursedirs`, where pytest's own list would hide tests, as in a package named `build`. */
  get closedFolders(): string[] | undefined {
    const closed = NOT_ENTERED.filter(
      (one) => !this.taken.some((path) => this.hasFolder(path, one)),
    );
    return closed.length < NOT_ENTERED.length ? closed : undefined;
  }

  /** Modules with doctests that nose runs. */
  get doctestModules(): string[] {
    const { suite } = this;
    if (!suite.config.isOn('with-doctest')) return [];
    return suite.files.filter(
      (path) =>
        path.endsWith('.py') &&
        suite.reaches(path) &&
        !/^(_(?!_init__)|setup\.py)/.test(basename(path)) &&
        (suite.config.isOn('doctest-tests') || !suite.config.matches(this.moduleNameOf(path))) &&
        this.hasDoctests(path),
    );
  }

  /** Text files with doctests that nose runs. */
  private get doctestFiles(): string[] {
    const { suite } = this;
    return suite.files.filter(
      (path) =>
        suite.config.isDoctestFile(path) &&
        suite.reaches(path) &&
        !/^[._]/.test(basename(path)) &&
        !suite.config.excludes(path) &&
        this.hasDoctests(path),
    );
  }

  private hasDoctests(path: string): boolean {
    return /^\s*>>> /m.test(this.suite.textAt(path));
  }

  /** Paths from the root, for `testpaths` and `--ignore`, and the test files that they keep out. */
  bounds(): { testpaths: string[]; ignored: string[]; strays: string[] } {
    const { suite } = this;
    const doctests = this.doctestModules;
    const wanted = [...this.taken, ...doctests, ...this.doctestFiles];
    const isCollected = (path: string): boolean =>
      !path.endsWith('.py')
        ? this.hasDoctests(path)
        : this.apart.includes(path) || DEFAULT_FILES.some((pattern) => matchesFile(path, pattern));
    const isWanted = new Set(wanted);
    const closed = this.closedFolders ?? NOT_ENTERED;
    const isEntered = (path: string): boolean =>
      !closed.some((pattern) => this.hasFolder(path, pattern));
    const others = wanted.length
      ? suite.files.filter((path) => !isWanted.has(path) && isEntered(path))
      : [];
    const strays = others.filter(isCollected);
    // To find doctests, pytest imports every module that it comes by.
    const unwanted = doctests.length
      ? others.filter(
          (path) =>
            isCollected(path) ||
            (path.endsWith('.py') &&
              (!suite.reaches(path) || this.hasDoctests(path) || dirname(path) === suite.root)),
        )
      : strays;

    const starts = suite.namedPaths.length
      ? suite.namedPaths
      : distinct(wanted.map((path) => this.topOf(path)));
    const inside = unwanted.filter((path) => starts.some((start) => isInside(start, path)));
    const hasTestpaths =
      suite.namedPaths.length > 0 ||
      ((inside.length < unwanted.length || closed !== NOT_ENTERED) &&
        starts.every((one) => !one.endsWith('.py')));
    const widest = (path: string): string =>
      [...foldersAbove(path)].findLast(
        (one) => isInside(suite.root, one) && wanted.every((file) => !isInside(one, file)),
      )!;
    return {
      testpaths: hasTestpaths ? starts.map((one) => suite.relative(one)) : [],
      ignored: distinct(
        (hasTestpaths ? inside : unwanted).map((path) => suite.relative(widest(path))),
      ),
      strays: others
        .filter((path) => strays.includes(path) || this.withTests.includes(path))
        .map((path) => suite.relative(path)),
    };
  }

  /** The folder that pytest puts on `sys.path` to import the file. */
  private baseOf(path: string): string {
    return (
      [...foldersAbove(dirname(path))].find((folder) => !this.suite.isPackage(folder)) ??
      this.suite.root
    );
  }

  private moduleNameOf(path: string): string {
    return path.slice(this.baseOf(path).length + 1, -'.py'.length).replace(/[\\/]/g, '.');
  }

  /** Test files by the first part of their module's name. */
  private get byTopName(): [name: string, bases: Set<string>][] {
    const topNameOf = (path: string): string =>
      path.slice(this.baseOf(path).length + 1).split(/[\\/]/)[0]!;
    return [...groupBy(this.taken, topNameOf)].map(([name, paths]) => [
      name,
      new Set(paths.map((path) => this.baseOf(path))),
    ]);
  }

  /** Whether a test has the module name of a package or library, which only an import by path allows. */
  get needsImportByPath(): boolean {
    const { suite } = this;
    return this.byTopName.some(([file, bases]) => {
      const name = basename(file, '.py');
      const hidesPackage = !bases.has(suite.root) && suite.isPackage(join(suite.root, name));
      return (
        (bases.size > 1 && name === file) ||
        hidesPackage ||
        isKnownPackage(name) ||
        LOADED_BY_PYTEST.test(name)
      );
    });
  }

  /** Names that several test files have. An import by path would also do, but can run a package's code twice. */
  get namesakes(): string[] {
    return this.needsImportByPath
      ? []
      : this.byTopName.flatMap(([name, bases]) => (bases.size > 1 ? name : []));
  }

  /** Folders that nose had on `sys.path`, that tests import from, and that pytest would not add. */
  importRoots(): string[] {
    const { suite } = this;
    const { modules } = suite.workspace;
    const isByPath = this.needsImportByPath;
    const roots = this.taken.flatMap((path) =>
      modules.importsAt(path).flatMap(({ module }) => {
        const found = !module.startsWith('.') && modules.locate(module.split('.')[0]!, path);
        if (!found || !found.endsWith('.py')) return [];
        const folder = dirname(basename(found) === '__init__.py' ? dirname(found) : found);
        const isAdded = !isByPath && folder === this.baseOf(path);
        return isAdded || suite.isPackage(folder) || !isInside(suite.root, folder)
          ? []
          : suite.relative(folder) || '.';
      }),
    );
    return distinct(roots);
  }
}

const isExecutable = (path: string): boolean => ((statOf(path)?.mode ?? 0) & 0o111) !== 0;
