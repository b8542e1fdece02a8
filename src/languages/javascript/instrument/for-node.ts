import { cached } from './cache';
import { isShipped } from './candidates';
import type { Instrumented } from './instrument';
import { buildStamp, isCandidate, loadInstrumenter } from './instrumenter';

/** A module as Node should run it, or nothing if it stays as it is. */
export function instrumentForNode(source: string, path: string): Instrumented | undefined {
  if (!isCandidate(source, path)) return undefined;
  const options = { isShipped: isShipped(source, path) };
  return cached(`node ${path}`, [buildStamp(), String(options.isShipped), source], () =>
    loadInstrumenter().instrument(source, path, options),
  );
}
