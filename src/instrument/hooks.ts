import type { LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { instrumentForNode } from './for-node';

export const load: LoadHook = async (url, context, nextLoad) => {
  const loaded = await nextLoad(url, context);
  // CommonJS comes without its source, and is compiled on the main thread.
  if (!url.startsWith('file:') || !loaded.source || !/^(module|commonjs)/.test(loaded.format ?? ''))
    return loaded;
  const source =
    typeof loaded.source === 'string'
      ? loaded.source
      : new TextDecoder().decode(loaded.source as Uint8Array);
  const instrumented = instrumentForNode(
    source,
    fileURLToPath(url),
    loaded.format!.startsWith('module'),
  );
  return instrumented === source ? loaded : { ...loaded, source: instrumented };
};
