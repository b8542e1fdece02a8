import type { LoadFnOutput, LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { instrumentForNode } from './for-node';

/** CommonJS is left to the hook on `require`. */
export function withInstrumentedSource(url: string, loaded: LoadFnOutput): LoadFnOutput {
  if (!url.startsWith('file:') || !loaded.source || !loaded.format?.startsWith('module'))
    return loaded;
  const source =
    typeof loaded.source === 'string'
      ? loaded.source
      : new TextDecoder().decode(loaded.source as Uint8Array);
  const instrumented = instrumentForNode(source, fileURLToPath(url), true);
  return instrumented === source ? loaded : { ...loaded, source: instrumented };
}

export const load: LoadHook = async (url, context, nextLoad) =>
  withInstrumentedSource(url, await nextLoad(url, context));
