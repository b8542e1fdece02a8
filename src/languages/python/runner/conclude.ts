// pytest's config for a moved suite. One that exists is left as it is, and conftest.py adds to it.
import { dirname, join } from 'node:path';
import { groupBy } from '../../../model/collections';
import type { Edit } from '../../../model/edits';
import { SourceError } from '../../../model/errors';
import { createFinding, type Origin } from '../../../model/findings';
import type {
  Conclusion,
  FileNote,
  PlannedFile,
  ProjectChange,
  ProjectView,
} from '../../../model/language';
import type { Refusal } from '../../../model/reasons';
import { Lines } from '../syntax/lines';
import { SourceFile } from '../syntax/source-file';
import { addedValues, conftestEdits, ORDER_HOOK } from './conftest';
import type { MoveFacts, RunnerFacts } from './facts';
import { DEFAULT_FILES, Layout } from './layout';
import { carriedOptions } from './nose-options';
import type { RunnerNote } from './notes';
import { cannotMove, MOVED } from './pass';
import { matchesFile, matchesName, nameCandidates, patternsFor } from './patterns';
import { pytestConfigIn, type PytestConfig } from './pytest-config';
import { suiteOf, type Suite } from './suite';
import { insert } from './text';

interface MovedFile extends MoveFacts {
  path: string;
}

const DEFAULTS: Readonly<Record<string, string[]>> = {
  python_files: DEFAULT_FILES,
  python_classes: ['Test'],
  python_functions: ['test'],
};
const START = new Lines('').spanOf({ start: 0, end: 0 });

const shellWord = (word: string): string => (/\s/.test(word) ? `"${word}"` : word);

class Configurer {
  readonly changes: ProjectChange[] = [];
  readonly notes: FileNote<RunnerNote>[] = [];
  private readonly layout: Layout;
  private readonly conftestPath: string;
  private existing?: PytestConfig;

  constructor(
    private readonly suite: Suite,
    private readonly files: MovedFile[],
  ) {
    this.layout = new Layout(suite);
    this.conftestPath = join(suite.root, 'conftest.py');
  }

  configure(project: ProjectView): void {
    const { config, root } = this.suite;
    try {
      this.existing = pytestConfigIn(project.disk, root);
      const additions = this.additions();
      if (this.existing) this.noteSettings(this.existing);
      else this.writeIni(additions);
      this.extendConftest(
        this.existing ? additions : [],
        project.disk.readText(this.conftestPath) ?? '',
      );
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      const refusal = cannotMove(`the file ${error.problem}`, 'correct it, and run this again');
      this.change(error.file, 'pytest config', [], refusal);
    }
    if (config.options.has('with-doctest') && !config.isOn('with-doctest'))
 this.notes.push({ path: config.path!, note: { kind: 'doctests-off' } });
 const { rest: options } = carriedOptions(config);
    if (options.length)
      this.notes.push({ path: config.path!, note: { kind: 'options-left', options } });
  }

  private change(
    path: string,
    name: string,
    edits: Edit[],
    outcome: Origin | Refusal = MOVED,
  ): void {
    this.changes.push({ path, edits, findings: [createFinding(name, START, outcome)] });
  }

  private known(key: string): string[] {
    const own =
      this.existing?.values.get(key)?.split(key === 'markers' ? '\n' : /\s+/) ??
      DEFAULTS[key] ??
      [];
    return [...own, ...addedValues(this.suite.textAt(this.conftestPath), key)];
  }

  /** What each list of the config lacks. */
  private additions(): [key: string, values: string[]][] {
    const { suite, files } = this;
    const all = (key: 'functions' | 'classes' | 'others' | 'marks'): string[] =>
      [...new Set(files.flatMap((file) => file[key]))].sort();
    const forNames = (key: string, wanted: string[]): string[] =>
      patternsFor(
        { wanted, unwanted: all('others'), known: this.known(key) },
        matchesName,
        nameCandidates,
      );
    const { taken } = this.layout;
    const isRun = (path: string): boolean =>
      taken.length ? taken.includes(path) : suite.isTestModule(path);
    const wanted = files
      .filter(({ path, hasTests }) => hasTests && isRun(path))
      .map(({ path }) => path);
    const unwanted = suite.files.filter((path) => path.endsWith('.py') && !isRun(path));
    const paths = patternsFor(
      { wanted, unwanted, known: this.known('python_files') },
      matchesFile,
      (path) => [
        ...['tests.py', '*_tests.py', 'test*.py', 'Test*.py', '*_test_*.py'],
        ...(suite.isSpecFile(path)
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

  /** The settings that are not lists of names. */
  private settings(): { addopts: string[]; values: [string, string][] } {
    const { layout, suite } = this;
    const { addopts, values } = carriedOptions(suite.config);
    const hasConftest = suite.files.includes(this.conftestPath) && !layout.hasNamesakes;
    const roots = layout.importRoots().filter((one) => one !== '.' || !hasConftest);
    const extensions = suite.config.isOn('with-doctest')
      ? suite.config.list('doctest-extension')
      : [];
    const doctests = [
      ...(layout.doctestModules.length ? ['--doctest-modules'] : []),
      ...extensions.map((one) => `--doctest-glob=*.${one.replace(/^\./, '')}`),
    ];
    // pytest turns ELLIPSIS on unless it is told otherwise.
    const flags = suite.config
      .list('doctest-options')
      .filter((one) => one.startsWith('+'))
      .map((one) => one.slice(1));
    if (doctests.length) values.push(['doctest_optionflags', flags.join(' ')]);
    if (roots.length) values.push(['pythonpath', roots.map(shellWord).join(' ')]);
    return {
      addopts: [
        ...addopts,
        ...doctests,
        ...(layout.hasNamesakes ? ['--import-mode=importlib'] : []),
      ],
      values,
    };
  }

  private writeIni(additions: [string, string[]][]): void {
    const path = join(this.suite.root, 'pytest.ini');
    const { addopts, values } = this.settings();
    const { testpaths, ignored, strays } = this.layout.bounds();
    const options = [...addopts, ...ignored.map((one) => `--ignore=${shellWord(one)}`)];
    const entries = [
      ...(testpaths.length ? [['testpaths', testpaths.map(shellWord).join(' ')] as const] : []),
      ...additions.map(
        ([key, added]) =>
          [
            key,
            key === 'markers' ? `\n${added.join('\n')}` : [...DEFAULTS[key]!, ...added].join(' '),
          ] as const,
      ),
      ...values,
      ...(options.length ? [['addopts', options.join(' ')] as const] : []),
    ];
    if (!entries.length) return;
    const lines = entries.map(([key, value]) => {
      const isLong = key.length + value.length > 76 && !value.includes('\n');
      const items = key === 'addopts' ? options : value.match(/(?:"[^"]*"|\S)+/g)!;
      return `${key} = ${isLong ? `\n${items.join('\n')}` : value}`
        .replace(/ ?\n/g, '\n    ')
        .trimEnd();
    });
    this.change(path, 'pytest config', [insert(0, `[pytest]\n${lines.join('\n')}\n`)]);
    if (strays.length) this.notes.push({ path, note: { kind: 'left-out', paths: strays } });
  }

  private noteSettings({ path, values: has }: PytestConfig): void {
    const { addopts, values } = this.settings();
    const missing = addopts.filter((flag) => !has.get('addopts')?.includes(flag));
    const settings = [
      ...values.filter(([key]) => !has.has(key)).map(([key, value]) => `${key} = ${value}`),
      ...(missing.length ? [`addopts = ${missing.join(' ')}`] : []),
    ];
    if (settings.length) this.notes.push({ path, note: { kind: 'settings-needed', settings } });
  }

  private extendConftest(additions: [string, string[]][], text: string): void {
    const { suite, conftestPath } = this;
    const ordered = this.files
      .filter(({ needsOrder }) => needsOrder)
      .map(({ path }) => suite.relative(path))
      .filter((path) => !text.includes(path) && !/['"\\]/.test(path));
    if (ordered.length && text.includes(ORDER_HOOK)) {
      const refusal = cannotMove(
        `the tests of ${ordered.splice(0).join(', ')} share state, and pytest runs them in another order`,
        `have ${ORDER_HOOK} sort them by name, or make them independent`,
      );
      return this.changeConftest(additions, [], text, refusal);
    }
    this.changeConftest(additions, ordered, text);
  }

  private changeConftest(
    additions: [string, string[]][],
    ordered: string[],
    text: string,
    refusal?: Refusal,
  ): void {
    const settings = additions.flatMap(([key, values]) =>
      values.map((value): [string, string] => [key, value]),
    );
    const edits =
      settings.length || ordered.length
        ? conftestEdits(new SourceFile(this.conftestPath, text), settings, ordered)
        : [];
    const findings = [
      ...(edits.length ? [createFinding('pytest config', START, MOVED)] : []),
      ...(refusal ? [createFinding('test order', START, refusal)] : []),
    ];
    if (findings.length) this.changes.push({ path: this.conftestPath, edits, findings });
  }
}

export function concludeRunner(
  planned: readonly PlannedFile[],
  project: ProjectView,
): Required<Conclusion<RunnerNote>> {
  const files = planned.map(({ path, facts }) => ({ path, ...(facts as RunnerFacts | undefined) }));
  const notes = files.flatMap(({ path, ties }): FileNote<RunnerNote>[] =>
    ties?.length ? [{ path, note: { kind: 'tied-to-nose', ties } }] : [],
  );
  const moved = files.flatMap(({ path, move }) => (move ? { path, ...move } : []));
  const changes: ProjectChange[] = [];
  for (const [suite, own] of groupBy(moved, ({ path }) => suiteOf(path, project))) {
    if (!own.some(({ hasTests }) => hasTests)) continue;
    const configurer = new Configurer(suite, own);
    configurer.configure(project);
    changes.push(...configurer.changes);
    notes.push(...configurer.notes);
  }
  return { changes, notes };
}
