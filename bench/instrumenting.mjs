// `node bench/instrumenting.mjs [rounds] [runner…]`. What failure reports cost a passing suite, in CPU
// time, beside a hook of the same kind that does nothing.
import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { env, fromRoot, inScratch, median, printTable } from './measure.mjs';

const testCase = (id) => `it('sorts ${id}', () => {
  const sorted = Array.from({ length: 2000 }, (_, index) => (index * 7919 + ${id}) % 1009).sort((a, b) => a - b);
  assert(sorted.length === 2000);
  assert(sorted[0] <= sorted.at(-1), 'in order');
  assert(new Set(sorted).size > 1000);
});\n`;

const EMPTY_HOOK = `import Module from 'node:module';
if (Module.registerHooks) Module.registerHooks({ load: (url, context, next) => next(url, context) });
else Module.register('data:text/javascript,export const load = (url, context, next) => next(url, context);');`;

const jestConfig = (transformer) =>
  JSON.stringify({
    cacheDirectory: 'node_modules/.cache/jest',
    transform: { '\\.js$': transformer },
  });

const CONFIGS = {
  'package.json': '{}',
  'empty-hook.mjs': EMPTY_HOOK,
  'empty.config.mjs': "export default { plugins: [{ name: 'empty', transform() {} }] };",
  'with.config.mjs':
    "import plugin from 'nose2assert/vitest';\nexport default { plugins: [plugin()] };",
  'empty.jest.json': jestConfig('babel-jest'),
  'with.jest.json': jestConfig('nose2assert/jest'),
};

const IMPORT = "import assert from 'node:assert';\n";
const hooked = (...args) => ({
  empty: ['--import', './empty-hook.mjs', ...args],
  shown: ['--import', 'nose2assert/register', ...args],
});
const configured = (ending, ...args) => ({
  empty: [...args, '--config', `empty.${ending}`],
  shown: [...args, '--config', `with.${ending}`],
});
const RUNNERS = {
  'node:test': { head: `${IMPORT}import { it } from 'node:test';`, ...hooked('--test') },
  mocha: { head: IMPORT, ...hooked('node_modules/mocha/bin/mocha.js', '*.test.mjs') },
  vitest: {
    head: `${IMPORT}import { it } from 'vitest';`,
    ...configured('config.mjs', 'node_modules/vitest/vitest.mjs', 'run'),
  },
  jest: {
    head: "const assert = require('node:assert');",
    extension: 'js',
    ...configured('jest.json', 'node_modules/jest/bin/jest.js', '--runInBand'),
  },
};

function writeSuite(folder, { head, extension = 'mjs' }) {
  mkdirSync(join(folder, 'node_modules'));
  for (const name of ['mocha', 'vitest', 'jest', 'babel-jest'])
    symlinkSync(fromRoot(`node_modules/${name}`), join(folder, 'node_modules', name));
  symlinkSync(fromRoot(''), join(folder, 'node_modules/nose2assert'));
  for (const [name, text] of Object.entries(CONFIGS)) writeFileSync(join(folder, name), text);
  const cases = Array.from({ length: 25 }, (_, id) => testCase(id)).join('');
  for (let file = 0; file < 20; file++)
    writeFileSync(join(folder, `${file}.test.${extension}`), `${head}\n${cases}`);
}

/** User and system seconds of a process and all that it started. */
function cpuTime(args, cwd) {
  const script = ['-c', '"$@" >&2 && times', 'bash', process.execPath, ...args];
  const { status, stdout, stderr } = spawnSync('bash', script, { cwd, env, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`);
  const parts = [...stdout.matchAll(/(\d+)m(\d+)[.,](\d+)s/g)];
  return parts.reduce(
    (sum, [, minutes, whole, part]) => sum + minutes * 60 + Number(`${whole}.${part}`),
    0,
  );
}

function measure(runner, rounds, folder) {
  writeSuite(folder, runner);
  const all = Array.from({ length: rounds }, () => {
    rmSync(join(folder, 'node_modules/.cache'), { recursive: true, force: true });
    const [emptyFirst, first, empty, later] = ['empty', 'shown', 'empty', 'shown'].map((name) =>
      cpuTime(runner[name], folder),
    );
    return { empty, later, firstCost: first / emptyFirst, laterCost: later / empty };
  });
  const middle = (name) => median(all.map((round) => round[name]));
  return [
    ...['empty', 'later'].map((name) => `${middle(name).toFixed(2)} s`),
    ...['laterCost', 'firstCost'].map((name) => `${Math.round((middle(name) - 1) * 100)}%`),
  ];
}

export async function instrumenting(rounds = 7, names = Object.keys(RUNNERS)) {
  const rows = [];
  for (const name of names) {
    if (!RUNNERS[name]) throw new Error(`the runners are ${Object.keys(RUNNERS).join(', ')}`);
    rows.push([name, ...(await inScratch((folder) => measure(RUNNERS[name], rounds, folder)))]);
  }
  printTable(
    `A passing suite on Node ${process.version}: 20 files, 500 tests, 1,500 asserts. CPU time, median of ${rounds}`,
    ['runner', 'empty hook', 'instrumented', 'cost', 'cost with empty caches'],
    rows,
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [rounds = 7, ...names] = process.argv.slice(2);
  await instrumenting(Number(rounds), names.length ? names : undefined);
}
