// What depends on the version of Node. run.mjs names other versions in TESTED_NODES.
import { delimiter } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PARTLY_COVERED, THROWING, placesIn } from '../support/covered.mjs';
import { cli, scratch } from '../support/product.mjs';

const REGISTER = ['--import', 'nose2assert/register'];
const HEADS = {
  mjs: "import assert from 'node:assert';\nimport { it } from 'node:test';\n",
  cjs: "const assert = require('node:assert');\nconst { it } = require('node:test');\n",
};

const tableOf = ({ stdout }) => / part\.\w+ +\|[^]*all fil.*/.exec(stdout)[0];

describe.each((process.env.TESTED_NODES ?? process.execPath).split(delimiter))('%s', (node) => {
  function project(files) {
    const folder = scratch(files).link('nose2assert', 'c8');
    return { ...folder, node: (...args) => folder.spawn(node, args) };
  }

  test('the command converts, and the failure shows its values', () => {
    const folder = project({
      'a.test.mjs': "const xs = ['tea'];\nassert_equal(xs.length, 2);\n",
      'b.test.ts': 'const n: number = 1;\nassert_true(n > 0);\n',
    });
    expect(folder.node(cli, 'a.test.mjs', 'b.test.ts').status).toBe(0);
    expect(folder.read('b.test.ts')).toContain('assert(n > 0);');
    const { status, output } = folder.node(...REGISTER, '--test', 'a.test.mjs');
    expect(status).toBe(1);
    expect(output).toMatch(/xs\.length +→ +1/);
  });

  test('a run on workers converts both languages, and V8 has no complaint', () => {
    const many = Array.from({ length: 500 }, (_, index) => [`t${index}.test.mjs`, 'ok_(a);\n']);
    const folder = project({
      ...Object.fromEntries(many),
      'test_a.py': 'from nose.tools import eq_\neq_(a, 1)\n',
    });
    expect(folder.node(cli)).toMatchObject({ status: 0, stderr: '' });
    expect(folder.read('t499.test.mjs')).toContain('assert(a);');
    expect(folder.read('test_a.py')).toBe('assert a == 1\n');
  });

  describe.each(Object.entries(HEADS))('in an .%s file', (extension, head) => {
    const name = `a.test.${extension}`;

    test('stack traces have their true columns', () => {
      const folder = project({ [name]: head + THROWING });
      const plain = placesIn(folder.node(name));
      expect(plain).toHaveLength(12);
      expect(placesIn(folder.node(...REGISTER, name))).toEqual(plain);
    });

    test("Node's coverage is the same", () => {
      const folder = project({ [`part.${extension}`]: head + PARTLY_COVERED });
      const rowOf = (...flags) =>
        tableOf(
          folder.node(...flags, '--experimental-test-coverage', '--test', `part.${extension}`),
        );
      const plain = rowOf();
      expect(plain).toMatch(/ part\..*\| +4(-|, 5, 6, 7, )8/);
      expect(rowOf(...REGISTER)).toBe(plain);
    });
  });

  test('so is the coverage of tests that run in the process of the runner', () => {
    const folder = project({ 'part.mjs': HEADS.mjs + PARTLY_COVERED });
    const isolation = /--(experimental-)?test-isolation/.exec(folder.node('--help').output)?.[0];
    const args = [
      '--experimental-test-coverage',
      ...(isolation ? ['--test', `${isolation}=none`] : []),
      'part.mjs',
    ];
    const [plain, shown] = [[], REGISTER].map((flags) => folder.node(...flags, ...args));
    expect(tableOf(shown)).toBe(tableOf(plain));
    expect(shown.stderr).toBe(plain.stderr);
  });

  test("c8's coverage is the same", () => {
    const folder = project({ 'part.mjs': HEADS.mjs + PARTLY_COVERED });
    function coverageOf(...flags) {
      folder.node('node_modules/c8/bin/c8.js', '--reporter=json', node, ...flags, 'part.mjs');
      return JSON.parse(folder.read('coverage/coverage-final.json'));
    }
    const plain = coverageOf();
    expect(Object.values(plain[folder.path('part.mjs')].s)).toContain(0);
    expect(coverageOf(...REGISTER)).toEqual(plain);
  });

  test('the text of a function runs in a worker and in a new context', () => {
    const folder = project({
      'a.cjs': `const { Worker } = require('node:worker_threads');
const assert = require('node:assert');
const check = (n) => assert(n > 1, 'too small');
function job() { const assert = require('node:assert'); const n = 2; assert(n > 0); console.log('ran'); }
const there = require('node:vm').runInNewContext('(' + check + ')', { assert });
there(2);
try { there(1); } catch (error) { console.log(error.message); }
new Worker('(' + job + ')()', { eval: true, execArgv: [] });`,
    });
    expect(folder.node(...REGISTER, 'a.cjs').output).toBe('too small\nran\n');
  });
});
