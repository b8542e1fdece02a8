import { createRequire } from 'node:module';
import { join } from 'node:path';
import { convert, createFileSystemHost, plan } from '../../src/index';
import { cli, needBuild, root } from './build.mjs';
import { scratch } from './scratch.mjs';

export { cli, convert, plan, root, scratch };

const load = createRequire(import.meta.url);

/** `nose2assert` itself, and files in `dist`, come from the build. */
export const require = Object.assign(
  (id) => {
    if (/^nose2assert(?!.*json$)|\/dist\/(src|transforms)\//.test(id)) needBuild();
    return load(id);
  },
  { resolve: load.resolve },
);
export const built = (path) => require(join(root, 'dist/src', path));

export const IMPORT = "import assert from 'node:assert';\n";

/** Converts the first file through the library, with the others on disk beside it. */
export function convertAmong(files, options) {
  const [[name, source]] = Object.entries(files);
  const host = createFileSystemHost(options);
  return convert(source, scratch({ 'package.json': {}, ...files }).path(name), {
    ...options,
    types: undefined,
    host,
  });
}

export const reasonsOf = ({ findings }) =>
  findings.map((finding) => finding.reason ?? finding.status);
