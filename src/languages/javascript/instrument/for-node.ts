import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadBundle } from '../../../system/bundle';
import { packageFile } from '../../../system/package';
import { isProjectFile, mayHaveAsserts } from './candidates';
import type * as Instrumenter from './instrument';

const CHECK = join(__dirname, 'check.js');
const OUR_CODE = packageFile('dist');

let instrumenter: typeof Instrumenter | undefined;

/** The parser is loaded only for a file that needs it. */
export const loadInstrumenter = (): typeof Instrumenter =>
  (instrumenter ??= loadBundle(
    join(__dirname, 'instrument.bundle.js'),
    require,
  ) as typeof Instrumenter);

const loadCheck = (name: string, isModule: boolean): string =>
  isModule
    ? `import { check as ${name} } from ${JSON.stringify(pathToFileURL(CHECK).href)}`
    : `var ${name} = require(${JSON.stringify(CHECK)}).check`;

/** A module's source as Node should run it. `isModule` is left out where Node has not said. */
export function instrumentForNode(source: string, path: string, isModule?: boolean): string {
  if (!isProjectFile(path) || path.startsWith(OUR_CODE) || !mayHaveAsserts(source)) return source;
  const { instrument, applyInsertions } = loadInstrumenter();
  return applyInsertions(
    source,
    instrument(source, path, {
      load: (name, looksLikeModule) => loadCheck(name, isModule ?? looksLikeModule),
    }),
  );
}
