#!/usr/bin/env node
// Loading and compiling the modules one by one takes longer than converting a small file. So the
// build bundles command.ts and keeps V8's bytecode for it, which another Node version just ignores.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'command.bundle.js');
const cachePath = join(__dirname, 'command.bundle.cache');

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cachePath);
  } catch {
    return undefined;
  }
}

const script = new Script(
  `(function (require, __dirname) {${readFileSync(filename, 'latin1')}\n})`,
  { filename, cachedData: readCache() },
);
// After a run, so that it holds the functions that a run needs. Only the build sets this.
if (process.env.NOSE2ASSERT_WRITE_CACHE)
  process.on('exit', () => writeFileSync(cachePath, script.createCachedData()));
(script.runInThisContext() as (load: NodeJS.Require, folder: string) => void)(require, __dirname);
