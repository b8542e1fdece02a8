// Python files among others: modules that re-export, imports that go or stay, and a project's style.
import { createRequire } from 'node:module';
import { beforeAll, describe, expect, test } from 'vitest';
import { prepare, SourceError } from '../../../src/index';
import { changedCodeOf } from '../../../src/languages/python/syntax/changed-code';
import { SourceFile } from '../../../src/languages/python/syntax/source-file';
import { applyEdits } from '../../../src/model/edits';
import { convert, convertAmong, reasonsOf, scratch } from '../../support/product.mjs';

beforeAll(() => prepare('a.py'));

const among = (source, others = {}, options = {}) =>
  convertAmong(
    { 'pkg/test_a.py': source, 'pkg/__init__.py': '', 'setup.py': '', ...others },
    options,
  );
const EQ = 'from nose.tools import eq_\n';

describe('a name is followed', () => {
  test.each([
    ['a relative import', 'from .util import eq_\neq_(a, 1)\n', { 'pkg/util.py': EQ }],
    ['a package', 'from . import eq_\neq_(a, 1)\n', { 'pkg/__init__.py': EQ }],
    ['a module', 'from pkg import util\nutil.eq_(a, 1)\n', { 'pkg/util.py': EQ }],
    ['a new name', 'from .util import same\nsame(a, 1)\n', { 'pkg/util.py': `${EQ}same = eq_\n` }],
    [
      'the later import',
      `from numpy.testing import assert_equal\nfrom nose.tools import *\nassert_equal(a, 1)\n`,
    ],
    [
      'two stars',
      'from .a import *\neq_(a, 1)\n',
      { 'pkg/a.py': 'from .b import *\n', 'pkg/b.py': EQ },
    ],
    ['a cycle', 'from .a import *\neq_(a, 1)\n', { 'pkg/a.py': `from .test_a import *\n${EQ}` }],
    [
      'a star whose __all__ leaves a namesake out',
      `${EQ}from .a import *\neq_(a, 1)\n`,
      { 'pkg/a.py': "__all__ = ['x']\ndef eq_(a, b): pass\n" },
    ],
    [
      'a module, past a star that cannot be read',
      'import nose.tools as nt\nfrom elsewhere import *\nnt.eq_(a, 1)\n',
    ],
    ["spec's keywords", 'from spec import eq_\neq_(result=a, expected=1)\n'],
  ])('through %s', (_, source, others) => {
    expect(among(source, others).code).toMatch(/^assert a == 1\n$/m);
  });
});

test.each([
  ['a namesake behind a star', `${EQ}from .a import *\neq_(a, 1)\n`, []],
  ['a namesake in a module', 'from . import a\na.eq_(a, 1)\n', []],
  ['a method', `${EQ}def f(self):\n    self.eq_(a, 1)\n`, []],
  ['a star that cannot be read', `${EQ}from elsewhere import *\neq_(a, 1)\n`, ['not-understood']],
  ['a module that cannot be read', 'from elsewhere import eq_\neq_(a, 1)\n', ['not-understood']],
  [
    'a replaced tool',
    'import nose\nnose.tools.eq_ = f\nnose.tools.eq_(a, 1)\n',
    ['not-understood'],
  ],
  ['a name that is bound nowhere', 'eq_(a, 1)\n', ['not-understood']],
  [
    'a global that is bound again',
    `${EQ}def setup():\n    global eq_\n    from .a import eq_\ndef test():\n    eq_(a, 1)\n`,
    ['not-understood'],
  ],
  ['a file that asks for it', `# nose2assert-ignore-file\n${EQ}eq_(a, 1)\n`, []],
])('nothing changes for %s', (_, source, reasons) => {
  const result = among(source, { 'pkg/a.py': 'def eq_(a, b): pass\n' });
  expect([result.code, reasonsOf(result)]).toEqual([source, reasons]);
});

test.each([
  ['another module takes it', `${EQ}eq_(a, 1)\n`, { 'pkg/b.py': 'from .test_a import eq_\n' }],
  ['a star takes it', `${EQ}eq_(a, 1)\n`, { 'pkg/b.py': 'from .test_a import *\neq_(1, 1)\n' }],
  ['__all__ lists it', `${EQ}__all__ = ['eq_']\neq_(a, 1)\n`],
  ['a doctest uses it', `${EQ}eq_(a, 1)\ndef f():\n    """>>> eq_(1, 1)"""\n`],
  ['its star gives a decorator', 'from nose.tools import *\neq_(a, 1)\n@nottest\ndef f(): pass\n'],
  [
    'its module does something',
    'from .b import eq_\neq_(a, 1)\n',
    { 'pkg/b.py': `${EQ}patch()\n` },
  ],
  [
    'its module loads one that does something',
    'from .b import eq_\neq_(a, 1)\n',
    { 'pkg/b.py': `${EQ}from . import c\n`, 'pkg/c.py': 'patch()\n' },
  ],
  [
    'what its module does comes too late without it',
    'from .b import eq_\nfrom . import c\neq_(a, 1)\n',
    { 'pkg/b.py': `${EQ}from . import c\n`, 'pkg/c.py': 'patch()\n' },
  ],
  [
    'its module is in a package that does something',
    'from other.b import eq_\neq_(a, 1)\n',
    { 'other/b.py': EQ, 'other/__init__.py': 'patch()\n' },
  ],
])('an import stays when %s', (_, source, others) => {
  expect(among(source, others).code).toBe(source.replace('eq_(a, 1)', 'assert a == 1'));
});

test.each([
  ['only makes values', 'import os\nHERE = os.path.dirname(__file__)\n'],
  ['acts only as a script', "if __name__ == '__main__':\n    main()\n"],
  ['loads one that only defines', 'from .c import f\n', { 'pkg/c.py': 'def f(): g()\n' }],
  [
    'loads what the package has loaded',
    'from .c import f\n',
    { 'pkg/c.py': 'patch()\n', 'pkg/__init__.py': 'from . import c\n' },
  ],
])("a helper module's import goes when it %s", (_, rest, others) => {
  const { code } = among('from .b import eq_\neq_(a, 1)\n', { 'pkg/b.py': EQ + rest, ...others });
  expect(code).toBe('assert a == 1\n');
});

test.each([
  ['raises, ok_,  # why\n    timed, eq_', 'raises,  # why\n    timed'],
  ['\n    eq_,  # noqa\n    ok_,  # why\n    timed,\n', '\n    # why\n    timed,\n'],
  ['eq_  # why\n    , timed', '  # why\n     timed'],
])('names go with their commas from the import of (%j)', (before, after) => {
  expect(convert(`from nose.tools import (${before})\neq_(a, 1)\n`, 'a.py').code).toBe(
    `from nose.tools import (${after})\nassert a == 1\n`,
  );
});

test.each([
  ['eq_(a, 1)', 'assert_raises(AssertionError, check)', 'converted'],
  ['eq_(a, 1)', "assert_raises_regex(AssertionError, '!=', check)", 'failure-inspected'],
  ['assert_raises(E, f)', 'assert_raises(AssertionError, check)', 'failure-inspected'],
  ['assert_raises(E, f)', 'assert_raises(AssertionError, other)\ncheck()', 'converted'],
])('%s in a helper that another file tests by %j is %s', (call, use, reason) => {
  const result = among(`from nose.tools import *\ndef check():\n    ${call}\n`, {
    'pkg/__init__.py': 'from .test_a import check\n',
    'pkg/test_b.py': `from pkg import check\n${use}\n`,
  });
  expect(reasonsOf(result)).toEqual([reason]);
});

describe('unittest', () => {
  const suite = (head, base) =>
    `${head}class T(${base}):\n    def test(self):\n        self.assertRaises(E, f)\n`;
  const dialect = { dialect: 'unittest' };
  const OVERRIDE = '    def assertRaises(self, *args): pass\n';

  test.each([
    ['import unittest\n', 'import unittest\n\nimport pytest\n'],
    ['import unittest\n\nimport pkg\n', 'import unittest\n\nimport pytest\n\nimport pkg\n'],
    [
      'import unittest\n\nimport mock\nimport six\n',
      'import unittest\n\nimport mock\nimport pytest\nimport six\n',
    ],
  ])('pytest joins its group after %j', (before, after) => {
    const { code, notes } = among(suite(before, 'unittest.TestCase'), {}, dialect);
    expect(code.split('class')[0]).toBe(after);
    expect(notes).toEqual([{ kind: 'needs-pytest' }]);
  });

  test.each([
    ['plain', '    pass\n', '', 'converted'],
    ['overriding', OVERRIDE, '', 'not-understood'],
    [
      'plain, with an overriding subclass',
      '    pass\n',
      `from .test_a import T\nclass U(T):\n${OVERRIDE}`,
      'not-understood',
    ],
  ])('a base in another module: %s', (_, body, subclass, reason) => {
    const others = {
      'pkg/base.py': `from unittest import TestCase\nclass Base(TestCase):\n${body}`,
      'pkg/test_b.py': subclass,
    };
    expect(reasonsOf(among(suite('from .base import Base\n', 'Base'), others, dialect))).toEqual([
      reason,
    ]);
  });
});

test.each([
  [{}, 'assert compute(one, two) == [three, four]\n'],
  [{ 'pyproject.toml': '[tool.black]\n' }, 'assert compute(one, two) == [three, four]\n'],
  [{ 'pyproject.toml': '[tool.black' }, 'assert compute(one, two) == [three, four]\n'],
  [
    { 'pyproject.toml': '[tool.black]\nline-length = 36\n' },
    'assert compute(one, two) == [\n    three,\n    four,\n]\n',
  ],
  [
    { '.ruff.toml': 'line-length = 20\n' },
    'assert (\n    compute(\n        one, two\n    )\n    == [three, four]\n)\n',
  ],
  [
    { 'ruff.toml': 'line-length = 24\n' },
    'assert (\n    compute(one, two)\n    == [three, four]\n)\n',
  ],
  [
    { 'setup.cfg': '[flake8]\nmax-line-length = 36\n' },
    'assert (compute(one, two)\n        == [three, four])\n',
  ],
])('lines follow %j', (others, expected) => {
  expect(among(`${EQ}eq_(compute(one, two), [three, four])\n`, others).code).toBe(expected);
});

test('the second parse sees every edit, and little else', () => {
  const file = new SourceFile('a.py', 'a\nb\ndef f():\n    c\n    d(1)\n    e\nclass G:\n    h\n');
  const start = file.text.indexOf('1');
  expect(changedCodeOf(file, [{ start, end: start + 1, text: '(' }])).toBe(
    'pass\ndef f():\n    pass\n    d(()\n    pass\npass\n',
  );
});

test("a tree is read alike when another user has started the parser's library", () => {
  const script = `require(${JSON.stringify(createRequire(import.meta.url).resolve('web-tree-sitter'))})
    .Parser.init()
    .then(() => require('nose2assert').convertAsync(${JSON.stringify(`${EQ}eq_(a, 1)`)}, 'a.py'))
    .then(({ code }) => console.log(code));`;
  expect(scratch().link('nose2assert').node(['-e', script]).output).toBe('assert a == 1\n');
});

test('Python 2, tabs and form feeds come back as they were', () => {
  const rest =
    '\f\nprint >>out, `a`, ur"b"\nexec "c" in d\ntry:\n\traise E, 0777\nexcept E, e:\n\t';
  expect(convert(`${EQ}x = 1\n${rest}eq_(a <> b, 1L)\n`, 'a.py').code).toBe(
    `x = 1\n${rest}assert (a <> b) == 1L\n`,
  );
});

test.each([
  ['shift_jis', '\x95\x5c'],
  ['cp932', '\xb1\\\\'],
  ['big5', '\xa5\x5c'],
  ['gbk', '\xb0\xa1\\"\x81\x5c'],
])('a byte of a character in %s is no backslash', (coding, bytes) => {
  const head = `#!/usr/bin/python\n# -*- coding: ${coding} -*-\n`;
  const source = `${head}${EQ}eq_("${bytes}", "${bytes}")\n`;
  const { code, edits } = convert(source, 'a.py');
  expect(code).toBe(`${head}assert "${bytes}" == "${bytes}"\n`);
  expect(applyEdits(source, edits)).toBe(code);
});

test.each([
  ['eq_(a, 1)\nx = (1 2)\n', /^a\.py:3:\d+: cannot be parsed/],
  ['if a:\n    eq_(a, 1)\n  b\n', /^a\.py:4:3: cannot be parsed/],
  [`eq_(${'['.repeat(3000)}${']'.repeat(3000)}, 1)\n`, /nested too deeply/],
  [`eq_(a, 1)\n#${' '.repeat(11e6)}`, /too large/],
])('bad input %# is refused by name', (source, message) => {
  const attempt = () => convert(EQ + source, 'a.py');
  expect(attempt).toThrow(SourceError);
  expect(attempt).toThrow(message);
});

test('the command keeps an encoding, skips installed code, and names the new dependency', () => {
  const source =
    '# coding: latin-1\nfrom nose.tools import assert_raises\nassert_raises(E, f, "é")\n';
  const installed = ['env/lib/a.py', 'lib/site-packages/a.py', '.tox/a.py'];
  const folder = scratch({
    'test_a.py': Buffer.from(source, 'latin1'),
    'env/pyvenv.cfg': '',
    ...Object.fromEntries(installed.map((name) => [name, source])),
  });
  expect(folder.run().output).toContain('pytest is now a dependency of: test_a.py');
  expect(folder.read('test_a.py', 'latin1')).toBe(
    '# coding: latin-1\nimport pytest\nwith pytest.raises(E):\n    f("é")\n',
  );
  for (const name of installed) expect(folder.read(name)).toBe(source);
});

test('the parser is loaded only for Python, and the library says when it is not', () => {
  const script = `const { convert, convertAsync } = require('nose2assert');
    const isLoaded = () => Object.keys(require.cache).some((path) => path.includes('tree-sitter'));
    (async () => {
      await convertAsync('ok_(a);', 'a.js');
      console.log(isLoaded());
      try { convert('', 'a.py'); } catch (error) { console.log(error.message); }
      console.log((await convertAsync(${JSON.stringify(`${EQ}eq_(a, 1)`)}, 'a.py')).code, isLoaded());
    })();`;
  expect(scratch().link('nose2assert').node(['-e', script]).output).toMatch(
    /^false\n.*await prepare.*\nassert a == 1 true\n$/,
  );
});
