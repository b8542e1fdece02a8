import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { SourceError } from '../model/errors';
import { fileError } from './disk';

export const CHANGED_MEANWHILE =
  'changed while it was being converted, and was not overwritten; run again';

function keepOwner(descriptor: number, { uid, gid }: Stats): void {
  const created = fstatSync(descriptor);
  try {
    if (created.uid !== uid || created.gid !== gid) fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away. Anyone else comes to own it, as after saving in an editor.
  }
}

/**
 * Replaces a file in one step, so that it is wholly old or wholly new at every moment.
 * With `original`, the file must still hold those bytes; without, it need not exist.
 */
export function writeAtomically(
  realPath: string,
  content: Uint8Array,
  original?: Uint8Array,
): void {
  // It has no source extension, so a later run ignores one that a kill left behind.
  const temporary = join(
    dirname(realPath),
    `.nose2assert-${process.pid}-${Math.random().toString(36).slice(2, 8)}.tmp`,
  );
  let isCreated = false;
  try {
    const stats = statSync(realPath, { throwIfNoEntry: original !== undefined });
    // A rename would get past the file's own permissions, and so would root.
    if (stats && !(stats.mode & 0o222)) throw new SourceError(realPath, 'is read-only');
    if (stats) accessSync(realPath, constants.W_OK);
    const descriptor = openSync(temporary, 'wx', stats ? 0o600 : 0o666);
    isCreated = true;
    try {
      writeFileSync(descriptor, content);
      if (stats) keepOwner(descriptor, stats);
      if (stats) fchmodSync(descriptor, stats.mode & 0o7777);
    } finally {
      closeSync(descriptor);
    }
    if (original && !readFileSync(realPath).equals(original)) {
      throw new SourceError(realPath, CHANGED_MEANWHILE);
    }
    renameSync(temporary, realPath);
  } catch (error) {
    if (isCreated) rmSync(temporary, { force: true });
    throw fileError(realPath, 'cannot be written', error);
  }
}
