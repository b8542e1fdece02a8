// `nose2assert/vitest`: a Vite plugin.
import { fileURLToPath } from 'node:url';
import { cached } from './cache.js';
import { isShipped } from './candidates.js';
import { buildStamp, isCandidate, loadInstrumenter } from './instrumenter.js';
import { identityOf, shifted } from './source-maps.js';

const RUNTIME = 'virtual:nose2assert';
const RUNTIME_FILE = fileURLToPath(new URL('in-vitest.js', import.meta.url));

interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** The part of Vite's plugin type that is used, so that Vite need not be installed for types. */
export interface VitePlugin {
  name: string;
  enforce: 'pre';
  configResolved(config: object): void;
  resolveId(id: string): string | undefined;
  load(id: string): string | undefined;
  transform(source: string, id: string): { code: string; map: SourceMap } | undefined;
}

function instrumentForVite(
  source: string,
  path: string,
): [code: string, mappings: string] | undefined {
  const options = { isShipped: isShipped(source, path), load: `import '${RUNTIME}'` };
  return cached(`vite ${path}`, [buildStamp(), String(options.isShipped), source], () => {
    const result = loadInstrumenter().instrument(source, path, options);
    return result && [result.code, shifted(identityOf(source), result.shifts)];
  });
}

export default function nose2assert(): VitePlugin {
  let isInBrowser = false;
  return {
    name: 'nose2assert',
    // Before types are stripped, so that a report quotes the source as it was written.
    enforce: 'pre',
    configResolved({ test }: { test?: { browser?: { enabled?: boolean } } }) {
      isInBrowser = test?.browser?.enabled === true;
    },
    resolveId: (id) => (id === RUNTIME ? `\0${RUNTIME}` : undefined),
    // Vite would not run a CommonJS file from outside node_modules, as in a linked checkout.
    load: (id) =>
      id === `\0${RUNTIME}`
        ? `import { createRequire } from 'node:module';\nconst path = ${JSON.stringify(RUNTIME_FILE)};\ncreateRequire(path)(path).install(globalThis);\n`
        : undefined,
    transform(source, id) {
      const [path = '', query = ''] = id.split('?');
      if (isInBrowser || /\b(raw|url)\b/.test(query) || !isCandidate(source, path))
        return undefined;
      const [code, mappings = ''] = instrumentForVite(source, path) ?? [];
      if (code === undefined) return undefined;
      const map = { version: 3, sources: [path], sourcesContent: [source], names: [], mappings };
      return { code, map };
    },
  };
}

export { nose2assert };
