// `node --import nose2assert/register`
import Module, { register, type LoadFnOutput } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';
import { instrumentForNode } from './for-node';
import { withInstrumentedSource } from './hooks';

interface Compiling {
  _compile(source: string, filename: string, format?: string): unknown;
}

// Node 20 has no public hook for `require`. This is the method that every CommonJS loader wraps.
const prototype = Module.prototype as unknown as Compiling;
const compile = prototype._compile;
prototype._compile = function (
  this: Compiling,
  source: string,
  filename: string,
  format?: string,
): unknown {
  const isModule = format === undefined ? undefined : format.startsWith('module');
  return compile.call(this, instrumentForNode(source, filename, isModule), filename, format);
};

type SyncLoad = (url: string, context: object) => LoadFnOutput;
const { registerHooks } = Module as {
  registerHooks?(hooks: { load(url: string, context: object, next: SyncLoad): LoadFnOutput }): void;
};

// From Node 22.15 a hook can run on this thread, which saves starting another.
if (registerHooks)
  registerHooks({ load: (url, context, next) => withInstrumentedSource(url, next(url, context)) });
// With `--require`, this file also runs in the thread that `register` starts.
else if (isMainThread) register('./hooks.js', pathToFileURL(__filename));
