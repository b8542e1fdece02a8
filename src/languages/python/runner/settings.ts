// What pytest's config must say for a moved suite to run as it did.
import { basename, dirname, join } from 'node:path';
import { addedValues } from './conftest';
import type { MoveFacts } from './facts';
import { DEFAULT_FILES, Layout } from './layout';
import { carriedOptions, doctestFlagsOf } from './nose-options';
import { matchesFile, matchesName, nameCandidates, patternsFor } from './patterns';
import type { PytestConfig } from './pytest-config';
import type { Suite } from './suite';
import { workingFolderOf } from './working-folder';

export interface MovedFile extends MoveFacts {
  path: string;
  isChanged: boolean;
}

export const DEFAULTS: Readonly<Record<string, string[]>> = {
  python_files: DEFAULT_FILES,
  python_classes: ['Test'],
  python_functions: ['test'],
};

/** For the keys that pytest splits as a shell would. */
export const quoted = (word: string): string => (/\s/.test(word) ? `"${word}"` : word);

export class Settings {
  readonly layout: Layout;
  readonly conftestPath: string;
  readonly workingFolder?: string;

  constructor(
    private readonly suite: Suite,
    private readonly files: MovedFile[],
    private readonly existing?: PytestConfig,
  ) {
    this.layout = new Layout(
      suite,
      files.filter(({ hasTests }) => hasTests).map(({ path }) => path),
    );
    this.conftestPath = join(suite.root, 'conftest.py');
    this.workingFolder = workingFolderOf(suite);
  }

  get namedPaths(): string[] {
    return this.suite.namedPaths.map((path) => quoted(this.suite.relative(path)));
  }

  private known(key: string): string[] {
    const own =
      this.existing?.values.get(key)?.split(key === 'markers' ? '\n' : /\s+/) ??
      DEFAULTS[key] ??
      [];
    return [...own, ...addedValues(this.suite.textAt(this.conftestPath), key)];
  }

  /** What each list of the config lacks. */
  additions(): [key: string, values: string[]][] {
    const { suite, files } = this;
    const all = (key: 'functions' | 'classes' | 'others' | 'marks'): string[] =>
      [...new Set(files.flatMap((file) => file[key]))].sort();
    const forNames = (key: string, wanted: string[]): string[] =>
      patternsFor(
        { wanted, unwanted: all('others'), known: this.known(key) },
        matchesName,
        nameCandidates,
      );
    const { taken, apart } = this.layout;
    const isRun = (path: string): boolean =>
      taken.includes(path) || (apart.includes(path) && (!this.existing || !taken.length));
    const wanted = files
      .filter(({ path, hasTests }) => hasTests && isRun(path))
      .map(({ path }) => path);
    const unwanted = suite.files.filter((path) => path.endsWith('.py') && !isRun(path));
    const paths = patternsFor(
      { wanted, unwanted, known: this.known('python_files') },
      matchesFile,
      (path) => [
        ...['tests.py', '*_tests.py', 'test*.py', 'Test*.py', '*_test_*.py'],
        ...(dirname(path) !== suite.root && !/test/i.test(basename(path))
          ? ['*.py', '[!_]*.py'].map((name) => `${suite.relative(dirname(path))}/${name}`)
          : []),
        suite.relative(path).replace(/\s/g, '?'),
      ],
    );
    const marks = all('marks').filter(
      (mark) => !this.known('markers').some((line) => /\w+/.exec(line)?.[0] === mark),
    );
    const lists = {
      python_files: paths,
      python_classes: forNames('python_classes', all('classes')),
      python_functions: forNames('python_functions', all('functions')),
      markers: marks,
    };
    return Object.entries(lists).filter(([, values]) => values.length);
  }

  /** spec captures nothing, and nose puts a StringIO in place of stdout. pytest also takes stdin away. */
  private capturing(addopts: string[]): string[] {
    const { suite, layout } = this;
    const isIn = (paths: string[], code: string): boolean =>
      paths.some((path) => suite.textAt(path).includes(code));
    if (layout.taken.some((path) => suite.isSpecFile(path)))
      return isIn(suite.files, 'sys.stdin') ? ['-s'] : [];
    const readsOutput = (path: string): boolean =>
      isIn([path], 'sys.stdout.getvalue()') &&
      !/sys\.stdout\s*=|patch|trap|redirect/.test(suite.textAt(path));
    return !addopts.includes('-s') && layout.taken.some(readsOutput) ? ['--capture=sys'] : [];
  }

  /** nose lets log records of every level through, and pytest only warnings and worse. */
  private get needsAllLogs(): boolean {
    const { suite, layout, files } = this;
    const { options } = suite.config;
    return (
      !options.has('logging-level') &&
      !options.has('nologcapture') &&
      files.some(({ isChanged }) => isChanged) &&
      layout.taken.some((path) => /^\s*(import|from) logging\b/m.test(suite.textAt(path)))
    );
  }

  /** The settings that are not lists of names. */
  others(): { addopts: string[]; values: [string, string[]][] } {
    const { layout, suite } = this;
    const { addopts, values } = carriedOptions(suite.config);
    const hasConftest = suite.files.includes(this.conftestPath) && !layout.needsImportByPath;
    const roots = layout.importRoots().filter((one) => one !== '.' || !hasConftest);
    const doctests = [
      ...(layout.doctestModules.length ? ['--doctest-modules'] : []),
      ...suite.config.doctestExtensions.map((one) => `--doctest-glob=*.${one.replace(/^\./, '')}`),
    ];
    // pytest turns ELLIPSIS on unless it is told otherwise.
    if (doctests.length) values.push(['doctest_optionflags', doctestFlagsOf(suite.config)]);
    if (this.needsAllLogs) values.push(['log_level', ['NOTSET']]);
    const closed = layout.closedFolders;
    if (closed) values.push(['norecursedirs', closed]);
    if (roots.length) values.push(['pythonpath', roots.map(quoted)]);
    return {
      addopts: [
        ...new Set([...addopts, ...this.capturing(addopts)]),
        ...doctests,
        ...(layout.needsImportByPath ? ['--import-mode=importlib'] : []),
      ],
      values,
    };
  }
}
