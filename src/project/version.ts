import { readFileSync } from 'node:fs';
import { join } from 'node:path';

// From dist/src/project, and from the bundle in dist/src/cli.
const MANIFEST = join(__dirname, '..', '..', '..', 'package.json');

export const packageVersion = (): string =>
  (JSON.parse(readFileSync(MANIFEST, 'utf8')) as { version: string }).version;
