// `nose2assert/vitest`: a Vite plugin.
import { fileURLToPath } from 'node:url';
import MagicString, { type SourceMap } from 'magic-string';
import { isProjectFile } from './candidates.js';
import { loadInstrumenter } from './for-node.js';

const RUNTIME = 'virtual:nose2assert';
const CHECK = fileURLToPath(new URL('check.js', import.meta.url));

/** The part of Vite's plugin type that is used, so that Vite need not be installed for types. */
export interface VitePlugin {
  name: string;
  enforce: 'pre';
  resolveId(id: string): string | undefined;
  load(id: string): string | undefined;
  transform(source: string, id: string): { code: string; map: SourceMap } | undefined;
}

export default function nose2assert(): VitePlugin {
  return {
    name: 'nose2assert',
    // Before types are stripped, so that a report quotes the source as it was written.
    enforce: 'pre',
    resolveId: (id) => (id === RUNTIME ? `\0${RUNTIME}` : undefined),
    // Vite would not run a CommonJS file from outside node_modules, as in a linked checkout.
    load: (id) =>
      id === `\0${RUNTIME}`
        ? `import { createRequire } from 'node:module';\nconst path = ${JSON.stringify(CHECK)};\nexport const { check } = createRequire(path)(path);\n`
        : undefined,
    transform(source, id) {
      const [path = '', query = ''] = id.split('?');
      if (!isProjectFile(path) || /\b(raw|url)\b/.test(query)) return undefined;
      const insertions = loadInstrumenter().instrument(source, path, {
        load: (name) => `import { check as ${name} } from '${RUNTIME}'`,
      });
      if (!insertions.length) return undefined;
      const code = new MagicString(source);
      for (const { at, text } of insertions) code.appendLeft(at, text);
      return {
        code: code.toString(),
        map: code.generateMap({ source: path, hires: 'boundary', includeContent: true }),
      };
    },
  };
}

export { nose2assert };
