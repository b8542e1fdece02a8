import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { applyEdits, type Edit } from '../model/edits';
import { SourceError } from '../model/errors';
import { fileError, statOf } from '../system/disk';
import { decode, encode } from '../system/encoding';
import { CHANGED_MEANWHILE, writeAtomically } from '../system/write';

/** Edits, with a digest of the bytes that they are for. A file that is to be made has none. */
export interface Change {
  digest?: string;
  edits: string;
}

const digestOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('base64');

export const packChange = (original: Buffer | undefined, edits: Edit[]): Change => ({
  digest: original && digestOf(original),
  edits: JSON.stringify(edits.map(({ start, end, text }) => [start, end, text])),
});

export function writeChange(realPath: string, change: Change): void {
  let original: Buffer | undefined;
  try {
    if (change.digest || statOf(realPath)) original = readFileSync(realPath);
  } catch (error) {
    throw fileError(realPath, 'cannot be read again', error);
  }
  if ((original && digestOf(original)) !== change.digest)
    throw new SourceError(realPath, CHANGED_MEANWHILE);
  const edits = (JSON.parse(change.edits) as [number, number, string][]).map(
    ([start, end, text]) => ({ start, end, text }),
  );
  const { text, encoding } = decode(realPath, original ?? Buffer.alloc(0));
  writeAtomically(realPath, encode(realPath, applyEdits(text, edits), encoding), original);
}
