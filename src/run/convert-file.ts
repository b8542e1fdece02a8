import { closeSync, fstatSync, openSync, readFileSync } from 'node:fs';
import { isSourceFile, languageOf } from '../languages';
import { sortEdits } from '../model/edits';
import { SourceError, UsageError, messageOf, TOO_DEEP, TOO_LARGE } from '../model/errors';
import type { Finding } from '../model/findings';
import type { Counted, Language, ProjectChange } from '../model/language';
import type { Position } from '../model/places';
import { emptyPlan, type Note } from '../model/plan';
import { fileError, statOf } from '../system/disk';
import { decode } from '../system/encoding';
import { displayPath } from '../system/terminal';
import type { FoundFile } from '../system/walk';
import { packChange, type Change } from './change';
import { fingerprintOf } from './fingerprint';
import { createPatch } from './patch';
import type { Project } from './project';

export type Mode = 'write' | 'diff' | 'check';

export interface Failure extends Partial<Position> {
  problem: string;
}

/** What a baseline knows a finding by. */
export interface Identity {
  fingerprint: string;
  counted: Counted;
}

export interface Task {
  mode: Mode;
  hasBaseline: boolean;
}

/** Plain data, because it may cross from a worker thread. */
export interface Outcome extends FoundFile {
  findings: Finding[];
  notes: Note[];
  failure?: Failure;
  /** Whether it is in a file that a baseline of format 1 says nothing of. */
  isNewFailure?: true;
  /** When writing. All files wait in memory until the first is written, so this is kept small. */
  change?: Change;
  patch?: Uint8Array;
  /** For the language's conclusion. */
  facts?: unknown;
  /** With a baseline: one for each finding. */
  identities?: Identity[];
  /** For a file outside the run that a conclusion speaks of. Set on the main thread. */
  addedBy?: Language;
}

/** A larger file is not even searched for a helper's name. */
const MAX_READ_BYTES = 128 * 1024 * 1024;

function read(path: string): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    if (fstatSync(descriptor).size <= MAX_READ_BYTES) return readFileSync(descriptor);
  } catch (error) {
    throw fileError(path, 'cannot be read', error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  throw new SourceError(path, TOO_LARGE);
}

export function failureOf(error: unknown): Failure {
  if (error instanceof SourceError) return { problem: error.problem, ...error.position };
  if (error instanceof UsageError) return { problem: error.message };
  if (error instanceof RangeError && /call stack/.test(error.message)) return { problem: TOO_DEEP };
  return {
    problem: `left unchanged after an internal error (${messageOf(error)}); please report this`,
  };
}

export const failed = ({ path, realPath }: FoundFile, failure: Failure): Outcome => ({
  path,
  realPath,
  findings: [],
  notes: [],
  failure,
});

/** With `extra`, a conclusion's change to the file. It is all there is to a file outside the run. */
export function convertFile(
  project: Project,
  file: FoundFile,
  { mode, hasBaseline }: Task,
  extra?: ProjectChange & { isInRun: boolean },
): Outcome {
  const { path, realPath } = file;
  const name = isSourceFile(realPath) ? realPath : path;
  const firstRelease =
    hasBaseline && !file.isReincluded ? languageOf(name)?.firstRelease : undefined;
  let text: string | undefined;
  try {
    const original = extra && !statOf(realPath) ? undefined : read(realPath);
    const decoded = decode(path, original ?? Buffer.alloc(0));
    text = decoded.text;
    const plan = extra?.isInRun === false ? emptyPlan(text) : project.plan(text, name);
    const result = mode === 'check' ? { notes: [], edits: [] } : plan.convert();
    const findings = extra
      ? [...plan.findings, ...extra.findings].sort((a, b) => a.start - b.start)
      : plan.findings;
    const outcome: Outcome = { path, realPath, findings, notes: result.notes, facts: plan.facts };
    if (hasBaseline) {
      const counted = findings.length ? firstRelease?.counted(findings, text, name) : [];
      outcome.identities = findings.map((finding, index) => ({
        fingerprint: fingerprintOf(finding, decoded.text),
        counted: counted?.[index] ?? false,
      }));
    }
    const edits = extra ? sortEdits([...result.edits, ...extra.edits]) : result.edits;
    if (mode === 'check' || !edits.length) return outcome;
    if (mode === 'write') outcome.change = packChange(original, edits);
    else outcome.patch = createPatch(displayPath(realPath), decoded, edits, !original);
    return outcome;
  } catch (error) {
    const failedAtFirst = firstRelease && (text === undefined || firstRelease.parsed(text, name));
    const isNewFailure = hasBaseline && !failedAtFirst && !(error instanceof UsageError);
    return { ...failed(file, failureOf(error)), ...(isNewFailure && { isNewFailure }) };
  }
}
