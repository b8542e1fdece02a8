import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { IMPORT, cli, require, scratch } from '../../support/product.mjs';

const OLD = 'ok_(a);\n';
const NEW = `${IMPORT}\nassert(a);\n`;
const checked = (folder, ...args) =>
  JSON.parse(folder.run(['--check', '--format', 'json', ...args]).stdout).findings.map(
    ({ file }) => file,
  );

test('the summary says what was converted, on whose word, and what is left', () => {
  const folder = scratch({
    'a.mjs':
      "import { eq_, assert_in } from './h.mjs';\neq_(a, 1);\nok_(a);\n  assert_in(a, b);\nok_(...x);\n",
    'b.mjs': 'function eq_(a, b) { if (a !== b) throw 1; }\neq_(a, 1);\n',
    'h.mjs':
      'export function eq_(a, b) { if (a !== b) throw 1; }\nexport function assert_in(a, b) { report(a, b); }\n',
  });
  expect(folder.run()).toMatchObject({
    status: 0,
    stderr: '',
    stdout: `Left 1 call: the helper's definition is not understood (a call of \`report\` may check or change something)
  a.mjs:4:3  assert_in
  Defined at h.mjs:2:8
  Next: if it has the usual meaning, try --assume assert_in=assert_in; else --assume 'assert_in=(a, b) => …'

Left 1 call: a spread hides which argument is which
  a.mjs:5:1  ok_
  Next: write the arguments out

Converted 3 calls in 2 files; left 2.
  2 by the helper's definition in h.mjs, b.mjs
  1 by nose's meaning, assumed because no definition was found: ok_
Removed, as nothing uses them now: eq_ (b.mjs:1)
To see the values when an assert fails: node --import nose2assert/register, or the plugin nose2assert/vitest.
`,
  });
  expect(folder.run(['-v', '--assume', 'assert_in=assert_in']).stdout).toMatch(
    /^a\.mjs:5:3 {2}assert_in$[^]*1 as you stated/m,
  );
});

test("the summary says when Node's deep equality stands in for another", () => {
  const folder = scratch({ 'a.mjs': 'eq_(a, b); eq_(a, 1); assert_ne(a, []);' });
  expect(folder.run().stdout).toContain("Value equality in 2 calls is now Node's deepStrictEqual");
});

test('--help and --version', () => {
  expect(scratch().run(['--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Examples:'),
  });
  expect(scratch().run(['--version']).stdout).toBe(
    `${require('nose2assert/package.json').version}\n`,
  );
});

test.each([
  [['--bogus'], '--bogus'],
  [['nowhere'], 'nowhere: no such file'],
  [['no/*.js'], 'matches no source file'],
  [['--equality', 'loose'], 'loose'],
  [['--assume', 'same'], 'NAME=OTHER'],
  [['--lines', '1:2'], '--stdin-filename'],
  [['--diff', '--check'], 'not both'],
  [['--diff', '--format', 'json'], '--format json'],
  [['--update-baseline'], '--baseline'],
  [['--config', 'none.json'], 'none.json: no such file'],
])('%j is bad usage', (args, text) => {
  const folder = scratch({ 'a.mjs': OLD });
  expect(folder.run(args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(text),
  });
  expect(folder.read('a.mjs')).toBe(OLD);
});

test('a file that does not parse is named and kept, and the others are converted', () => {
  const folder = scratch({ 'a.mjs': '\nok_(a', 'b.mjs': OLD });
  expect(folder.run()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: a\.mjs:2:6: cannot be parsed[^\n]*\n$/),
  });
  expect([folder.read('a.mjs'), folder.read('b.mjs')]).toEqual(['\nok_(a', NEW]);
});

test('takes every extension and name, but not node_modules or what git ignores', () => {
  const taken = [
    '.hidden/a.js',
    'a b/[id] (ü).jsx',
    'a.cjs',
    'a.cts',
    'a.mjs',
    'a.mts',
    'a.ts',
    'a.tsx',
    'sub/keep.gen.js',
  ];
  const passed = ['a.txt', 'sub/node_modules/x/a.js', 'out/a.js', 'sub/a.gen.js'];
  const folder = scratch({
    ...Object.fromEntries([...taken, ...passed].map((name) => [name, OLD])),
    '.gitignore': 'out/\n*.gen.js\n',
    'sub/.gitignore': '!keep.gen.js\n',
  });
  expect(checked(folder)).toEqual(taken);
  expect(checked(folder, 'sub')).toEqual(['sub/keep.gen.js']);
  expect(checked(folder, 'out', 'a b/[id] (ü).jsx')).toEqual([taken[1], 'out/a.js']);
  expect(checked(folder, '**/*.{cts,jsx}')).toEqual([taken[1], 'a.cts']);
  expect(checked(folder, '--ignore', 'a.*', '--ignore', 'sub')).toEqual([taken[1]]);
  expect(folder.run(['a.txt']).stdout).toContain(
    'neither JavaScript, TypeScript nor Python: a.txt',
  );
});

test('symlink loops end, and a file that is reached twice is converted once', () => {
  const folder = scratch({ 'x/a.mjs': OLD, 'y/b.mjs': OLD });
  for (const [target, link] of [
    ['..', 'x/up'],
    ['../y', 'x/y'],
    ['../x', 'y/x'],
    ['a.mjs', 'x/0.mjs'],
    ['self', 'x/self'],
    ['gone', 'x/gone.js'],
  ])
    symlinkSync(target, folder.path(link));
  expect(folder.run(['.', 'x', 'x/a.mjs']).stdout).toContain('Converted 2 calls in 2 files.');
  expect(folder.read('x/0.mjs')).toBe(NEW);
});

const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED_AS = {
  'bom.mjs': (text) => Buffer.from(`\ufeff${text}`),
  'crlf.mjs': (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'cr.mjs': (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'latin "1".mjs': latin1,
  'shift jis.mjs': (text) => latin1(text.replace('é', '\x93\xfa\x96\x7b')),
  'bom-then-latin1.mjs': (text) => latin1(`\xef\xbb\xbf${text}`),
  'lé.mjs': (text) => utf16(`\ufeff${text}`),
  'be.mjs': (text) => utf16(`\ufeff${text}`).swap16(),
  'no-bom-16.mjs': utf16,
};

test.each(['in place', 'through git apply'])('files come back as they were saved, %s', (way) => {
  const folder = scratch(
    Object.fromEntries(
      Object.entries(SAVED_AS).map(([name, save]) => [name, save('// café\n\nok_(a);')]),
    ),
  );
  if (way === 'in place') folder.run();
  else
    expect(
      folder.spawn('git', ['apply'], {
        input: folder.run(['--diff'], { encoding: 'buffer' }).stdout,
      }).status,
    ).toBe(0);
  for (const [name, save] of Object.entries(SAVED_AS))
    expect(folder.read(name, null), name).toEqual(save(`// café\n\n${IMPORT}\nassert(a);`));
});

test('a patch for thousands of calls applies too', () => {
  const folder = scratch({ 'a.mjs': OLD.repeat(3000) });
  expect(folder.spawn('git', ['apply'], { input: folder.run(['--diff']).stdout }).status).toBe(0);
  expect(folder.read('a.mjs')).toBe(`${IMPORT}\n${'assert(a);\n'.repeat(3000)}`);
});

test('control characters in names and source are escaped', () => {
  const folder = scratch({ 'a\x1b[2J\n\x9b.mjs': 'ok_(...a);', 'b.mjs': 'ok_(a); \x1b' });
  for (const format of ['text', 'json', 'github', 'sarif']) {
    const { output } = folder.run(['--check', '--format', format]);
    expect([...output].filter((character) => '\x1b\x9b'.includes(character))).toEqual([]);
  }
  expect(folder.run().output).toContain('a\\u001b[2J\\u000a\\u009b.mjs:1:1');
});

test('colour and progress appear on a terminal only, and colour not with NO_COLOR', () => {
  const folder = scratch({
    'a.mjs': OLD,
    'terminal.cjs':
      'process.stdout.isTTY = process.stderr.isTTY = true; let now = 0; performance.now = () => (now += 600);',
  });
  const onTerminal = (env) => folder.node(['-r', './terminal.cjs', cli, '--check'], { env });
  expect(onTerminal({})).toMatchObject({
    stdout: expect.stringContaining('\x1b[1m'),
    stderr: expect.stringMatching(/\r\d of 2 files/),
  });
  expect(onTerminal({ NO_COLOR: '1' }).stdout).not.toContain('\x1b');
  expect(folder.run(['--check'], { env: {} }).output).toMatch(/^[ -~\n]*$/);
});
