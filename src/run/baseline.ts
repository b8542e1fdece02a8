// Counts of legacy calls by file and helper. Lines are left out so that moving code changes nothing.
import { realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { groupBy } from '../model/collections';
import type { Disk } from '../model/disk';
import { UsageError } from '../model/errors';
import { relativePath, statOf } from '../system/disk';
import { displayPath } from '../system/terminal';
import { writeAtomically } from '../system/write';
import { readJsonFile } from './config';
import { isRecord } from './config-schema';
import type { Outcome } from './convert-file';

const VERSION = 1;

type Counts = Map<string, Map<string, number>>;

function interpret(data: unknown): Counts {
  if (!isRecord(data) || !Number.isInteger(data.version)) throw new UsageError('is not a baseline');
  if (data.version !== VERSION)
    throw new UsageError(
      `has format version ${data.version}, and this release reads version ${VERSION}`,
    );
  if (!isRecord(data.files)) throw new UsageError('"files" must be an object');
  const counts: Counts = new Map();
  for (const [file, names] of Object.entries(data.files)) {
    if (
      !isRecord(names) ||
      !Object.values(names).every((amount) => Number.isInteger(amount) && (amount as number) >= 0)
    ) {
      throw new UsageError(`the counts for "${file}" must be whole numbers`);
    }
    counts.set(file, new Map(Object.entries(names as Record<string, number>)));
  }
  return counts;
}

const sorted = <Value>(entries: Iterable<[string, Value]>): [string, Value][] =>
  [...entries].sort(([a], [b]) => (a < b ? -1 : 1));

export class Baseline {
  private readonly counts: Counts;

  constructor(
    private readonly path: string,
    disk: Disk,
    mayBeNew: boolean,
  ) {
    const exists = statOf(path) !== undefined;
    if (!exists && !mayBeNew)
      throw new UsageError(`${displayPath(path)}: no such file; create it with --update-baseline`);
    this.counts = exists ? readJsonFile(disk, path, interpret) : new Map();
  }

  /** Where a file has more calls of a helper than allowed, any of them may be the new one, so all stay. */
  withoutKnownCalls(outcome: Outcome): Outcome {
    const allowed = this.counts.get(this.keyOf(outcome));
    const calls = groupBy(outcome.findings, ({ name }) => name);
    return {
      ...outcome,
      findings: outcome.findings.filter(
        ({ name }) => calls.get(name)!.length > (allowed?.get(name) ?? 0),
      ),
    };
  }

  /** Files outside this run, or that could not be read, keep their counts for as long as they exist. */
  update(outcomes: readonly Outcome[]): void {
    for (const outcome of outcomes.filter(({ failure }) => !failure)) {
      const calls = groupBy(outcome.findings, ({ name }) => name);
      this.counts.set(
        this.keyOf(outcome),
        new Map([...calls].map(([name, found]) => [name, found.length])),
      );
    }
    const files = sorted(this.counts)
      .filter(([file, names]) => names.size && statOf(resolve(dirname(this.path), file)))
      .map(([file, names]) => [file, Object.fromEntries(sorted(names))]);
    const content = `${JSON.stringify({ version: VERSION, files: Object.fromEntries(files) }, null, 2)}\n`;
    writeAtomically(statOf(this.path) ? realpathSync(this.path) : this.path, Buffer.from(content));
  }

  private keyOf({ path }: Outcome): string {
    return relativePath(dirname(this.path), path);
  }
}
