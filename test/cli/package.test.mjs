import { expect, test } from 'vitest';
import { require, root, scratch } from '../support/product.mjs';

test('the packed files run with only the declared dependencies', () => {
  const { dependencies, bin, exports } = require('nose2assert/package.json');
  const folder = scratch({ 'a.mjs': 'ok_(a);\n', 'node_modules/nose2assert/.keep': '' }).link(
    ...Object.keys(dependencies),
  );
  // npm runs `prepare` even with --ignore-scripts, and that would rebuild under the other tests.
  const staged = scratch({
    'package.json': { ...require('nose2assert/package.json'), scripts: {} },
  });
  staged.spawn('cp', ['-r', ...['dist', 'schema.json'].map((name) => root + name), '.']);
  const tarball = staged.spawn('npm', ['pack', '--silent']).stdout.trim();
  folder.spawn('tar', [
    '-xf',
    staged.path(tarball),
    '-C',
    'node_modules/nose2assert',
    '--strip-components=1',
  ]);

  expect(folder.node([`node_modules/nose2assert/${bin.nose2assert}`, '--types']).stdout).toContain(
    'Converted 1 call',
  );
  const entries = Object.keys(exports).filter((entry) => !/json$|\*/.test(entry));
  const imports = [...entries, './transforms/wpt']
    .map((entry) => `await import('nose2assert${entry.slice(1)}');`)
    .join('');
  const script = `${imports} const { convert } = await import('nose2assert'); const { isIn } = await import('nose2assert/tools'); console.log(typeof convert, typeof isIn);`;
  expect(folder.node(['--input-type=module', '-e', script]).output).toBe('function function\n');
});
