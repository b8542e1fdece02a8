import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isProjectFile, mayHaveAsserts } from './candidates';
import type * as Instrumenter from './instrument';

const CHECK = join(__dirname, 'check.js');
const OUR_CODE = join(__dirname, '..');

const loadCheck = (name: string, isModule: boolean): string =>
  isModule
    ? `import { check as ${name} } from ${JSON.stringify(pathToFileURL(CHECK).href)}`
    : `var ${name} = require(${JSON.stringify(CHECK)}).check`;

/** A module's source as Node should run it. `isModule` is left out where Node has not said. */
export function instrumentForNode(source: string, path: string, isModule?: boolean): string {
  if (!isProjectFile(path) || path.startsWith(OUR_CODE) || !mayHaveAsserts(source)) return source;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the parser is loaded only for a file that needs it
  const { instrument, applyInsertions } = require('./instrument') as typeof Instrumenter;
  return applyInsertions(
    source,
    instrument(source, path, {
      load: (name, looksLikeModule) => loadCheck(name, isModule ?? looksLikeModule),
    }),
  );
}
