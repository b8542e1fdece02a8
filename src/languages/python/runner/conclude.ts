// pytest's config for a moved suite. One that exists is left as it is, and conftest.py adds to it.
import { basename, join, posix } from 'node:path';
import { groupBy } from '../../../model/collections';
import { SourceError } from '../../../model/errors';
import { createFinding, type Finding, type Origin } from '../../../model/findings';
import type { Conclusion, PlannedFile, ProjectView } from '../../../model/language';
import type { Refusal } from '../../../model/reasons';
import { Lines } from '../syntax/lines';
import { SourceFile } from '../syntax/source-file';
import { conftestEdits, type Setting } from './conftest';
import type { RunnerFacts } from './facts';
import { folderHook, namesakeHook, orderHook, type Hook } from './hooks';
import { carriedOptions } from './nose-options';
import type { RunnerNote } from './notes';
import { sortsFoldersApart } from './order';
import { cannotMove, MOVED } from './pass';
import { pytestConfigIn, type PytestConfig } from './pytest-config';
import { DEFAULTS, quoted, Settings, type MovedFile } from './settings';
import { suiteOf, type Suite } from './suite';
import { insert, quote } from './text';

type Outcome = Required<Conclusion<RunnerNote>>;

const MAX_WIDTH = 79;

const findingOf = (name: string, outcome: Origin | Refusal): Finding =>
  createFinding(name, new Lines('').spanOf({ start: 0, end: 0 }), outcome);

function iniLine(key: string, items: string[]): string {
  const flat = `${key} = ${items.join(' ')}`.trimEnd();
  return key !== 'markers' && flat.length <= MAX_WIDTH
    ? flat
    : [`${key} =`, ...items].join('\n    ');
}

function writeIni({ root }: Suite, settings: Settings, { changes, notes }: Outcome): void {
  const path = join(root, 'pytest.ini');
  const { addopts, values } = settings.others();
  const { testpaths, ignored, strays } = settings.layout.bounds();
  // pytest reads `--ignore` from the folder that it is in by then.
  const ignore = (path: string): string =>
    `--ignore=${quoted(posix.relative(`/${settings.workingFolder ?? ''}`, `/${path}`))}`;
  const options = [...addopts, ...ignored.map(ignore)];
  const lines = [
    ...(testpaths.length ? [iniLine('testpaths', testpaths.map(quoted))] : []),
    ...settings
      .additions()
      .map(([key, added]) => iniLine(key, [...(DEFAULTS[key] ?? []), ...added])),
    ...values.map(([key, items]) => iniLine(key, items)),
    ...(options.length ? [iniLine('addopts', options)] : []),
  ];
  if (strays.length)
    notes.push({
      path: lines.length ? path : join(root, strays[0]!),
      note: { kind: 'left-out', paths: strays },
    });
  if (!lines.length) return;
  const edits = [insert(0, `[pytest]\n${lines.join('\n')}\n`)];
  changes.push({ path, edits, findings: [findingOf('pytest config', MOVED)] });
}

function noteSettings(
  { path, values: has }: PytestConfig,
  settings: Settings,
  { notes }: Outcome,
): void {
  const { addopts, values } = settings.others();
  const missing = addopts.filter((flag) => !has.get('addopts')?.includes(flag));
  const testpaths = settings.namedPaths;
  if (testpaths.length) values.unshift(['testpaths', testpaths]);
  const lines = [
    ...values.filter(([key]) => !has.has(key)).map(([key, items]) => `${key} = ${items.join(' ')}`),
    ...(missing.length ? [`addopts = ${missing.join(' ')}`] : []),
  ];
  if (lines.length) notes.push({ path, note: { kind: 'settings-needed', settings: lines } });
}

/** A suite that needs no change may have left nose long ago, and keeps pytest's order. */
function orderHookFor(suite: Suite, files: MovedFile[], conftest: SourceFile): Hook[] {
  const tests = files.filter(({ hasTests }) => hasTests);
  const moved = tests.filter(({ isForPytest }) => !isForPytest);
  const sortsFolders = sortsFoldersApart(moved.map(({ path }) => suite.relative(path)));
  const isNeeded = files.some(({ isChanged }) => isChanged)
    ? sortsFolders || moved.some(({ order }) => order.differs)
    : moved.some(({ order }) => order.matters);
  if (!isNeeded) return [];
  const exempt = tests
    .filter(({ isForPytest, order }) => isForPytest && order.differs)
    .map(({ path }) => quote(conftest, basename(path)));
  const hasNestedClasses = moved.some(({ order }) => order.hasNestedClasses);
  return [orderHook({ sortsFolders, hasNestedClasses, exempt: [...new Set(exempt)] })];
}

function extendConftest(
  suite: Suite,
  files: MovedFile[],
  settings: Settings,
  existing: PytestConfig | undefined,
  { changes }: Outcome,
): void {
  const { project, modules } = suite.workspace;
  const path = settings.conftestPath;
  const text = project!.disk.readText(path) ?? '';
  const file = new SourceFile(path, text);
  const namesakes = existing?.values.get('addopts')?.includes('importlib')
    ? []
    : settings.layout.namesakes.filter((name) => !text.includes(name));
  const folder = settings.workingFolder;
  const hooks = [
    ...(namesakes.length ? [namesakeHook(namesakes.map((name) => quote(file, name)))] : []),
    ...(folder ? [folderHook(quote(file, folder))] : []),
    ...orderHookFor(suite, files, file),
  ].filter(({ sign }) => !text.includes(sign));
  const lines = (existing ? settings.additions() : []).flatMap(([key, values]) =>
    values.map((value): Setting => [key, value]),
  );
  const edits = conftestEdits(file, modules, lines, hooks);
  const findings = edits.length ? [findingOf('pytest config', MOVED)] : [];
  if (namesakes.length && text.includes('NAMESAKES')) {
    const detail = `pytest cannot import two test files of one name: ${namesakes.join(', ')}`;
    findings.push(findingOf('file names', cannotMove(detail, 'add the names to NAMESAKES')));
  }
  if (findings.length) changes.push({ path, edits, findings });
}

function configure(suite: Suite, files: MovedFile[], outcome: Outcome): void {
  const { config, root, workspace } = suite;
  try {
    const existing = pytestConfigIn(workspace.project!.disk, root);
    const settings = new Settings(suite, files, existing);
    if (existing) noteSettings(existing, settings, outcome);
    else writeIni(suite, settings, outcome);
    extendConftest(suite, files, settings, existing, outcome);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    const refusal = cannotMove(`the file ${error.problem}`, 'correct it, and run this again');
    outcome.changes.push({
      path: error.file,
      edits: [],
      findings: [findingOf('pytest config', refusal)],
    });
  }
  const { rest: options } = carriedOptions(config);
  if (options.length)
    outcome.notes.push({ path: config.path!, note: { kind: 'options-left', options } });
  if (config.options.has('with-doctest') && !config.isOn('with-doctest'))
    outcome.notes.push({ path: config.path!, note: { kind: 'doctests-off' } });
}

export function concludeRunner(planned: readonly PlannedFile[], project: ProjectView): Outcome {
  const outcome: Outcome = { changes: [], notes: [] };
  const moved: MovedFile[] = [];
  for (const { path, facts } of planned) {
    const { ties, move } = (facts ?? {}) as RunnerFacts;
    if (ties?.length) outcome.notes.push({ path, note: { kind: 'tied-to-nose', ties } });
    if (move) moved.push({ path, ...move });
  }
  for (const [suite, files] of groupBy(moved, ({ path }) => suiteOf(path, project)))
    if (files.some(({ hasTests }) => hasTests)) configure(suite, files, outcome);
  return outcome;
}
