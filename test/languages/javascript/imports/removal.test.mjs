import { describe, expect, test } from 'vitest';
import { createFileSystemHost } from '../../../../src/index';
import { javascript } from '../../../../src/languages/javascript/language';
import { IMPORT, convert, convertAmong, plan, scratch } from '../../../support/product.mjs';

const BODY = "(a, b) {\n  if (a !== b) throw new Error('differ');\n}";
const HELPER = `function assert_equal${BODY}`;
const CALL = 'assert_equal(f(), 1);\n';
const RAW = 'assert(f() === 1);\n';
const codeOf = (source, name = 'a.test.mjs') => convert(source, name).code;

describe('a helper that the file no longer uses', () => {
  test.each(
    Object.entries({
      'with its comment': `// Compares strictly.\n${HELPER}\n\n${CALL}`,
      'with its JSDoc': `/**\n * @param {number} a\n */\n${HELPER}\n\n${CALL}`,
      'at the end': `${CALL}\n${HELPER}\n`,
      'at the very end': `${CALL}\n${HELPER}`,
      'as a constant': `const assert_equal = function ${BODY}; // strict\n\n${CALL}`,
      'with what only it used': `import { inspect } from 'node:util';\n\nconst PREFIX = 'got ';\n\nfunction show(value) {\n  return PREFIX + inspect(value);\n}\n\n${HELPER.replace("'differ'", 'show(a)')}\n\n${CALL}`,
      'with its locals': `${HELPER.replace('{', "{\n  const text = 'differ';").replace("Error('differ')", 'Error(text)')}\n\n${CALL}`,
      'with the calls in it': `function assert_equal(a, b) {\n  ok_(a === b);\n}\n\n${CALL}`,
    }),
  )('goes %s', (_, source) => {
    expect(codeOf(source)).toBe(`${IMPORT}\n${RAW}`);
  });

  test.each([
    [`const assert_equal = function ${BODY},\n  n = 1;`, 'const n = 1;\n\n'],
    [`const n = 1,\n  // Strict.\n  assert_equal = function ${BODY};`, 'const n = 1;\n\n'],
    [
      `const n = 1,\n  assert_equal = function /* own */ ${BODY},\n  m = 2;`,
      'const n = 1,\n  m = 2;\n\n',
    ],
    [`const text = 'x',\n  assert_equal = function ${BODY.replace("'differ'", 'text')};`, ''],
  ])('goes out of a list of variables: %s', (list, rest) => {
    expect(codeOf(`${IMPORT}\n${list}\n\n${CALL}`)).toBe(`${IMPORT}\n${rest}${RAW}`);
  });

  test('goes out of an object whose every use can be seen', () => {
    const method = `  // Strict.\n  assert_equal${BODY}, // throws\n\n`;
    const source = (first, rest) => `${IMPORT}\nconst h = {\n${first}  one: 1,\n};\n${rest}`;
    const [call, raw] = ['h.assert_equal(h.one, 1);\n', 'assert(h.one === 1);\n'];
    expect(codeOf(source(method, call))).toBe(source('', raw));
    for (const use of ['share(h);\n', 'h[name](1, 1);\n', 'each(h.assert_equal);\n'])
      expect(codeOf(source(method, call + use))).toContain(method);
  });

  test('goes with a namespace that holds only functions', () => {
    const source = (more) => `${IMPORT}\nnamespace T {\nexport ${HELPER}\n${more}}\n\nT.${CALL}`;
    expect(codeOf(source(''), 'a.test.ts')).toBe(`${IMPORT}\n${RAW}`);
    expect(codeOf(source('export const id = start();\n'), 'a.test.ts')).toContain(HELPER);
  });

  test('goes with its overloads', () => {
    const source = `function assert_equal(a: number, b: number): void;\n${HELPER}\n\n${CALL}`;
    expect(codeOf(source, 'a.test.mts')).toBe(`${IMPORT}\n${RAW}`);
  });

  test('goes with the types that only it used', () => {
    const source = `import type { Id } from './id';\n\ntype Key = Id | number;\n\n${HELPER.replace('(a,', '(a: Key,')}\n\n${CALL}`;
    expect(convertAmong({ 'a.test.ts': source, 'id.ts': 'start();' }).code).toBe(
      `${IMPORT}\n${RAW}`,
    );
  });

  test("leaves the file's header, and no gap in a block", () => {
    expect(codeOf(`// Copyright 2020 A. Author\n${HELPER}\n\n${CALL}`)).toBe(
      `// Copyright 2020 A. Author\n${IMPORT}\n${RAW}`,
    );
    expect(codeOf(`${IMPORT}\nsuite(() => {\n${HELPER}\n\n${CALL}});\n`)).toBe(
      `${IMPORT}\nsuite(() => {\n${RAW}});\n`,
    );
  });

  test.each(
    Object.entries({
      exported: `export ${HELPER}\n${CALL}`,
      'exported later': `${HELPER}\n${CALL}export { assert_equal };\n`,
      'left somewhere': `${HELPER}\n${CALL}assert_equal(...pair);\n`,
      'linked to': `${HELPER}\n\n/** Unlike {@link assert_equal}. */\n${CALL}`,
      evaluated: `${HELPER}\n${CALL}eval('assert_equal(1, 1)');\n`,
    }),
  )('stays if it is %s', (_, source) => {
    const code = codeOf(source);
    expect(code).toContain(HELPER);
    expect(code).toContain(RAW);
  });

  test('stays while an editor has converted only some of its calls', () => {
    const planned = plan(`${HELPER}\n${CALL}${CALL}`, 'a.test.mjs');
    expect(planned.convert(planned.findings.slice(0, 1)).code).toContain(HELPER);
  });

  test('stays in a script if another script may use it, and otherwise goes', () => {
    const among = (other) =>
      convertAmong({ 'test/a.js': `${HELPER}\n${CALL}`, 'other/b.js': other });
    expect(among('list.forEach(assert_equal);').code).toContain(HELPER);
    expect(among('').code).not.toContain(HELPER);
    expect(among('').notes).toEqual([{ kind: 'removed-helper', name: 'assert_equal', line: 1 }]);
  });
});

describe('an import that is no longer used', () => {
  const LOAD = "import { assert_equal } from './h.mjs';";
  const withHelper = (source, more = '', others = {}) =>
    convertAmong({ 'a.test.mjs': source, 'h.mjs': `export ${HELPER}\n${more}`, ...others }).code;

  test.each([
    `// @ts-expect-error no types\n${LOAD}`,
    `// eslint-disable-next-line camelcase\n// @ts-ignore\n${LOAD}`,
    `// @deno-types="./h.d.ts"\n${LOAD}`,
    `${LOAD} // eslint-disable-line camelcase`,
    `/* eslint-disable camelcase */\n${LOAD}\n/* eslint-enable camelcase */`,
    "import {\n  // eslint-disable-next-line camelcase\n  assert_equal,\n} from './h.mjs';",
  ])('takes its directive along: %s', (load) => {
    expect(withHelper(`${IMPORT}${load}\n\n${CALL}`)).toBe(`${IMPORT}\n${RAW}`);
  });

  test("takes a name's directive out of a list that stays", () => {
    const load = "import {\n  // @ts-ignore\n  assert_equal,\n  f,\n} from './h.mjs';";
    expect(withHelper(`${IMPORT}${load}\n${CALL}`)).toBe(
      `${IMPORT}import {\n  f,\n} from './h.mjs';\n${RAW}`,
    );
  });

  test('leaves no empty line above the comment of the next name', () => {
    const load = (first) => `import {\n${first}  // Under test.\n  f,\n} from './h.mjs';\n`;
    expect(withHelper(IMPORT + load('  assert_equal,\n') + CALL)).toBe(IMPORT + load('') + RAW);
  });

  test('is made up for when only types are left, which TypeScript would not load', () => {
    const { code } = convertAmong({
      'a.test.ts': `${IMPORT}import { assert_equal, Row } from './h';\nlet row: Row;\n${CALL}`,
      'h.ts': `export ${HELPER}\nstart();`,
    });
    expect(code).toBe(`${IMPORT}import { Row } from './h';\nimport './h';\nlet row: Row;\n${RAW}`);
  });

  test('needs no bare load where the next import loads the same module', () => {
    const next = "import { f } from './h.mjs';\n";
    const codeWith = (between) =>
      withHelper(`${IMPORT}${LOAD}\n${between}${next}${CALL}`, 'start();', { 'b.mjs': 'go();' });
    expect(codeWith('')).toBe(`${IMPORT}${next}${RAW}`);
    expect(codeWith("import './b.mjs';\n")).toContain("import './h.mjs';\nimport './b.mjs';");
  });

  test('stays for JSDoc', () => {
    const load = "import * as h from './h.mjs';";
    expect(withHelper(`${load}\n/** @type {Array<h.Row>} */\nlet rows;\nh.${CALL}`)).toContain(
      load,
    );
  });

  test.each([
    'globalThis.ready = true;',
    'Object.freeze(Array.prototype);',
    'const all = { host: globalThis }; all.host.ready = true;',
    'class A { [register()]() {} }',
    "import('./late.mjs');",
    "import should from 'should';",
    "export * from './acts.mjs';",
    'const make = (a = start()) => () => a; make();',
    'const make = (a) => () => a; make(start());',
    'const make = () => () => start(); make()();',
  ])('stays as a bare load if its module has: %s', (code) => {
    expect(withHelper(`${LOAD}\n${CALL}`, code, { 'acts.mjs': 'start();' })).toContain(
      "import './h.mjs';",
    );
  });

  test.each([
    "import fs from 'node:fs';",
    'export const kinds = Object.freeze({ a: Symbol() });',
    'function Box() {} Box.prototype.open = function () { start(); };',
    'const make = (a) => () => start(a); export const go = make([1]);',
  ])('goes if its module only has: %s', (code) => {
    expect(withHelper(`${LOAD}\n${CALL}`, code)).not.toContain('h.mjs');
  });

  test.each([
    ['src/sum.mjs', false, false],
    ['src/sum.mjs', true, true],
    ['test/setup.mjs', false, true],
  ])('where its module loads %s and sideEffects is %s, stays: %s', (path, sideEffects, stays) => {
    const files = { 'package.json': { sideEffects }, [path]: 'export const sum = curry(add);' };
    const code = withHelper(`${LOAD}\n${CALL}`, `import { sum } from './${path}';`, files);
    expect(code.includes('h.mjs')).toBe(stays);
  });
});

test('a run names a module of helpers that nothing imports any more', () => {
  const module = `export ${HELPER}\n`;
  const using = (name, more = '') =>
    `import { assert_equal } from './${name}.mjs';\n${CALL}${more}`;
  const folder = scratch({
    'package.json': { scripts: { test: 'node --import ./test/setup.mjs' } },
    'test/a.test.mjs': using('freed'),
    'test/b.test.mjs': using('needed'),
    'test/c.test.mjs': using('needed', 'assert_equal(...pair);\n'),
    'test/d.test.mjs': using('shared'),
    'test/e.test.mjs': using('setup'),
    'bench/run.mjs': "import * as all from '../test/shared.mjs';",
    ...Object.fromEntries(
      ['freed', 'needed', 'shared', 'setup'].map((name) => [`test/${name}.mjs`, module]),
    ),
  });
  const host = createFileSystemHost();
  const files = [...'abcde'].map((name) => {
    const path = folder.path(`test/${name}.test.mjs`);
    const planned = plan(folder.read(`test/${name}.test.mjs`), path, { host });
    return { path, findings: planned.convert().findings, facts: planned.facts };
  });
  expect(javascript.conclude(files, host.project).notes).toEqual([
    { path: folder.path('test/freed.mjs'), note: { kind: 'unused-module' } },
  ]);
});
