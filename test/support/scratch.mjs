// Apart from product.mjs, so that a test of the build alone does not compile the source too.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { cli, needBuild, root } from './build.mjs';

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
