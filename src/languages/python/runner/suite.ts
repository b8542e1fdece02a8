// A project's test files, as nose or spec finds them.
import { basename, dirname, join, resolve } from 'node:path';
import { cached } from '../../../model/collections';
import type { ProjectView } from '../../../model/language';
import { foldersAbove, isInside, relativePath } from '../../../system/disk';
import { Walker } from '../../../system/walk';
import { isInstalledCode } from '../resolve/modules';
import { workspaceOf, type Workspace } from '../resolve/workspace';
import { NoseConfig } from './nose-config';

const ROOT_MARKS = [
  '.git',
  '.hg',
  'setup.py',
  'setup.cfg',
  'pyproject.toml',
  'tox.ini',
  'pytest.ini',
];
const MAX_FOLDERS = 20_000;
export const IMPORTS_NOSE = /^\ufeff?(?:from|import) (?:nose|spec)\b/m;
const DEFINES_TEST = /^(?:def test|class Test|class \w+\(.*(?:Spec|TestCase)\)|@istest)/m;
const HAS_TEST = /^[ \t]*(?:def (?:test|\w+_test\()|@istest|class \w+\(Spec\))/m;
const IMPORTS_SPEC = /^\ufeff?(?:from spec import|import spec\b)/m;

export class Suite {
  readonly config: NoseConfig;
  #files?: string[];
  #isSpec?: boolean;
  readonly #isKit = new Map<string, boolean>();

  /** Without a project there is no root, and every file counts as a test module. */
  constructor(
    readonly workspace: Workspace,
    readonly root = '',
  ) {
    this.config = new NoseConfig(workspace.project?.disk, root);
  }

  /** Python files, and text files that nose or pytest would take for doctests. */
  get files(): string[] {
    const { project } = this.workspace;
    if (this.#files || !project?.disk.stat(this.root)) return this.#files ?? [];
    const walker = new Walker(project.disk, {
      takesFile: (name) => /\.py$|^test.*\.txt$/.test(name) || this.config.isDoctestFile(name),
      skipsContents: isInstalledCode,
      maxFolders: MAX_FOLDERS,
    });
    walker.addFolder(this.root);
    return (this.#files = walker.files.map(({ realPath }) => realPath));
  }

  textAt(path: string): string {
    return this.workspace.modules.textAt(path) ?? '';
  }

  relative(path: string): string {
    return relativePath(this.root, path);
  }

  isPackage(folder: string): boolean {
    return Boolean(this.workspace.project?.disk.stat(join(folder, '__init__.py')));
  }

  /** The `spec` command takes every public file, class and function under tests/. */
  isSpecFile(path: string): boolean {
    const isBelow = (one: string): boolean => isInside(join(this.root, 'tests'), one);
    if (!isBelow(path) || /(^|\/)(_|conftest\.py$)/.test(this.relative(path))) return false;
    return (this.#isSpec ??= this.isRunBySpec(this.files.filter(isBelow)));
  }

  /** A suite can also take only helpers from spec, and have nose's names. */
  private isRunBySpec(tests: string[]): boolean {
    const texts = tests.map((one) => this.textAt(one)).filter((text) => IMPORTS_SPEC.test(text));
    const hasNoseNames = tests.some((one) => this.config.wantsFile(basename(one)));
    return texts.some((text) => !hasNoseNames || /\bSpec\b/.test(text));
  }

  /** Whether nose looks for tests in a file of this name. */
  hasTestName(path: string): boolean {
    if (this.isSpecFile(path) || this.namedPaths.includes(path)) return true;
    const name = basename(path);
    if (name === '__init__.py') return this.config.matches(basename(dirname(path)));
    return name !== 'conftest.py' && this.config.wantsFile(name);
  }

  /** Also true of a file that is plainly written for nose, and so is run by its name. */
  isTestModule(path: string): boolean {
    if (!this.workspace.project || this.hasTestName(path)) return true;
    const text = this.textAt(path);
    return !basename(path).startsWith('_') && IMPORTS_NOSE.test(text) && DEFINES_TEST.test(text);
  }

  /** Test modules and their helpers, as opposed to the code under test. */
  isTestCode(path: string): boolean {
    return (
      this.isTestModule(path) ||
      /(^|[/_])(test|specs?\/)/i.test(this.relative(path)) ||
      IMPORTS_NOSE.test(this.textAt(path))
    );
  }

  /** Whether other projects may use its names: it is in a package, and outside that package's tests. */
  isShipped(path: string): boolean {
    if (!this.isPackage(dirname(path))) return false;
    const name = this.relative(path);
    const [tests] = /^(.*?[/_])??(tests?|specs?)(_[^/]*)?(\/|\.py$)/i.exec(name) ?? [];
    if (tests === undefined) return /(^|\/)testing\b/.test(name) || !this.isTestModule(path);
    // `shop/test.py` or `shop/test/` without a test of its own is a kit for the tests of shop's users.
    const top = resolve(this.root, tests);
    return cached(
      this.#isKit,
      top,
      () =>
        this.isPackage(dirname(top)) &&
        !this.files.some((one) => isInside(top, one) && HAS_TEST.test(this.textAt(one))),
    );
  }

  /** What the config tells nose to run. */
  get namedPaths(): string[] {
    const { config, root } = this;
    const [where = '.', ...others] = config.list('where');
    const names = [...others, ...config.list('tests')].map((name) => {
      const path = name.replace(/:.*/, '');
      const stem = resolve(root, where, /\/|\.py$/.test(path) ? path : path.replaceAll('.', '/'));
      return this.workspace.project?.disk.stat(stem) ? stem : `${stem}.py`;
    });
    return names.length || where === '.' ? names : [resolve(root, where)];
  }

  /** Whether a bare `nosetests` or `spec` in the root comes by the file. */
  reaches(path: string): boolean {
    if (this.isSpecFile(path)) return true;
    const named = this.namedPaths;
    const start = named.length ? named.find((one) => isInside(one, path)) : this.root;
    return (
      start !== undefined &&
      [...foldersAbove(dirname(path))]
        .filter((folder) => folder !== start && isInside(start, folder))
        .every((folder) => this.enters(folder))
    );
  }

  private enters(folder: string): boolean {
    const { config, root } = this;
    const name = basename(folder);
    if (/^[._]/.test(name)) return false;
    if (config.list('exclude-dir').some((one) => resolve(root, one) === folder)) return false;
    if (this.isPackage(folder)) return !config.excludes(name);
    return config.matches(name) || name === 'lib' || name === 'src';
  }
}

function rootOf(path: string, project: ProjectView): string {
  const has = (folder: string, name: string): unknown => project.disk.stat(join(folder, name));
  const above = [...foldersAbove(dirname(path))];
  const marked = above.find((folder) =>
    // Inside a package, setup.py is a module like any other.
    ROOT_MARKS.some(
      (mark) => has(folder, mark) && (mark !== 'setup.py' || !has(folder, '__init__.py')),
    ),
  );
  const base = project.baseOf(path);
  if (marked) return marked;
  return isInside(base, path) ? base : above.find((folder) => !has(folder, '__init__.py'))!;
}

const suites = new WeakMap<ProjectView, Map<string, Suite>>();

export function suiteOf(path: string, project?: ProjectView): Suite {
  if (!project) return new Suite(workspaceOf());
  const root = rootOf(path, project);
  const known = cached(suites, project, () => new Map<string, Suite>());
  return cached(known, root, () => new Suite(workspaceOf(project), root));
}
