// Loading and compiling modules one by one takes longer than working on a small file. So the build
// bundles what short-lived processes need and keeps V8's bytecode, which another Node version ignores.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

type Wrapper = (load: NodeJS.Require, module: { exports: unknown }, folder: string) => void;

function readIfThere(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

export function loadBundle(filename: string, load: NodeJS.Require): unknown {
  const cachePath = filename.replace(/js$/, 'cache');
  const source = `(function (require, module, __dirname) {${readFileSync(filename, 'latin1')}\n})`;
  const script = new Script(source, { filename, cachedData: readIfThere(cachePath) });
  // After a run, so that it holds the functions that a run needs. Only the build sets this.
  if (process.env.NOSE2ASSERT_WRITE_CACHE)
    process.on('exit', () => writeFileSync(cachePath, script.createCachedData()));
  const module = { exports: {} };
  (script.runInThisContext() as Wrapper)(load, module, dirname(filename));
  return module.exports;
}
