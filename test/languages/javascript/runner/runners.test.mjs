// Moved suites, under the real runners.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, scratch } from '../../../support/product.mjs';

const fixture = (name) => readFileSync(join(root, 'fixtures/runner', name), 'utf8');
const TRACE = "module.exports = (step) => require('fs').appendFileSync('trace', `${step}\\n`);";
const EQUAL = "\nfunction assert_equal(a, b) { if (a !== b) throw new Error('differ'); }\n";

const RUNNERS = {
  node: [['--test', '--test-reporter=spec'], /pass 14\n.*fail 1\n.*\n.*skipped 1/],
  mocha: [['node_modules/mocha/bin/mocha.js'], /12 passing.*\n +1 pending\n +1 failing/],
  vitest: [
    ['node_modules/vitest/vitest.mjs', 'run', '--globals', '--reporter=verbose', '--maxWorkers=1'],
    /1 failed \| 12 passed \| 1 skipped/,
  ],
};

test.each(Object.keys(RUNNERS))('the same steps run in the same order under %s', (runner) => {
  const [args, totals] = RUNNERS[runner];
  const folder = scratch({
    'package.json': {},
    'test/stack.test.js': fixture('by-hand.js').replace('./trace', '../trace') + EQUAL,
    'test/cart.test.mjs': fixture('collected.mjs').replace('./trace', '../trace') + EQUAL,
    'trace.cjs': TRACE,
  }).link('mocha', 'vitest');
  const steps = () => folder.read('trace').trim().split('\n');
  expect(folder.node(['test/stack.test.js']).status).toBe(0);
  const byHand = steps();
  folder.write('trace', '');

  expect(folder.run(['--runner', runner]).stdout).toContain('Run the moved tests with');
  const { output } = folder.node(args);
  expect(output).toMatch(totals);
  for (const title of [
    'Starts out empty',
    'pops last item',
    'Shopping cart',
    'When full',
    'starts afresh',
    'check even 1',
  ])
    expect(output).toContain(title);
  expect(steps().filter((step) => byHand.includes(step))).toEqual(byHand);
  expect(
    steps()
      .filter((step) => !byHand.includes(step))
      .join(', '),
  ).toBe(
    'module up, class up, down 2, down 0, down 3, calls 0, own, even 0, even 1, even 2, 1, 1,2, module down',
  );
  expect(folder.run(['--runner', runner, '--check']).status).toBe(0);
});

/** Each step goes to a file that is named for the suite which took it. */
const withTrace = (name) => {
  const fs = name.endsWith('.mjs') ? "import fs from 'fs';" : "const fs = require('fs');";
  const trace = `function trace(step) { fs.appendFileSync('${name}.trace', step + '\\n'); }`;
  return `${fs}\n${trace}\n${fixture(`kinds/${name}`)}`;
};

let stepsByHand;

test.each(Object.keys(RUNNERS))('every kind of run by hand keeps its steps under %s', (runner) => {
  const names = readdirSync(join(root, 'fixtures/runner/kinds'));
  const pathOf = (name) => `test/${name.replace('.', '.test.')}`;
  const files = Object.fromEntries(names.map((name) => [pathOf(name), withTrace(name)]));
  const folder = scratch({ 'package.json': {}, ...files }).link('mocha', 'vitest');
  const takeSteps = () =>
    names.map((name) => {
      const steps = folder.read(`${name}.trace`);
      folder.write(`${name}.trace`, '');
      return [name, steps];
    });
  if (!stepsByHand) {
    for (const name of names) expect(folder.node([pathOf(name)]).status).toBe(0);
    stepsByHand = takeSteps();
  }

  folder.run(['--runner', runner]);
  for (const name of names) expect(folder.read(pathOf(name))).toMatch(/\b(?:it|test)\(\S.*=>/);
  const { status, output } = folder.node([
    ...RUNNERS[runner][0],
    ...(runner === 'vitest' ? ['--no-isolate'] : []),
  ]);
  expect(status, output).toBe(0);
  expect(takeSteps()).toEqual(stepsByHand);
});
