// A run over paths: find the files, convert them all in memory, and only then write or report.
import { join } from 'node:path';
import type { Disk } from '../../model/disk';
import { UsageError } from '../../model/errors';
import type { Config } from '../../model/options';
import { printReport } from '../../report/print';
import { Baseline } from '../../run/baseline';
import { convertAll } from '../../run/batch';
import { writeChange } from '../../run/change';
import { conclude } from '../../run/conclude';
import { failed, failureOf, type Mode, type Outcome } from '../../run/convert-file';
import { Project } from '../../run/project';
import { findTargets } from '../../run/targets';
import { LocalDisk } from '../../system/disk';
import { unrecoverable, type Risk } from '../../system/git';
import { count, displayPath, printable } from '../../system/terminal';
import type { FoundFile } from '../../system/walk';
import type { Invocation } from './arguments';

function modeOf({ flags, updateBaseline }: Invocation, config: Config): Mode {
  const asksCheck = flags.check || flags.baseline !== undefined || updateBaseline;
  if (flags.diff && (flags.baseline || updateBaseline))
    throw new UsageError('--diff does not go with a baseline');
  if (flags.diff && flags.check) throw new UsageError('choose --diff or --check, not both');
  if (updateBaseline && !config.baseline)
    throw new UsageError('--update-baseline needs --baseline FILE');
  const mode = asksCheck ? 'check' : config.diff ? 'diff' : config.check ? 'check' : 'write';
  if (mode === 'diff' && flags.format && flags.format !== 'text')
    throw new UsageError(`--diff prints a patch, so it does not go with --format ${flags.format}`);
  return mode;
}

function write(outcome: Outcome): Outcome {
  try {
    if (outcome.change) writeChange(outcome.realPath, outcome.change);
    return outcome;
  } catch (error) {
    return failed(outcome, failureOf(error));
  }
}

const PROBLEMS: Record<Risk, string> = {
  uncommitted:
    'has uncommitted changes, so no file was written; commit or stash them, or use --force',
  ignored: 'is ignored by git, which has no copy of it, so no file was written; use --force',
};

function writeAll(outcomes: Outcome[], disk: Disk, force: boolean): Outcome[] {
  const replaced = outcomes.filter(({ change }) => change?.digest).map(({ realPath }) => realPath);
  const risks = unrecoverable(force ? [] : replaced, disk);
  if (!risks.size) return outcomes.map(write);
  return outcomes.flatMap((outcome) => {
    const risk = risks.get(outcome.realPath);
    return risk ? failed(outcome, { problem: PROBLEMS[risk] }) : outcome.failure ? outcome : [];
  });
}

const callsIn = (outcomes: Outcome[]): number =>
  outcomes.reduce((sum, { findings }) => sum + findings.length, 0);

export async function runOnPaths(invocation: Invocation): Promise<number> {
  const { paths, flags, configPath, updateBaseline } = invocation;
  const disk = new LocalDisk();
  const targets = findTargets(paths, disk);
  const setup = {
    flags,
    configPath,
    runFiles: targets.files.map(({ realPath }) => realPath),
    namedFiles: targets.named,
  };
  const project = new Project(setup);
  const config = project.configFor(join(process.cwd(), 'any'));
  const mode = modeOf(invocation, config);
  const baseline =
    mode === 'check' && config.baseline
      ? new Baseline(config.baseline, disk, updateBaseline ?? false)
      : undefined;
  const taken = targets.files.filter(({ path }) => project.takes(path));
  const excluded = config.force ? new Set<FoundFile>() : targets.excluded;
  const files = taken.filter((file) => !excluded.has(file));
  // Files that are all excluded are what a pre-commit hook passes now and then.
  const namesOnlyFiles = paths.length > 0 && targets.files.length === paths.length;
  if (
    mode === 'check' &&
    !taken.length &&
    !targets.errors.length &&
    !(namesOnlyFiles && paths.every((path) => disk.stat(path)?.isFile()))
  ) {
    throw new UsageError(`no source files to check in ${paths.join(', ') || 'the current folder'}`);
  }

  const unreadable = targets.errors.map((error) =>
    failed({ path: error.file, realPath: error.file }, failureOf(error)),
  );
  const task = { mode, hasBaseline: baseline !== undefined };
  const planned = await convertAll(project, setup, files, task);
  let outcomes = [...conclude(project, planned, task), ...unreadable];
  if (mode === 'write') outcomes = writeAll(outcomes, disk, config.force ?? false);
  const calls = callsIn(outcomes);
  if (baseline && updateBaseline) {
    baseline.update(outcomes);
    process.stderr.write(
      `${printable(`Recorded ${count(calls, 'call')} in ${displayPath(config.baseline!)}.`)}\n`,
    );
  }
  const onlyCounts = outcomes.some(
    (one) => (one.findings.length || one.isNewFailure) && baseline?.onlyCounts(one),
  );
  if (baseline) outcomes = outcomes.map((outcome) => baseline.withoutKnownCalls(outcome));
  const report = {
    mode,
    outcomes,
    skipped: targets.skipped,
    excluded: taken.filter((file) => excluded.has(file)).map(({ path }) => path),
    outdatedBaseline: onlyCounts ? config.baseline : undefined,
    verbose: config.verbose ?? false,
    baselined: baseline && calls - callsIn(outcomes),
  };
  return printReport(report, mode === 'diff' ? 'text' : (config.format ?? 'text'));
}
