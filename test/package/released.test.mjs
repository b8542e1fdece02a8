// What programs may rely on since ceb40ea. A release may add to these lists, and never takes from them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { usePackedPackage } from '../support/packed.mjs';
import { IMPORT, root } from '../support/product.mjs';

const installed = usePackedPackage();
const words = (text) => text.trim().split(/\s+/);
const stored = (name) => readFileSync(join(root, 'fixtures/released', name), 'utf8');

function evaluate(expression, type = 'commonjs') {
  const script = `console.log(JSON.stringify(${expression}))`;
  const { stdout, stderr } = installed().node([`--input-type=${type}`, '-e', script]);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

describe('exports', () => {
  test.each(
    Object.entries({
      nose2assert: 'SourceError UsageError convert createFileSystemHost plan',
      'nose2assert/register': '',
      'nose2assert/tools': `approx assert_warns assert_warns_regex compareNumbers explain hasClassString
        hasSameItems includesAll isAlmostEqual isAmong isBetween isBeyond isCloseTo isIn isInstance
        isLooselyEqual isMatchedBy isMatchingString isNear isNearArray isSameArray isSameSequence
        isStrictlyBetween isSubsetOf isWithin matchesPattern numberOrNaN raises throwsAnything throwsError
        throwsIncluding throwsMatching throwsOfType throwsValue timed trap with_setup`,
    }),
  )('%s has its names under import and require', (entry, text) => {
    const names = expect.arrayContaining(words(text).filter(Boolean));
    expect(evaluate(`Object.keys(await import('${entry}'))`, 'module')).toEqual(names);
    expect(evaluate(`Object.keys(require('${entry}'))`)).toEqual(names);
  });

  test('the plugins', () => {
    const eslint = `(({ meta, rules, configs }) => [meta.name, Object.keys(rules), configs.recommended.rules])`;
    expect(evaluate(`${eslint}((await import('nose2assert/eslint')).default)`, 'module')).toEqual([
      'nose2assert',
      ['no-legacy-assert'],
      { 'nose2assert/no-legacy-assert': 'error' },
    ]);
    const vitest = `await import('nose2assert/vitest').then((m) => [m.default().name, m.nose2assert().name])`;
    expect(evaluate(vitest, 'module')).toEqual(['nose2assert', 'nose2assert']);
  });

  test('the JSON files, and the declarations of every entry', () => {
    const types = `Object.values(require('nose2assert/package.json').exports).flatMap((entry) => entry.types ?? [])`;
    const exist = evaluate(
      `${types}.map((file) => fs.existsSync('node_modules/nose2assert/' + file))`,
    );
    expect(exist.length).toBeGreaterThanOrEqual(5);
    expect(exist).not.toContain(false);
    expect(evaluate(`require('nose2assert/schema.json').title`)).toBe('nose2assert.config.json');
  });

  test.each(words('nose wpt deno unittest node chai'))(
    'the %s transform, by name and path',
    (name) => {
      const ways = [
        `nose2assert/transforms/${name}`,
        `nose2assert/dist/transforms/${name}.js`,
        `./node_modules/nose2assert/dist/transforms/${name}.js`,
      ];
      const run = `(way) => require(way).default({ path: 'a.mjs', source: 'ok_(a);\\n' }, {})`;
      expect(evaluate(`${JSON.stringify(ways)}.map(${run})`)).toEqual(
        Array(3).fill(`${IMPORT}\nassert(a);\n`),
      );
    },
  );

  test('convert and plan answer at once', () => {
    const result = evaluate(`require('nose2assert').convert('ok_(a);\\n', 'a.mjs')`);
    expect(result).toMatchObject({
      code: `${IMPORT}\nassert(a);\n`,
      edits: expect.arrayContaining([{ start: 0, end: 0, text: `${IMPORT}\n` }]),
      findings: [{ status: 'converted', name: 'ok_', start: 0, end: 6, line: 1, column: 1 }],
      notes: [],
    });
    const second = `((p) => p.convert(p.findings.slice(1)).code)(require('nose2assert').plan('ok_(a);\\nok_(b);\\n', 'a.mjs'))`;
    expect(evaluate(second)).toBe(`${IMPORT}\nok_(a);\nassert(b);\n`);
  });

  test('a host needs only readFile and resolve', () => {
    const helper = 'export function eq_(a, b) { if (a != b) throw new Error(); }';
    const host = `{ readFile: () => ${JSON.stringify(helper)}, resolve: () => '/h.mjs' }`;
    const source = JSON.stringify("import { eq_ } from './h.mjs';\neq_(a, 1);\n");
    expect(
      evaluate(`require('nose2assert').convert(${source}, '/a.mjs', { host: ${host} }).code`),
    ).toContain('assert(a == 1);');
  });

  test('the types', () => {
    const folder = installed({
      'use.ts': `import { convert, createFileSystemHost, plan, SourceError, UsageError } from 'nose2assert';
import type { ConvertOptions, ConvertedFinding, DialectName, Edit, EqualityMode, Finding, Host, LeftFinding,
  Location, Note, Options, Origin, Plan, Reason, Result } from 'nose2assert';
export type All = [ConvertedFinding, DialectName, Edit, EqualityMode, Finding, LeftFinding, Location, Options, Origin];
const host: Host = createFileSystemHost({ types: true });
const options: ConvertOptions = { host, dialect: 'wpt', equality: 'deep', assume: { a: ['b'] } };
const planned: Plan = plan('', 'a.js', options);
const result: Result = planned.convert(planned.findings);
export const notes: Note[] = [...result.notes, ...convert('', 'a.js').notes];
export const lines: number[] = result.notes.map((note) => (note.kind === 'unused-helper' ? note.line : 0));
export const reason: Reason = 'never-throws';
export const errors: Error[] = [new SourceError('a', 'b'), new UsageError('c')];
`,
    });
    const tsc = ['node_modules/typescript/bin/tsc', '--strict', '--noEmit', '--module', 'node16'];
    expect(folder.node([...tsc, '--lib', 'es2022', 'use.ts']).output).toBe('');
  });
});

describe('the command', () => {
  test('the flags', () => {
    expect(
      installed()
        .run(['--help'])
        .stdout.match(/(?<=^ +(-\w, )?)--[a-z-]+/gm),
    ).toEqual(
      expect.arrayContaining(
        words(`--diff --check --format --baseline --update-baseline --force --ignore --config --verbose
          --dialect --assume --equality --types --assert-module --assert-name --helpers-from
          --stdin-filename --lines --lsp --version --help`),
      ),
    );
  });

  test.each([
    [0, '--types'],
    [0, '--diff -v --equality strict --dialect wpt --ignore b.mjs'],
    [
      0,
      '--force --assume same=assert_equal --assert-module none --assert-name check --helpers-from x',
    ],
    [0, '--check clean.mjs'],
    [0, '--stdin-filename a.mjs --lines 1:2'],
    [0, '-V'],
    [1, '--check'],
    [1, '--check --format sarif'],
    [1, '--check --format github'],
    [2, '--check --diff'],
    [2, '--no-such-flag'],
    [2, 'missing.mjs'],
  ])('exits %i for %s', (status, args) => {
    const folder = installed({ 'a.mjs': 'ok_(a);\n', 'clean.mjs': '' });
    expect(folder.run(words(args), { input: '' }).status).toBe(status);
  });

  test('the JSON report', () => {
    const folder = installed({ 'a.mjs': 'eq_(a, [1]);\nok_(...b);\n', 'b.mjs': 'ok_(\n' });
    const place = { file: 'a.mjs', column: 1 };
    const text = expect.any(String);
    const reportOf = (...args) => JSON.parse(folder.run([...args, '--format', 'json']).stdout);
    expect(reportOf('--check')).toMatchObject({
      version: 1,
      mode: 'check',
      summary: { files: 2, converted: 0, convertible: 1, left: 1, baselined: 0 },
      findings: [
        {
          ...place,
          line: 1,
          endLine: 1,
          endColumn: 12,
          name: 'eq_',
          status: 'convertible',
          origin: { kind: 'assumed' },
        },
        {
          ...place,
          line: 2,
          name: 'ok_',
          status: 'left',
          reason: 'spread',
          message: text,
          nextStep: text,
        },
      ],
      notes: [],
      errors: [{ file: 'b.mjs', line: 2, column: 1, message: text }],
    });
    expect(reportOf()).toMatchObject({
      mode: 'write',
      summary: { converted: 1, convertible: 0, left: 1 },
      findings: [{ status: 'converted' }, { status: 'left' }],
      notes: [{ file: 'a.mjs', kind: 'deep-equality', calls: 1 }],
    });
  });
});

describe('stored files', () => {
  test('a config with every key', () => {
    const untouched = ['other.mjs', 'test/old/b.mjs', 'test/c.skip.mjs'];
    const folder = installed({
      'nose2assert.config.json': stored('config.json'),
      'setup.cjs': 'global.eq_ = (a, b) => { if (a != b) throw new Error(); };\n',
      'test/a.mjs': "same(a, 1);\ncheck(2, b, 'why');\neq_(c, 3);\nassert_in(d, e);\n",
      ...Object.fromEntries(untouched.map((name) => [name, 'ok_(a);\n'])),
    });
    expect(folder.run().status).toBe(0);
    expect(folder.read('test/a.mjs')).toBe(`import verify from 'node:assert';
import { isIn } from 'nose2assert/tools';

verify(a === 1);
verify(b === 2, 'why');
verify(c == 3);
verify(isIn(d, e));
`);
    for (const name of untouched) expect(folder.read(name)).toBe('ok_(a);\n');
  });

  const calls = 'ok_(a);\nok_(b);\nassert_equal(...c);\n';
  const check = ['--check', '--baseline', 'baseline.json'];

  test('a baseline of format 1 allows its counts and no more', () => {
    const folder = installed({ 'test/a.mjs': calls, 'baseline.json': stored('baseline-1.json') });
    expect(folder.run(check).status).toBe(0);
    folder.write('test/a.mjs', `${calls}ok_(d);\n`);
    expect(folder.run(check).status).toBe(1);
  });

  test('a new baseline has the counts by file and helper', () => {
    const folder = installed({ 'test/a.mjs': calls });
    folder.run([...check, '--update-baseline']);
    expect(JSON.parse(folder.read('baseline.json')).files).toEqual(
      JSON.parse(stored('baseline-1.json')).files,
    );
  });
});
