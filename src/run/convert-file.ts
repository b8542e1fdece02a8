import { closeSync, fstatSync, openSync, readFileSync } from 'node:fs';
import { SourceError, UsageError, messageOf } from '../model/errors';
import type { Finding, Note, Position } from '../model/types';
import { SOURCE_EXTENSION, TOO_DEEP, TOO_LARGE } from '../languages/javascript/syntax/parse';
import { fileError } from '../system/disk';
import { decode, encode } from '../system/encoding';
import type { Project } from './project';
import type { FoundFile } from '../system/walk';
import { packChange, type Change } from './change';
import { createPatch } from './patch';
import { displayPath } from '../system/terminal';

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
    const plan = project.plan(text, SOURCE_EXTENSION.test(realPath) ? realPath : path);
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
