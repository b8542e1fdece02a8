// pytest's config for a moved suite. One that exists is left as it is, and conftest.py adds to it.
import { join } from 'node:path';
import { groupBy } from '../../../model/collections';
import { SourceError } from '../../../model/errors';
import { createFinding, type Finding, type Origin } from '../../../model/findings';
import type { Conclusion, PlannedFile, ProjectView } from '../../../model/language';
import type { Refusal } from '../../../model/reasons';
import { Lines } from '../syntax/lines';
import { SourceFile } from '../syntax/source-file';
import { conftestEdits, NAMESAKES, ORDER, type FileHook } from './conftest';
import type { RunnerFacts } from './facts';
import { carriedOptions } from './nose-options';
import type { RunnerNote } from './notes';
import { cannotMove, MOVED } from './pass';
import { pytestConfigIn, type PytestConfig } from './pytest-config';
import { DEFAULTS, quoted, Settings, type MovedFile } from './settings';
import { suiteOf, type Suite } from './suite';
import { insert } from './text';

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
  const options = [...addopts, ...ignored.map((one) => `--ignore=${quoted(one)}`)];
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

function extendConftest(
  suite: Suite,
  files: MovedFile[],
  additions: [string, string[]][],
  namesakes: string[],
  { changes }: Outcome,
): void {
  const path = join(suite.root, 'conftest.py');
  const text = suite.workspace.project!.disk.readText(path) ?? '';
  const ordered = files
    .filter(({ needsOrder }) => needsOrder)
    .map((file) => suite.relative(file.path));
  const findings: Finding[] = [];
  const hooks: [FileHook, string[]][] = [];
  for (const [hook, all] of [
    [NAMESAKES, namesakes],
    [ORDER, ordered],
  ] as const) {
    const paths = all.filter((one) => !text.includes(one) && !/['"\\]/.test(one));
    if (!paths.length) continue;
    if (!hook.defines.test(text)) hooks.push([hook, paths]);
    else
      findings.push(
        findingOf(hook.name, cannotMove(`${hook.detail}: ${paths.join(', ')}`, hook.nextStep)),
      );
  }
  const lines = additions.flatMap(([key, values]) =>
    values.map((value): [string, string] => [key, value]),
  );
  const edits =
    lines.length || hooks.length ? conftestEdits(new SourceFile(path, text), lines, hooks) : [];
  if (edits.length) findings.push(findingOf('pytest config', MOVED));
  if (findings.length) changes.push({ path, edits, findings });
}

function configure(suite: Suite, files: MovedFile[], outcome: Outcome): void {
  const { config, root, workspace } = suite;
  try {
    const existing = pytestConfigIn(workspace.project!.disk, root);
    const settings = new Settings(suite, files, existing);
    if (existing) noteSettings(existing, settings, outcome);
    else writeIni(suite, settings, outcome);
    const namesakes = existing?.values.get('addopts')?.includes('importlib')
      ? []
      : settings.layout.namesakes;
    extendConftest(suite, files, existing ? settings.additions() : [], namesakes, outcome);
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
