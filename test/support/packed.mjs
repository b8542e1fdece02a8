import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { needBuild } from './build.mjs';
import { require, root, scratch } from './product.mjs';

/** Installs the tarball with only its declared dependencies, and gives a maker of folders that use it. */
export function usePackedPackage() {
  const manifest = require('nose2assert/package.json');
  let home;
  beforeAll(() => {
    needBuild();
    home = fs.mkdtempSync(join(tmpdir(), 'nose2assert-packed-'));
    const staged = join(home, 'staged');
    for (const name of manifest.files)
      fs.cpSync(join(root, name), join(staged, name), { recursive: true });
    // npm runs `prepare` even with --ignore-scripts, and that would rebuild under the other tests.
    fs.writeFileSync(join(staged, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
    const tarball = execFileSync('npm', ['pack', '--silent'], { cwd: staged, encoding: 'utf8' });
    const installed = join(home, 'node_modules/nose2assert');
    fs.mkdirSync(installed, { recursive: true });
    execFileSync('tar', ['-xf', tarball.trim(), '-C', installed, '--strip-components=1'], {
      cwd: staged,
    });
    for (const name of Object.keys(manifest.dependencies)) {
      fs.mkdirSync(dirname(join(home, 'node_modules', name)), { recursive: true });
      fs.symlinkSync(join(root, 'node_modules', name), join(home, 'node_modules', name));
    }
  });
  afterAll(() => fs.rmSync(home, { recursive: true, force: true }));

  return (files) => {
    const folder = scratch(files);
    fs.symlinkSync(join(home, 'node_modules'), folder.path('node_modules'));
    const command = `node_modules/nose2assert/${manifest.bin.nose2assert}`;
    return { ...folder, run: (args = [], options) => folder.node([command, ...args], options) };
  };
}
