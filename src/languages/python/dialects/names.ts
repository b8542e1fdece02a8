// What the assertions are called, and what libraries that we cannot read export.

const words = (text: string): string[] => text.trim().split(/\s+/);

const METHODS = words(`
  assertEqual assertNotEqual assertTrue assertFalse assertIs assertIsNot assertIsNone assertIsNotNone
  assertIn assertNotIn assertIsInstance assertNotIsInstance assertLess assertLessEqual assertGreater
  assertGreaterEqual assertAlmostEqual assertNotAlmostEqual assertRegex assertNotRegex
  assertCountEqual assertSequenceEqual assertListEqual assertTupleEqual assertSetEqual assertDictEqual
  assertMultiLineEqual assertDictContainsSubset assertRaises assertRaisesRegex assertWarns
  assertWarnsRegex assertLogs assertNoLogs`);

const OLD_NAMES: Record<string, string> = {
  assertEquals: 'assertEqual',
  assertNotEquals: 'assertNotEqual',
  assertAlmostEquals: 'assertAlmostEqual',
  assertNotAlmostEquals: 'assertNotAlmostEqual',
  assertRegexpMatches: 'assertRegex',
  assertNotRegexpMatches: 'assertNotRegex',
  assertRaisesRegexp: 'assertRaisesRegex',
  assertItemsEqual: 'assertCountEqual',
  assert_: 'assertTrue',
  failUnless: 'assertTrue',
  failIf: 'assertFalse',
  failUnlessEqual: 'assertEqual',
  failIfEqual: 'assertNotEqual',
  failUnlessAlmostEqual: 'assertAlmostEqual',
  failIfAlmostEqual: 'assertNotAlmostEqual',
  failUnlessRaises: 'assertRaises',
};

/** From each assertion method of `TestCase` to its current name. */
export const UNITTEST_METHODS: ReadonlyMap<string, string> = new Map([
  ...METHODS.map((name) => [name, name] as const),
  ...Object.entries(OLD_NAMES),
]);

/** From each assertion of `nose.tools` to the method that it is. `ok_` and `eq_` are its own. */
export const NOSE_ASSERTIONS: ReadonlyMap<string, string> = new Map([
  ['ok_', 'ok_'],
  ['eq_', 'eq_'],
  ...[...UNITTEST_METHODS]
    .filter(([name]) => /^assert[A-Z]/.test(name))
    .map(([name, method]) => [name.replace(/[A-Z]/g, '_$&').toLowerCase(), method] as const),
]);

const NOSE_OTHER_TOOLS = words(
  'make_decorator raises set_trace timed with_setup TimeExpired istest nottest',
);
const NOSE_TOOLS = [...NOSE_ASSERTIONS.keys(), ...NOSE_OTHER_TOOLS];
const SPEC_OWN = words(`
  ok_ eq_ Spec SpecPlugin InnerClassParser skip hide trap main assert_contains assert_not_contains`);

/** Only the names that matter here are listed for numpy and unittest. */
const STAR_EXPORTS = new Map(
  Object.entries({
    nose: words('main run run_exit runmodule with_setup SkipTest DeprecatedTest collector'),
    'nose.tools': NOSE_TOOLS,
    'nose.tools.trivial': [...NOSE_ASSERTIONS.keys()],
    'nose.tools.nontrivial': NOSE_OTHER_TOOLS,
    'nose.exc': words('SkipTest DeprecatedTest'),
    'nose.plugins.skip': words('SkipTest Skip'),
    'nose.plugins.attrib': words('attr AttributeSelector'),
    spec: [...NOSE_TOOLS, ...SPEC_OWN, ...words('SkipTest re six partial upstream_ok_')],
    'numpy.testing': words(`
      assert_equal assert_almost_equal assert_raises assert_raises_regex assert_warns raises
      TestCase SkipTest`),
    unittest: words(`
      TestCase IsolatedAsyncioTestCase SkipTest skip skipIf skipUnless expectedFailure main`),
  }).map(([module, names]) => [module, new Set(names)]),
);

/** The commoner part of the standard library, of Python 2 and 3. */
const STANDARD_PACKAGES = new Set(
  words(`
  __future__ abc argparse array ast asyncio base64 binascii bisect builtins calendar cmath codecs
  collections contextlib copy cStringIO csv ctypes dataclasses datetime decimal doctest enum errno
  fractions functools glob hashlib heapq io itertools json logging math operator os pathlib pickle
  pprint queue random re select shutil signal socket stat statistics string StringIO struct subprocess
  sys tempfile textwrap threading time tkinter Tkinter types typing unittest urllib uuid warnings xml
  atexit bz2 concurrent configparser cPickle dbm difflib email fnmatch gc getpass gzip hmac html http
  importlib inspect ipaddress locale mimetypes multiprocessing numbers platform secrets shlex sqlite3 ssl
  tarfile timeit traceback unicodedata urllib2 urlparse weakref zipfile zlib zoneinfo`),
);

/** Like the standard library, they export no namesake of nose's tools outside their modules for testing. */
const KNOWN_PACKAGES = new Set(
  words(`
  django flask future hamcrest hypothesis matplotlib mock mockito nose numpy OpenGL pandas pygame pylab
  pyparsing PyQt4 PyQt5 PySide pytest scipy six sqlalchemy sympy torch unittest2`),
);

const packageOf = (name: string): string => name.split('.', 1)[0]!;

export const isStandard = (name: string): boolean => STANDARD_PACKAGES.has(packageOf(name));

export const isKnownPackage = (name: string): boolean =>
  isStandard(name) || KNOWN_PACKAGES.has(packageOf(name));

/** One name for each thing that can be imported from several places. */
export function canonical(name: string): string {
  const fromSpec = /^spec\.(\w+)$/.exec(name)?.[1] ?? '';
  if (NOSE_TOOLS.includes(fromSpec) && !SPEC_OWN.includes(fromSpec))
    return `nose.tools.${fromSpec}`;
  return name
    .replace(/^nose\.tools\.(?:non)?trivial\./, 'nose.tools.')
    .replace(/^nose\.with_setup$/, 'nose.tools.with_setup')
    .replace(/^(?:nose\.(?:exc|plugins\.skip)|spec)\.SkipTest$/, 'nose.SkipTest')
    .replace(/^numpy\.testing\.utils\b/, 'numpy.testing')
    .replace(/^(?:unittest2|unittest\.case)\b/, 'unittest')
    .replace(/^__builtin__\b/, 'builtins');
}

export const hasListedExports = (module: string): boolean => STAR_EXPORTS.has(module);

/** Whether `from module import *` binds the name. Nothing when that is not known. */
export function starExports(module: string, name: string): boolean | undefined {
  const listed = STAR_EXPORTS.get(canonical(module));
  if (listed) return listed.has(name);
  return isKnownPackage(module) && !/\._?test/.test(module) ? false : undefined;
}

export const isOfNose = (name: string): boolean => /^(nose|spec)(\.|$)/.test(name);

/** The assertion's name in nose, for a canonical name such as `nose.tools.eq_`. */
export function noseAssertionOf(name: string): string | undefined {
  const last = /^(?:nose\.tools|spec)\.(\w+)$/.exec(name)?.[1];
  return last && NOSE_ASSERTIONS.has(last) ? last : undefined;
}

const BUILTINS = new Set(
  words(`
  abs all any ascii bin bool bytearray bytes callable chr classmethod complex dict dir divmod enumerate
  eval exec filter float format frozenset getattr globals hasattr hash hex id int isinstance issubclass
  iter len list locals long map max min next object oct open ord pow print property range repr reversed
  round set setattr slice sorted staticmethod str sum super tuple type unicode vars xrange zip
  BaseException Exception GeneratorExit KeyboardInterrupt StopIteration SystemExit Warning`),
);

const BUILTIN_CLASS = new RegExp(
  `^(?:(?:${words(`
  Arithmetic Assertion Attribute Buffer Connection Environment EOF FileExists FileNotFound FloatingPoint
  Import Indentation Index IO Key Lookup Memory ModuleNotFound Name NotImplemented OS Overflow Permission
  Recursion Reference Runtime Standard Syntax System Timeout Type UnboundLocal Unicode UnicodeDecode
  UnicodeEncode Value ZeroDivision`).join('|')})Error|(?:Deprecation|Future|Runtime|User)Warning)$`,
);

export const isBuiltin = (name: string): boolean => BUILTINS.has(name) || BUILTIN_CLASS.test(name);

/** Every name that a star import from nose or spec can bind. */
export const NOSE_TOOL_NAMES: readonly string[] = [
  ...new Set([...STAR_EXPORTS].flatMap(([module, names]) => (isOfNose(module) ? [...names] : []))),
];
