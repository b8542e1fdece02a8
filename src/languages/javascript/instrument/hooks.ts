import type { LoadFnOutput, LoadHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { instrumentForNode } from './for-node';
import type { Change } from './positions';

export type OnChange = (path: string, change: Change) => void;

export function instrumentedSource(source: string, path: string, onChange: OnChange): string {
  const result = instrumentForNode(source, path);
  if (result) onChange(path, { shifts: result.shifts, length: result.code.length });
  return result?.code ?? source;
}

/** CommonJS is left to the hook on `require`. */
export function withInstrumentedSource(
  url: string,
  loaded: LoadFnOutput,
  onChange: OnChange,
): LoadFnOutput {
  if (!url.startsWith('file:') || !loaded.source || !loaded.format?.startsWith('module'))
    return loaded;
  if (url.includes('/node_modules/')) return loaded;
  const source =
    typeof loaded.source === 'string'
      ? loaded.source
      : new TextDecoder().decode(loaded.source as Uint8Array);
  const instrumented = instrumentedSource(source, fileURLToPath(url), onChange);
  return instrumented === source ? loaded : { ...loaded, source: instrumented };
}

// Before Node 22.15 the rest runs in a thread of its own, and tells the main one what it changed.
let port: MessagePort | undefined;

export function initialize(data: { port: MessagePort }): void {
  port = data.port;
}

export const load: LoadHook = async (url, context, nextLoad) =>
  withInstrumentedSource(url, await nextLoad(url, context), (...message) =>
    port?.postMessage(JSON.stringify(message)),
  );
