// Converts copies of a Python checkout, and runs its tests under nose before and after.
// Prints the tables of docs/python.md.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { cli, env, inScratch, printTable, sideBySide, timeProcess } from './measure.mjs';

const USAGE = `node bench/python.mjs CHECKOUT [options] [-- NOSE ARGUMENTS]
  --nose2pytest FOLDER  a checkout of nose2pytest, to run beside nose2assert
  --python PATH         a Python with nose and pytest, and fissix for nose2pytest (default: python3)
  --rounds N            how often each tool is timed; 0 for no timing (default: 5)
  --no-tests            do not run the suite`;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    nose2pytest: { type: 'string' },
    python: { type: 'string', default: 'python3' },
    rounds: { type: 'string', default: '5' },
    'no-tests': { type: 'boolean' },
  },
});
const [checkout, ...noseArguments] = positionals;
const script = flags.nose2pytest && resolve(flags.nose2pytest, 'nose2pytest/script.py');
if (!checkout || ![checkout, script ?? '.'].every(existsSync)) {
  console.error(USAGE);
  process.exit(2);
}

const tools = {
  nose2assert: [process.execPath, cli, '.'],
  ...(script && { nose2pytest: [flags.python, script, '.'] }),
};

const copyTo = (folder) =>
  cpSync(checkout, folder, { recursive: true, filter: (path) => basename(path) !== '.git' });

function python(args, cwd) {
  const options = { cwd, env: { ...env, PYTHONHASHSEED: '0' }, encoding: 'utf8' };
  return spawnSync(flags.python, args, { ...options, maxBuffer: Infinity });
}

/** Counts by name alone, so that neither tool is the judge. Namesakes from numpy count too. */
function callsIn(folder) {
  const listing = python(['-c', 'import nose.tools as t; print(*t.__all__)']);
  if (listing.status !== 0) throw new Error(`${flags.python} cannot import nose`);
  const names = listing.stdout.match(/assert_\w+|ok_|eq_/g).join('|');
  const call = new RegExp(`(?<!def |#.*)\\b(?:${names})\\s*\\(`, 'g');
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.py'))
    .reduce(
      (sum, name) => sum + [...readFileSync(join(folder, name), 'latin1').matchAll(call)].length,
      0,
    );
}

/** From each test to `passed`, `failure`, `error` or `skipped`. */
function resultsIn(folder) {
  const report = join(folder, 'nose-results.xml');
  const run = python(
    ['-m', 'nose', '--with-xunit', '--xunit-file', report, ...noseArguments],
    folder,
  );
  if (!existsSync(report)) throw new Error(`nose did not finish:\n${run.stderr.slice(-2000)}`);
  const results = new Map();
  const testCase =
    /<testcase classname="([^"]*)" name="([^"(]*)[^>]*>(?:<(failure|error|skipped))?/g;
  for (const [, owner, name, result = 'passed'] of readFileSync(report, 'utf8').matchAll(
    testCase,
  )) {
    // A generator's tests share its name.
    let number = 1;
    while (results.has(`${owner}.${name} ${number}`)) number++;
    results.set(`${owner}.${name} ${number}`, result);
  }
  return results;
}

const measure = (command) =>
  inScratch((folder) => {
    copyTo(folder);
    if (command) timeProcess(command, folder);
    return { calls: callsIn(folder), results: flags['no-tests'] ? new Map() : resultsIn(folder) };
  });

const before = await measure();
const passed = [...before.results.values()].filter((result) => result === 'passed').length;
const commands = Object.values(tools).map((command) => ({ command, prepare: copyTo }));
const times = await sideBySide(Number(flags.rounds), commands);
const rows = [];
for (const [index, [name, command]] of Object.entries(tools).entries()) {
  const { calls, results } = await measure(command);
  const changed = [...before.results].filter(([test, result]) => results.get(test) !== result);
  for (const [test, result] of changed)
    console.error(`${name}: ${test}: ${result} became ${results.get(test) ?? 'missing'}`);
  rows.push([
    name,
    times[index] ? `${(times[index] / 1000).toFixed(2)} s` : '-',
    before.calls - calls,
    flags['no-tests'] ? '-' : changed.length,
    flags['no-tests'] ? '-' : changed.filter(([, result]) => result === 'passed').length,
  ]);
}
printTable(
  `${basename(resolve(checkout))}: ${before.calls} calls with nose's names; ${before.results.size} tests, of which ${passed} pass`,
  ['tool', 'time', 'calls converted', 'results changed', 'passed only before'],
  rows,
);
