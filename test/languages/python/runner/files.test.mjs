// Single files: the text that is written, and what is left.
import { beforeAll, describe, expect, test } from 'vitest';
import { convert, plan, prepare } from '../../../../src/index';
import { tiesOf } from '../../../../src/languages/python/runner/ties';

beforeAll(() => prepare('test_a.py'));

const OPTIONS = { runner: 'pytest' };

function move(source) {
  const { code, findings } = convert(source, 'test_a.py', OPTIONS);
  expect(convert(code, 'test_a.py', OPTIONS).code).toBe(code);
  return { code, left: findings.filter(({ status }) => status === 'left') };
}

const MIXED = `from nose import SkipTest, with_setup
from nose.tools import eq_, nottest, raises


def start():
    pass


class TestA(object):
    def __init__(self):
        self.a = 1

    def setUp(self):
        raise SkipTest

    def test_a(self):
        for n in [1, 2]:
            if n:
                yield eq_, n, 1


@nottest
def test_helper():
    pass


@with_setup(start)
@raises(KeyError)
def test_b():
    eq_({}[1], 2)`;

test('line breaks, tabs and a byte-order mark are kept', () => {
  const { code } = move(MIXED);
  const restyle = (text) => `\ufeff${text.replaceAll('    ', '\t').replaceAll('\n', '\r\n')}`;
  expect(code).not.toContain('nose');
  expect(move(restyle(MIXED)).code).toBe(restyle(code));
});

test('findings stand at their places in the source', () => {
  const { findings } = plan(MIXED, 'test_a.py', OPTIONS);
  const placeOf = (name) =>
    findings.filter((one) => one.name === name).map(({ line, column }) => `${line}:${column}`);
  expect(placeOf('raises')).toEqual(['28:2']);
  expect(placeOf('yield')).toEqual(['16:9']);
  expect(findings.find(({ name }) => name === 'raises').origin).toEqual({
    kind: 'runner',
    runner: 'pytest',
  });
});

test('choosing one assertion moves no structure', () => {
  const planned = plan(MIXED, 'test_a.py', OPTIONS);
  const { code } = planned.convert([planned.findings.at(-1)]);
  expect(code).toContain('@raises(KeyError)\ndef test_b():\n    assert {}[1] == 2');
});

test('without the flag no structure changes', () => {
  expect(convert(MIXED, 'test_a.py').code).toBe(
    MIXED.replace('eq_({}[1], 2)', 'assert {}[1] == 2'),
  );
});

test('a loop of yields becomes a parametrized test', () => {
  const source = 'def test_a():\n    for n in (0, 1):  \n        yield check, n + 1\n';
  expect(move(source).code).toContain(
    "@pytest.mark.parametrize('n', (0, 1))\ndef test_a(n):\n    check(n + 1)\n",
  );
});

test('a generator that needs later definitions is parametrized after them', () => {
  const { code } = move(
    'def test_a():\n    for n in sizes():\n        yield check, n\n\n\ndef sizes():\n    return [1]\n',
  );
  expect(code).toMatch(
    /def a_cases\(\):[^]*def sizes\(\):[^]*list\(a_cases\(\)\)\)\ndef test_a\(n\):\n {4}check\(n\)\n$/,
  );
});

test('a function that builds the cases is followed into its callbacks', () => {
  const movedWith = (head, iterable) =>
    move(`${head}def test_a():\n    for n in ${iterable}:\n        yield check, n\n`).code;
  expect(movedWith('', "map(lambda s: s.strip(), ['a '])")).toContain("'n', list(map(lambda");
  expect(movedWith('import shop\n', 'map(shop.load, [1])')).toContain('@run_cases');
  expect(movedWith('import shop\n', 'sorted([1], key=lambda n: shop.rank(n))')).toContain(
    '@run_cases',
  );
});

test('a yielded lambda is written out', () => {
  const { code } = move('def test_a():\n    for n in (0, 1):\n        yield lambda: check(n)\n');
  expect(code).toContain('def test_a(n):\n    check(n)\n');
});

test.each([
  ['a lambda', 'lambda: 1'],
  ['an inner function', 'make()'],
])('%s that nose passed by under a name of a test is hidden', (_, value) => {
  const maker = 'def make():\n    def inner():\n        pass\n    return inner\n';
  expect(move(`${maker}test_a = ${value}\n`).code).toContain('test_a.__test__ = False');
});

test("parameters that a library's decorator fills are not taken for fixtures", () => {
  const movedWith = (module, decorator) =>
    move(`import ${module}\n@${module}.${decorator}\ndef test_a(given): pass\n`).code;
  expect(movedWith('fudge', "patch('os.getcwd')")).toContain('test_a(given=None)');
  expect(movedWith('mock', "patch('os.getcwd')")).toContain('test_a(given)');
  expect(movedWith('hypothesis', 'given(numbers)')).toContain('test_a(given)');
});

test('a function whose missing error another test catches keeps its AssertionError', () => {
  const { code } = move(
    'from nose.tools import raises\n@raises(KeyError)\ndef check(): pass\n@raises(AssertionError)\ndef test_a():\n    check()\n',
  );
  expect(code).toMatch(/raise AssertionError[^]*@raises\(KeyError\)\ndef check/);
});

test.each([' pass', '\n    pass'])('new members take the place of %j', (body) => {
  const { code } = move(
    `import unittest\nclass Base:\n    def setUp(self): pass\n    def tearDown(self): pass\n    def test_a(self): pass\nclass A(Base, unittest.TestCase): pass\nclass TestB(Base):${body}\n`,
  );
  expect(code).toMatch(
    /TestB\(Base\):\n {4}def setup_method\(self\):\n {8}self.setUp\(\)\n\n {4}def teardown_method\(self\):\n {8}self.tearDown\(\)\n$/,
  );
});

test('only a yield of the test itself ties it to nose', () => {
  const head = 'def test_a():\n    def inner():\n        yield 1, 2\n';
  expect(tiesOf(head, 'test_a.py')).toEqual([]);
  expect(tiesOf(`${head}    yield inner, 1\n`, 'test_a.py')).toEqual(['yield tests']);
});

test('SkipTest joins the imports from the standard library', () => {
  const { code } = move('import os\n\nimport six\nfrom nose import SkipTest\n\nraise SkipTest\n');
  expect(code).toBe('import os\nfrom unittest import SkipTest\n\nimport six\n\nraise SkipTest\n');
});

test.each([
  ['helpers.py', 'from nose.tools import eq_\n', 'imports that other modules take'],
  ['cart_tests.py', 'import nose\ndef test_a(): pass\n', 'names that pytest does not collect'],
  ['tests/__init__.py', 'def setup_package(): pass\n', 'setup and teardown'],
  ['run.py', 'import nose\nnose.main()\n', 'nose.main'],
])('%s is tied to nose', (path, text, tie) => expect(tiesOf(text, path)).toEqual([tie]));

test.each([
  ['the code under test', 'import shop\n', 'shop.load()'],
  ['a list that a test fills', 'SEEN = []\ndef test_first():\n    SEEN.append(1)\n', 'SEEN'],
  ['a list that is handed to other code', 'SEEN = []\ndef setup():\n    fill(SEEN)\n', 'SEEN'],
  [
    'a global that a fixture sets',
    'ROWS = ()\ndef setup():\n    global ROWS\n    ROWS = (1,)\n',
    'ROWS',
  ],
  ['files that a fixture may make', 'import os\ndef setup():\n    pass\n', 'os.listdir(__file__)'],
  [
    'a helper that may skip',
    'from unittest import SkipTest\ndef rows():\n    raise SkipTest()\n',
    'rows()',
  ],
  [
    'the same, without a call',
    'from unittest import SkipTest\ndef rows():\n    raise SkipTest\n',
    'rows()',
  ],
  [
    'a name from an unknown star import',
    'from elsewhere import *\ndef setup():\n    pass\n',
    'ROWS',
  ],
])('cases that come from %s are not built at collection', (_, head, iterable) => {
  const { code } = move(
    `${head}def test_a():\n    for n in ${iterable}:\n        yield check, n\n`,
  );
  expect(code).toContain('@run_cases\ndef test_a():');
});

test('a generator test that its module also calls stays a generator', () => {
  const { code } = move(
    'def test_rows(limit=1):\n    yield print, limit\n\n\nlist(test_rows(2))\n',
  );
  expect(code).toMatch(
    /def rows_cases\(limit=1\):[^]*test_rows = run_cases\(rows_cases\)\s+list\(rows_cases\(2\)\)/,
  );
});

test('a file that ran itself with nose runs itself with pytest', () => {
  const head = "def test_a():\n    pass\n\n\nif __name__ == '__main__':\n";
  const { code } = move(`import nose\n\n\n${head}    nose.main(defaultTest=__name__)\n`);
  expect(code).toBe(`${head}    import pytest\n    raise SystemExit(pytest.main([__file__]))\n`);
});

test('a nested class that only pytest would reach is hidden in a file that imports nose', () => {
  const { code } = move(
    'import nose\nclass Base:\n    class TestB:\n        def test_b(self): pass\nclass TestA(Base): pass\n',
  );
  expect(code).toMatch(/class TestB:\s+__test__ = False/);
});

test('a setup_method is reported beside nose, and not once the file is moved', () => {
  const base = 'class Base:\n    def setup_method(self): go()\n';
  const heir = 'class TestA(Base):\n    def test_a(self): pass\n';
  expect(move(`import nose\n${base}${heir}`).left).toMatchObject([
    { name: 'setup_method', line: 3 },
  ]);
  expect(move(move(MIXED).code).left).toEqual([]);
  expect(move(move(base.replace('_method', '') + heir).code).left).toEqual([]);
});

describe('left as it is', () => {
  test.each([
    [
      'async tests that both runners treat alike',
      'import asyncio, unittest\ndef sync(f):\n    return wraps(f)(lambda: asyncio.run(f()))\n@sync\nasync def test_a(): pass\nclass A(unittest.TestCase):\n    async def test_a(self): pass\n',
    ],
    [
      'a file that is written for pytest',
      'import pytest\n@pytest.mark.asyncio\nasync def test_a(): pass\nclass TestA:\n    def setup_method(self, method): go()\n    def test_a(self): pass\n    class TestB:\n        def test_b(self): pass\n',
    ],
    [
      'a class nested in a TestCase',
      'import unittest\nclass TestA(unittest.TestCase):\n    class TestB:\n        def test_b(self): pass\n',
    ],
    [
      'fixtures that both runners run',
      'class TestA:\n    @classmethod\n    def setup_class(cls): go()\n    def setup(self): go()\n    setup_method = setup\n    def test_a(self): pass\n',
    ],
    [
      "a library's module, constant and test",
      'import os.path as test_path\nfrom os import F_OK as test_mode\nfrom doctest import testmod\n',
    ],
    [
      'a TestCase',
      'import unittest\nclass TestA(unittest.TestCase):\n    def setUp(self): pass\n    def test_a(self): pass\n',
    ],
    [
      "a library's TestCase",
      'from lib import Base\nclass TestA(Base):\n    def setUp(self): pass\n    def test_a(self): self.assertTrue(1)\n',
    ],
    [
      'a class without tests',
      'class TestDouble:\n    def __init__(self): pass\n    def setup(self): pass\n',
    ],
    [
      'pytest fixtures',
      'import pytest\n@pytest.fixture\ndef setup():\n    yield\ndef setup_function(): pass\ndef test_a(setup): pass\n',
    ],
    ['an ignored line', 'def test_a(): pass\n# nose2assert-ignore-next-line\ndef setup(): pass\n'],
    ['an ignored file', '# nose2assert-ignore-file\nfrom nose import SkipTest\n'],
  ])('%s', (_, source) => expect(move(source)).toEqual({ code: source, left: [] }));
});

describe('reported', () => {
  const TEST = '    def test_a(self): pass\n';
  const NESTED = `    class TestB:\n    ${TEST}`;
  test.each([
    ['test_a', 'without running its body', 'async def test_a(): pass\n'],
    ['test_a', 'without running its body', 'async def test_a():\n    yield print, 1\n'],
    [
      'test_a',
      'without running its body',
      "import mock\nclass Base:\n    @mock.patch('os.sep', '')\n    async def test_a(self): pass\nclass TestA(Base): pass\nclass TestB(Base): pass\n",
    ],
    ['TestB', 'nested class', `class TestA:\n${NESTED}`],
    ['TestB', 'nested class', `class Base:\n${NESTED}class TestA(Base): pass\n`],
    [
      'teardown_method',
      'and nose did not',
      `class Base:\n    def teardown_method(self, method): go()\nclass TestA(Base):\n${TEST}`,
    ],
    [
      'setup_method',
      'and nose did not',
      `import unittest\nclass A(unittest.TestCase):\n    def setup_method(self): go()\n${TEST}`,
    ],
    [
      'setup_method',
      'and nose did not',
      `class TestA:\n    def setup(self): pass\n    def setup_method(self):\n        self.setup()\n        go()\n${TEST}`,
    ],
    ['setup_class', 'no classmethod', `class TestA:\n    def setup_class(cls): go()\n${TEST}`],
    ['setup_function', 'and nose did not', 'def setup_function(): go()\ndef test_a(): pass\n'],
    ['test_join', 'would collect it', 'from os.path import join as test_join\n'],
    [
      'setUp',
      'may be a TestCase',
      `from lib import Base\nclass TestA(Base):\n    def setUp(self): pass\n${TEST}`,
    ],
    [
      'setup',
      'also has a setup_method',
      `class TestA:\n    def setup(self): pass\n    def setup_method(self): pass\n${TEST}`,
    ],
    [
      '__init__',
      'other code relies on it',
      `class TestA:\n    def __init__(self): pass\n${TEST}TestA().test_a()\n`,
    ],
    ['yield', 'given by its name', "def test_a():\n    yield 'check', 1\n"],
    [
      'yield',
      'other code calls',
      'class TestA:\n    def test_a(self):\n        yield print, 1\nlist(TestA().test_a())\n',
    ],
    [
      'numpy.testing.dec.slow',
      'it imports nose',
      'from numpy.testing import dec\n@dec.slow\ndef test_a(): pass\n',
    ],
    ['setup', 'attribute of a function', 'def test_a(): pass\ntest_a.setup = print\n'],
    [
      'nose.twistedtools.deferred',
      'nothing that can take its place',
      'from nose.twistedtools import deferred\n@deferred()\ndef test_a(): pass\n',
    ],
    [
      'nose',
      'whether nose is installed',
      'try:\n    import nose\n    HAS_NOSE = True\nexcept ImportError:\n    HAS_NOSE = False\nprint(HAS_NOSE)\n',
    ],
  ])('%s: %s', (name, why, source) => {
    const { code, left } = move(source);
    expect(code).toBe(source);
    expect(left).toMatchObject([
      { name, reason: 'cannot-move', message: expect.stringContaining(why) },
    ]);
  });
});
