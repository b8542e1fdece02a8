import { expect, test } from 'vitest';
import { cli, scratch } from '../support/product.mjs';

const IN_WORKER = "if (!require('worker_threads').isMainThread)";
const onOpen = (action) =>
  `${IN_WORKER} { const fs = require('fs'); const open = fs.openSync;
  fs.openSync = (path, ...rest) => { if (/30\\.mjs$/.test(path)) ${action}; return open(path, ...rest); }; }`;

test('a large run gives the same report, whatever becomes of its workers and the native parser', () => {
  const folder = scratch({
    ...Object.fromEntries(
      Array.from({ length: 70 }, (_, index) => [`${index}.mjs`, `eq_(a, ${index});\nok_(...b);\n`]),
    ),
    'setup.mjs': 'globalThis.eq_ = (a, b) => { if (a != b) throw 1; };',
    'broken.mjs': 'ok_(a +);',
    'deep.mjs': `ok_(${'['.repeat(30_000)}${']'.repeat(30_000)});`,
  });
  const runWith = (hook) => {
    folder.write('.hook', hook);
    const { status, stdout, stderr } = folder.node(['-r', './.hook', cli, '--diff']);
    return { status, stdout, stderr };
  };
  const alone = runWith("require('worker_threads').Worker = class { constructor() { throw 1; } };");
  expect(alone.stderr).toContain('Would convert 70 calls in 70 files; left 70; 2 files failed.');
  const noteParser =
    "fs.writeFileSync('.parser', String(/oxc-parser/.test(Object.keys(require.cache))))";
  expect(runWith(onOpen(noteParser))).toEqual(alone);
  expect(folder.read('.parser')).toBe('true');
  expect(runWith(onOpen('process.exit(1)'))).toEqual(alone);
  expect(runWith("process.dlopen = () => { throw new Error('no binary'); };")).toEqual(alone);
});
