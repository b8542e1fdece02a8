import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** This code runs from `src`, from `dist/src`, and from bundles at several depths below that. */
function rootAbove(folder: string): string {
  if (basename(folder) !== 'src') return rootAbove(dirname(folder));
  const parent = dirname(folder);
  return basename(parent) === 'dist' ? dirname(parent) : parent;
}

/** A file of this package, by its path from the package's root. */
export const packageFile = (path: string): string => join(rootAbove(__dirname), path);

export const packageVersion = (): string =>
  (JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string }).version;
