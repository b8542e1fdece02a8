// The way to the parser, which is loaded only for a file that needs it and that the cache lacks.
import { statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { loadBundle } from '../../../system/bundle';
import { isProjectFile, mayHaveAsserts } from './candidates';
import type * as Instrumenter from './instrument';

const BUNDLE = join(__dirname, 'instrument.bundle.js');
const OUR_CODE = join(__dirname, '../../..') + sep;

let instrumenter: typeof Instrumenter | undefined;
let stamp: string | undefined;

export const loadInstrumenter = (): typeof Instrumenter =>
  (instrumenter ??= loadBundle(BUNDLE, require) as typeof Instrumenter);

/** Changes whenever this package is installed or built again. */
export function buildStamp(): string {
  if (stamp === undefined) {
    const { size, mtimeMs, ctimeMs } = statSync(BUNDLE);
    stamp = `${BUNDLE} ${size} ${mtimeMs} ${ctimeMs}`;
  }
  return stamp;
}

export const isCandidate = (source: string, path: string): boolean =>
  isProjectFile(path) && !path.startsWith(OUR_CODE) && mayHaveAsserts(source);
