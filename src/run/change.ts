import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { applyEdits, type Edit } from '../model/edits';
import { SourceError } from '../model/errors';
import { fileError } from '../system/disk';
import { decode, encode } from '../system/encoding';
import { CHANGED_MEANWHILE, writeAtomically } from '../system/write';

/** Edits, with a digest of the bytes that they are for. */
export interface Change {
  digest: string;
  edits: string;
}

const digestOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('base64');

export const packChange = (original: Buffer, edits: Edit[]): Change => ({
  digest: digestOf(original),
  edits: JSON.stringify(edits.map(({ start, end, text }) => [start, end, text])),
});

export function writeChange(realPath: string, change: Change): void {
  let original: Buffer;
  try {
    original = readFileSync(realPath);
  } catch (error) {
    throw fileError(realPath, 'cannot be read again', error);
  }
  if (digestOf(original) !== change.digest) throw new SourceError(realPath, CHANGED_MEANWHILE);
  const edits = (JSON.parse(change.edits) as [number, number, string][]).map(
    ([start, end, text]) => ({ start, end, text }),
  );
  const { text, encoding } = decode(realPath, original);
  writeAtomically(realPath, encode(realPath, applyEdits(text, edits), encoding), original);
}
