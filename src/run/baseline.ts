// The legacy calls that a project has accepted for now. Lines are left out so that moving code changes nothing.
import { realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { groupBy } from '../model/collections';
import type { Disk } from '../model/disk';
import { UsageError } from '../model/errors';
import type { Finding } from '../model/findings';
import { relativePath, statOf } from '../system/disk';
import { displayPath } from '../system/terminal';
import { writeAtomically } from '../system/write';
import { readJsonFile } from './config';
import { isRecord } from './config-schema';
import type { Outcome } from './convert-file';
import { beyondCounts } from './counts';

const VERSION = 2;

interface Entry {
  /** By helper. */
  counts: Map<string, number>;
  /** Nothing in format 1, nor for a file that no update has looked at since. */
  fingerprints?: string[];
}

interface Contents {
  version: number;
  entries: Map<string, Entry>;
}

const isCount = (amount: unknown): boolean => Number.isInteger(amount) && (amount as number) >= 0;

function interpret(data: unknown): Contents {
  if (!isRecord(data) || !Number.isInteger(data.version)) throw new UsageError('is not a baseline');
  const { version, files } = data;
  if (version !== 1 && version !== VERSION)
    throw new UsageError(`has format version ${version}, and this release reads 1 and ${VERSION}`);
  if (!isRecord(files)) throw new UsageError('"files" must be an object');
  const entries = new Map<string, Entry>();
  for (const [file, names] of Object.entries(files)) {
    if (!isRecord(names) || !Object.values(names).every(isCount))
      throw new UsageError(`the counts for "${file}" must be whole numbers`);
    entries.set(file, { counts: new Map(Object.entries(names as Record<string, number>)) });
  }
  const calls = version === 1 ? {} : data.calls;
  if (!isRecord(calls)) throw new UsageError('"calls" must be an object');
  for (const [file, fingerprints] of Object.entries(calls)) {
    if (!Array.isArray(fingerprints) || fingerprints.some((one) => typeof one !== 'string'))
      throw new UsageError(`the calls of "${file}" must be a list of strings`);
    entries.set(file, { counts: entries.get(file)?.counts ?? new Map(), fingerprints });
  }
  return { version, entries };
}

const sorted = <Value>(entries: Iterable<[string, Value]>): [string, Value][] =>
  [...entries].sort(([a], [b]) => (a < b ? -1 : 1));

const tally = (keys: readonly string[]): Map<string, number> =>
  new Map([...groupBy(keys, (key) => key)].map(([key, all]) => [key, all.length]));

/** Where more findings share a key than are allowed, any of them may be the new one, so all stay. */
function beyond(
  allowed: Map<string, number> | undefined,
  findings: Finding[],
  keys: string[],
): Finding[] {
  const found = tally(keys);
  return findings.filter(
    (_, index) => found.get(keys[index]!)! > (allowed?.get(keys[index]!) ?? 0),
  );
}

const namesOf = (findings: Finding[]): string[] => findings.map(({ name }) => name);
const fingerprintsOf = ({ identities = [] }: Outcome): string[] =>
  identities.map(({ fingerprint }) => fingerprint);

export class Baseline {
  private contents: Contents;

  constructor(
    private readonly path: string,
    disk: Disk,
    mayBeNew: boolean,
  ) {
    const exists = statOf(path) !== undefined;
    if (!exists && !mayBeNew)
      throw new UsageError(`${displayPath(path)}: no such file; create it with --update-baseline`);
    this.contents = exists
      ? readJsonFile(disk, path, interpret)
      : { version: VERSION, entries: new Map() };
  }

  /** Whether it knows this file's calls only by their number, as format 1 does. */
  onlyCounts(outcome: Outcome): boolean {
    const entry = this.entryOf(outcome);
    return entry ? !entry.fingerprints : this.contents.version === 1;
  }

  withoutKnownCalls(outcome: Outcome): Outcome {
    const { findings, identities = [] } = outcome;
    const entry = this.entryOf(outcome);
    if (!this.onlyCounts(outcome)) {
      const allowed = tally(entry?.fingerprints ?? []);
      return { ...outcome, findings: beyond(allowed, findings, fingerprintsOf(outcome)) };
    }
    const counted = identities.map((identity) => identity.counted);
    const failure = outcome.isNewFailure ? undefined : outcome.failure;
    return { ...outcome, failure, findings: beyondCounts(entry?.counts, findings, counted) };
  }

  /** Files outside this run, or that could not be read, keep their entries for as long as they exist. */
  update(outcomes: readonly Outcome[]): void {
    const { entries } = this.contents;
    this.contents = { version: VERSION, entries };
    const inRun = new Set<string>();
    for (const outcome of outcomes.filter(({ failure }) => !failure)) {
      inRun.add(this.keyOf(outcome));
      entries.set(this.keyOf(outcome), {
        counts: tally(namesOf(outcome.findings)),
        fingerprints: fingerprintsOf(outcome).sort(),
      });
    }
    const kept = sorted(entries).filter(
      ([file, { counts }]) =>
        counts.size && (inRun.has(file) || statOf(resolve(dirname(this.path), file))),
    );
    const data = {
      version: VERSION,
      files: Object.fromEntries(
        kept.map(([file, { counts }]) => [file, Object.fromEntries(sorted(counts))]),
      ),
      calls: Object.fromEntries(kept.map(([file, { fingerprints }]) => [file, fingerprints])),
    };
    writeAtomically(
      statOf(this.path) ? realpathSync(this.path) : this.path,
      Buffer.from(`${JSON.stringify(data, null, 2)}\n`),
    );
  }

  private entryOf(outcome: Outcome): Entry | undefined {
    return this.contents.entries.get(this.keyOf(outcome));
  }

  private keyOf({ path }: Outcome): string {
    return relativePath(dirname(this.path), path);
  }
}
