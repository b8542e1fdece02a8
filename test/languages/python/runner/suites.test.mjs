// Whole suites, run before under nose and after under pytest. Every test and fixture notes that it ran.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect, test, vi } from 'vitest';
import { needBuild, root } from '../../../support/build.mjs';
import { scratch } from '../../../support/scratch.mjs';

needBuild();
const load = createRequire(join(root, 'dist/src/shells/cli/main.js'));
const { parseArguments } = load('./arguments.js');
const { runOnPaths } = load('./run.js');

const here = import.meta.dirname;
const PYTHONS = [process.env.PYTHON, 'python3', '/usr/bin/python3'].filter(Boolean);

/** The interpreter itself, since a version manager's shim takes longer to start than a suite to run. */
function pythonWith(check, what) {
  for (const python of PYTHONS) {
    const code = `${check}; import sys; print(sys.executable)`;
    const { status, stdout } = spawnSync(python, ['-c', code], { encoding: 'utf8' });
    if (status === 0) return stdout.trim();
  }
  throw new Error(`these tests need a python3 with ${what}`);
}

const withPytest = pythonWith(
  'import pytest; assert pytest.version_tuple >= (8,)',
  'pytest 8 or later',
);
let withNose;

/** The command's work in this process, which loads the parser once for all tests. */
async function runCommand({ dir }, args) {
  const home = process.cwd();
  let output = '';
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockImplementation((text) => Boolean((output += text))),
  );
  process.chdir(dir);
  try {
    const status = await runOnPaths(parseArguments(args));
    return { status, output: stripVTControlCharacters(output) };
  } finally {
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}

function runIn(folder, python, args) {
  const trace = join(scratch({ trace: '' }).dir, 'trace');
  const env = {
    ...process.env,
    TRACE: trace,
    PYTHONPATH: here,
    PYTHONDONTWRITEBYTECODE: '1',
    PYTEST_DISABLE_PLUGIN_AUTOLOAD: '1',
  };
  const { output } = folder.spawn(python, args, { env });
  return { output, trace: fs.readFileSync(trace, 'utf8').split('\n').filter(Boolean) };
}

const runNose = (folder) =>
  runIn(folder, (withNose ??= pythonWith('import nose', 'nose')), ['-m', 'nose']);

/** As the `pytest` command does, without the working folder on the path, and with nose out of reach. */
function runPytest(folder) {
  const start =
    'import sys, pytest; del sys.path[0]; sys.modules.update(nose=None, spec=None); pytest.main()';
  const run = runIn(folder, withPytest, [
    '-c',
    start,
    '-rA',
    '--tb=native',
    '--strict-markers',
    '-p',
    'no:cacheprovider',
    // It collects garbage several times at exit.
    '-p',
    'no:unraisableexception',
  ]);
  const failed = [...run.output.matchAll(/^(?:FAILED|ERROR) (?:\S*::)?([^\s[]+)/gm)].map(
    ([, name]) => name,
  );
  return { ...run, failed };
}

const textsIn = ({ dir, read }) =>
  Object.fromEntries(
    fs
      .readdirSync(dir, { recursive: true })
      .filter((name) => /\.\w+$/.test(name))
      .map((name) => [name, read(name)]),
  );

function copyOf(name) {
  const folder = scratch();
  fs.cpSync(join(here, 'suites', name), folder.dir, { recursive: true });
  return folder;
}

/** Converts the folder, and checks that a second run has nothing to do. */
async function move(folder) {
  const { output, status } = await runCommand(folder, ['--runner', 'pytest', '.']);
  expect(status, output).toBe(0);
  const texts = textsIn(folder);
  expect((await runCommand(folder, ['--runner', 'pytest', '--diff', '.'])).output).not.toContain(
    '@@',
  );
  return { output, texts };
}

test('a nose suite runs the same tests and fixtures, in the same order and with the same results', async () => {
  const folder = copyOf('nose');
  const before = runNose(folder);
  const failedBefore = [...before.output.matchAll(/^(?:FAIL|ERROR): [\w.]*\.(\w+)/gm)].map(
    ([, name]) => name,
  );
  const { output, texts } = await move(folder);
  const after = runPytest(folder);

  expect(before.trace.length).toBeGreaterThan(90);
  expect(after.trace).toEqual(before.trace);
  expect(after.trace.join()).not.toContain('never');
  expect(after.failed).toEqual(failedBefore);
  expect(after.output).toMatch(/ 6 failed, \d+ passed, 3 skipped, 3 deselected/);
  expect(output).not.toContain('Left');
  expect(output).toContain('no equivalent in pytest itself: cover-package');
  expect(output).toContain('did not run: examples/test_demo.py');
  expect(texts['shop.py']).toContain('def setup(self)');
});

test("a spec suite runs as it did under spec's own command", async () => {
  const folder = copyOf('spec');
  await move(folder);
  const after = runPytest(folder);
  // Recorded with spec 1.4.1, which sets up the outer class twice for a nested one that has no setup.
  expect(after.trace).toEqual(
    fs.readFileSync(join(here, 'suites/spec.trace'), 'utf8').trim().split('\n'),
  );
  expect(after.failed).toEqual(['test_has_both_fails']);
  expect(after.output).toContain('1 failed, 8 passed, 1 skipped');
  // Its nested classes and its setup_method are pytest's now.
  expect((await runCommand(folder, ['--runner', 'pytest', '.'])).output).not.toContain('Left');
});

test('a config that exists is left as it is, and conftest.py adds what it lacks', async () => {
  const config =
    '[tool.pytest.ini_options]\npython_files = ["test_*.py"]\nmarkers = ["db: needs a database"]\n';
  const folder = scratch({
    'pyproject.toml': config,
    'setup.cfg': '[nosetests]\nstop = 1\n',
    'conftest.py': 'def pytest_configure(config):\n    print("configured")\n',
    'cart_tests.py':
      "from nose.plugins.attrib import attr\n\n@attr('db', 'slow')\ndef adding_test():\n    pass\n",
  });
  const { output, texts } = await move(folder);
  expect(texts['pyproject.toml']).toBe(config);
  expect(texts['pytest.ini']).toBeUndefined();
  expect(texts['conftest.py']).not.toContain('db');
  expect(output).toContain('add to pyproject.toml: addopts = -x');
  expect(runPytest(folder).output).toMatch(/configured[^]* 1 passed/);
});

test('files of one name, imports from the root and doctests run as nose ran them', async () => {
  const folder = scratch({
    'setup.py': 'raise SystemExit("not a test")\n',
    'setup.cfg': '[nosetests]\nwith-doctest = 1\n',
    'shop/__init__.py': '"""\n>>> 1 + 1\n2\n"""\nPRICE = 2\n',
    'tests/test_a/test_price.py': 'import shop\n\ndef test_price():\n    assert shop.PRICE == 2\n',
    'tests/test_b/test_price.py': 'from prices import LOW\n\ndef test_low():\n    assert LOW\n',
    'tests/test_b/prices.py': 'LOW = 1\n',
    'tests/data/test_sample.py': 'raise SystemExit("not a test")\n',
  });
  await move(folder);
  expect(runPytest(folder).output).toMatch(/= 3 passed in/);
});

const noting = (name) => `from tracing import note\n\ndef test_${name}():\n    note('${name}')\n`;

/** Runs the files under nose, and under pytest once they are moved. */
async function expectSameTrace(files, length) {
  const folder = scratch(files);
  const before = runNose(folder);
  const moved = await move(folder);
  expect(before.trace).toHaveLength(length);
  expect(runPytest(folder).trace).toEqual(before.trace);
  return moved;
}

test("folders, classes and doctest files keep nose's order, beside a hook of the project's own", async () => {
  const doctest = ">>> from tracing import note\n>>> note('guide')\n";
  const { texts } = await expectSameTrace(
    {
      'setup.cfg': '[nosetests]\nwith-doctest = 1\ndoctest-extension = md\n',
      'conftest.py': 'def pytest_collection_modifyitems(config):\n    pass\n',
      'README.md': doctest,
      'docs/old.md': doctest,
      'shop/__init__.py': '',
      'shop/build/__init__.py': '',
      'shop/build/test_build.py': noting('build'),
      'shop/tests/test_cart.py': `${noting('last')}\nclass TestCart:\n    def setup(self):\n        note('up')\n\n    def test_b(self):\n        note('b')\n\n    def test_a(self):\n        note('a')\n`,
      'shop/tests/made_tests.py':
        "from tracing import note\n\ndef check():\n    note('made')\n\ncheck.__name__ = 'test_made'\nglobals()['test_made'] = check\ndel check\n",
      'shop/tests/own_tests.py':
        'import functools\nfrom nose.tools import istest\nfrom tracing import note\n\ndef case(check):\n    @istest\n    @functools.wraps(check)\n    def run():\n        check(1)\n    return run\n\n@case\ndef counts(size):\n    note(size)\n',
      'shop/tests/logs_test.py':
        'import logging\nfrom tracing import note\n\ndef test_logs():\n    note(logging.getLogger().isEnabledFor(logging.DEBUG))\n',
      'shop/util/__init__.py': '',
      'shop/util/test_data/__init__.py': '',
      'shop/util/test_data/rows.py': `"""\n${doctest}"""\n`,
      'shop/util/test_util.py': noting('util'),
    },
    11,
  );
  expect(texts['conftest.py']).toMatch(/^import pytest\n[^]*_modifyitems\(config\):\n {4}pass\n/);
});

test("the config's folder and patterns choose the tests, which run in that folder", async () => {
  const { texts } = await expectSameTrace(
    {
      'setup.cfg': '[nosetests]\nwhere = checks\ninclude = ^(Describe|it_)\nexclude = old\n',
      'checks/rows.csv': '1',
      'checks/test_old.py': noting('never'),
      'checks/test_rows.py': `import unittest
from tracing import note

class DescribeRows:
    def it_opens(self):
        with open('rows.csv') as rows:
            note(rows.read())

    def test_old(self):
        note('never')

class Rows(unittest.TestCase):
    def test_new(self):
        note('new')

    def test_old(self):
        note('never')
`,
    },
    2,
  );
  expect(texts['pytest.ini']).toContain('classes = Test Describe\npython_functions = test it_\n');
});

test("a kit for the tests of a package's users keeps its names, and gains pytest's once", async () => {
  const subclass = (name) => `class ${name}(Kit):\n    def test_a(self):\n        pass\n`;
  const folder = scratch({
    'shop/__init__.py': '',
    'shop/test.py': 'class Kit(object):\n    def setup(self):\n        pass\n',
    'tests/test_a.py': `from shop.test import Kit\n\n${subclass('TestA')}\n${subclass('TestB')}`,
  });
  await runCommand(folder, ['--runner', 'pytest', '.']);
  expect(folder.read('shop/test.py')).toMatch(
    /setup_method\(self\):\s+self.setup\(\)\s+def setup\(/,
  );
  expect(folder.read('tests/test_a.py')).not.toContain('setup');
});

test('the config key moves a suite, and a section that pytest refuses is reported', async () => {
  const folder = scratch({
    'nose2assert.config.json': '{ "runner": "pytest" }',
    'setup.cfg': '[pytest]\naddopts = -x\n',
    'test_a.py': 'def setup(): pass\ndef test_a(): pass\n',
  });
  expect((await runCommand(folder, ['.'])).output).toMatch(
    /unless it is named \[tool:pytest\][^]*setup\.cfg:1:1/,
  );
  expect(folder.read('test_a.py')).toContain('def setup_module()');
});

test('a test class that needs nose and is imported from other code is reported', async () => {
  const folder = scratch({
    'shared.py': 'class TestA:\n    def setup(self): pass\n    def test_a(self): pass\n',
    'test_a.py': 'from shared import TestA\n',
  });
  expect((await runCommand(folder, ['--runner', 'pytest', '.'])).output).toMatch(
    /its setup needs nose, and shared\.py is not known as test code[^]*test_a\.py:1:20/,
  );
});

test('a base class outside the run keeps its names, and its subclass calls them', async () => {
  const base = 'class Base(object):\n    def setUp(self):\n        self.size = 1\n';
  const folder = scratch({
    'test_base.py': base,
    'test_a.py':
      'from test_base import Base\n\nclass TestA(Base):\n    def test_a(self):\n        assert self.size\n',
  });
  await runCommand(folder, ['--runner', 'pytest', 'test_a.py']);
  expect(folder.read('test_base.py')).toBe(base);
  expect(runPytest(folder).output).toMatch(/= 1 passed in/);
});

test('a package that ships keeps the names that its users call', async () => {
  const folder = scratch({
    'shop/__init__.py': 'def setup():\n    global READY\n    READY = True\n',
    'shop/testing.py': 'class Base(object):\n    def setUp(self):\n        self.size = 1\n',
    'shop/tests/test_a.py':
      'import shop.testing\n\nclass TestA(shop.testing.Base):\n    def test_a(self):\n        assert self.size and shop.READY\n',
  });
  const { texts } = await move(folder);
  expect(texts['shop/__init__.py']).toContain('def setup():');
  expect(texts['shop/testing.py']).toContain('def setUp(self):');
  expect(runPytest(folder).output).toMatch(/= 1 passed in/);
});

test('a helper that a module hands on from nose stays there for those who still need it', async () => {
  const folder = scratch({
    'compat.py':
      'try:\n    from nose.tools import assert_in, ok_\nexcept ImportError:\n    def assert_in(a, b):\n        assert a in b\n    ok_ = None\n',
    'test_a.py':
      "import sys\nfrom compat import assert_in, ok_\n\ndef test_a():\n    print(1)\n    ok_(1)\n    list(map(assert_in, '1', [sys.stdout.getvalue()]))\n",
  });
  expect((await move(folder)).texts['compat.py']).not.toMatch(/nose|ok_/);
  expect(runPytest(folder).output).toMatch(/= 1 passed in/);
});

test('structure counts for --check only with the flag, which the summary offers', async () => {
  const source =
    'def setup():\n    pass\n\ndef a_test():\n    pass\n\ndef test_b():\n    yield print, 1\n';
  const folder = scratch({ 'test_a.py': source });
  const plain = await runCommand(folder, ['--check', '.']);
  expect(plain.status).toBe(0);
  expect(plain.output).toMatch(
    /1 file still needs nose, for setup and teardown, yield tests\..*--runner pytest/,
  );
  const checked = await runCommand(folder, ['--check', '--runner', 'pytest', '.']);
  expect(checked.status).toBe(1);
  expect(checked.output).toContain('pytest.ini');
  expect(textsIn(folder)).toEqual({ 'test_a.py': source });
});

test('what only pytest runs is reported in a file without nose, until the suite has left nose', async () => {
  const folder = scratch({
    'pytest.ini': '[pytest]\n',
    'test_a.py': 'from nose.tools import ok_\n\ndef test_a():\n    ok_(1)\n',
    'test_b.py': 'class TestB:\n    class TestC:\n        def test_c(self): pass\n',
  });
  const args = ['--runner', 'pytest', '.'];
  expect((await runCommand(folder, args)).output).toMatch(/nested class[^]*test_b\.py:2:11/);
  expect((await runCommand(folder, args)).output).not.toContain('Left');
});
