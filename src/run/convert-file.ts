import { closeSync, fstatSync, openSync, readFileSync } from 'node:fs';
import { isSourceFile } from '../languages';
import { SourceError, UsageError, messageOf, TOO_DEEP, TOO_LARGE } from '../model/errors';
import type { Finding } from '../model/findings';
import type { Position } from '../model/places';
import type { Note } from '../model/plan';
import { fileError } from '../system/disk';
import { decode, encode } from '../system/encoding';
import { displayPath } from '../system/terminal';
import type { FoundFile } from '../system/walk';
import { packChange, type Change } from './change';
import { createPatch } from './patch';
import type { Project } from './project';

export type Mode = 'write' | 'diff' | 'check';

export interface Failure extends Partial<Position> {
  problem: string;
}

/** Plain data, because it may cross from a worker thread. */
export interface Outcome extends FoundFile {
  findings: Finding[];
  notes: Note[];
  failure?: Failure;
  /** When writing. All files wait in memory until the first is written, so this is kept small. */
  change?: Change;
  patch?: Uint8Array;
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

export function convertFile(project: Project, file: FoundFile, mode: Mode): Outcome {
  const { path, realPath } = file;
  try {
    const original = read(realPath);
    const { text, encoding } = decode(path, original);
    const plan = project.plan(text, isSourceFile(realPath) ? realPath : path);
    if (mode === 'check') return { path, realPath, findings: plan.findings, notes: [] };
    const { code, edits, findings, notes } = plan.convert();
    if (!edits.length) return { path, realPath, findings, notes };
    const result =
      mode === 'diff'
        ? { patch: createPatch(displayPath(realPath), original, encode(path, code, encoding)) }
        : { change: packChange(original, edits) };
    return { path, realPath, findings, notes, ...result };
  } catch (error) {
    return failed(file, failureOf(error));
  }
}
