// `node --import nose2assert/register`
import Module, { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';
import { instrumentForNode } from './for-node';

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

// With `--require`, this file also runs in the thread that `register` starts.
if (isMainThread) register('./hooks.js', pathToFileURL(__filename));
