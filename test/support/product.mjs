import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { convert, createFileSystemHost, plan } from '../../src/index';
import { cli, needBuild, root } from './build.mjs';

export { cli, convert, plan, root };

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

/** A folder with these files, which goes when the test ends. */
export function scratch(files = {}) {
  const dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'nose2assert-')));
  onTestFinished(() => fs.rmSync(dir, { recursive: true, force: true }));
  const path = (name) => join(dir, name);
  const folder = {
    dir,
    path,
    read: (name, encoding = 'utf8') => fs.readFileSync(path(name), encoding),
    write(name, content) {
      fs.mkdirSync(dirname(path(name)), { recursive: true });
      fs.writeFileSync(
        path(name),
        typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
    },
    /** Makes this package, and any of its dependencies, importable from the folder. */
    link(...packages) {
      if (packages.includes('nose2assert')) needBuild();
      for (const name of packages) {
        fs.mkdirSync(dirname(path(`node_modules/${name}`)), { recursive: true });
        fs.symlinkSync(
          name === 'nose2assert' ? root : join(root, 'node_modules', name),
          path(`node_modules/${name}`),
        );
      }
      return folder;
    },
    spawn(command, args, options) {
      if (args.some((arg) => arg.startsWith(join(root, 'dist')) || arg.includes(cli))) needBuild();
      // A nested runner must not think that it is part of this one.
      const inherited = Object.entries(process.env).filter(
        ([key]) => !/^(VITEST|NODE_TEST|FORCE_COLOR|GITHUB_)/.test(key),
      );
      const env = { ...Object.fromEntries(inherited), NO_COLOR: '1' };
      const result = spawnSync(command, args, {
        cwd: dir,
        env,
        encoding: 'utf8',
        maxBuffer: Infinity,
        ...options,
      });
      return { ...result, output: `${result.stdout}${result.stderr}` };
    },
    node: (args, options) => folder.spawn(process.execPath, args, options),
    run: (args = [], options) => folder.node([cli, ...args], options),
    git: (...args) =>
      execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
        cwd: dir,
        stdio: 'pipe',
      }),
  };
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder;
}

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
