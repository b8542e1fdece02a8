import vm from 'node:vm';
import { describe, expect, test } from 'vitest';
import { convert, convertAmong, reasonsOf } from '../../../support/product.mjs';

const STRICT = "(a, b) { if (a !== b) throw new Error('differ'); }";
const PLAIN = 'function assert(ok, why) { if (!ok) throw new Error(why); }';
const LOCAL = /^\s*function assert\(ok, message\) \{$/m;
const CALL = 'assert_equal(f(), 1);\n';
const importing = (module) => `import { assert_equal } from '${module}';\n\n${CALL}`;
const page = (...scripts) => scripts.map((src) => `<script src="${src}"></script>`).join('\n');
const firstLines = ({ code }) => code.split('\n\n')[0];

describe("the helper's module comes before Node", () => {
  test.each(
    Object.entries({
      'an assert that it exports': [`export ${PLAIN}`, "import { assert } from './h.mjs';"],
      "chai's": ["import { assert } from 'chai';", "import { assert } from 'chai';"],
      "Node's, as it spells it": ["import assert from 'assert';", "import assert from 'assert';"],
      "Node's, as a namespace": [
        "import * as assert from 'assert';",
        "import assert from 'assert';",
      ],
      'one that compares is none': [
        `export function assert${STRICT}`,
        "import assert from 'node:assert';",
      ],
      'one that only logs is none': [
        'export function assert(ok, why) { if (!ok) console.log(why); }',
        "import assert from 'node:assert';",
      ],
    }),
  )('%s', (_, [head, wanted]) => {
    const helper = `${head}\nexport function assert_equal${STRICT}`;
    const files = { 'a.test.mjs': importing('./h.mjs'), 'h.mjs': helper };
    expect(firstLines(convertAmong(files, { harden: true }))).toBe(wanted);
  });

  test('but not before the user', () => {
    const files = {
      'a.test.mjs': importing('./h.mjs'),
      'h.mjs': `export ${PLAIN}\nexport function assert_equal${STRICT}`,
    };
    expect(firstLines(convertAmong(files, { assertModule: 'power-assert' }))).toBe(
      "import assert from 'power-assert';",
    );
  });
});

describe('a Deno file gets no node: import', () => {
  const OLD = 'https://deno.land/std@0.140.0/testing/asserts.ts';
  const convertWith = (module, others) =>
    convertAmong({
      'test/a_test.ts': `import { assertEquals } from "${module}";\n\nassertEquals(f(), [1]);\n`,
      ...others,
    });

  test.each([
    ['@std/assert', 'import { assert, equal } from "@std/assert";'],
    [
      'jsr:@std/assert@1/equals',
      'import { assert } from "jsr:@std/assert@1/assert";\nimport { equal } from "jsr:@std/assert@1/equal";',
    ],
    [
      'https://deno.land/std@0.224.0/assert/assert_equals.ts',
      'import { assert } from "https://deno.land/std@0.224.0/assert/assert.ts";\nimport { equal } from "https://deno.land/std@0.224.0/assert/equal.ts";',
    ],
  ])('from %s', (module, wanted) => {
    expect(convertWith(module).code).toBe(`${wanted}\n\nassert(equal(f(), [1]));\n`);
  });

  test('from the import map, where the helper has none', () => {
    const { code } = convertAmong({
      'a_test.ts': `function assert_equal${STRICT}\n\nDeno.test('a', () => {\n${CALL}});\n`,
      'deno.json': { imports: { '@std/assert': 'jsr:@std/assert@1' } },
    });
    expect(code).toMatch(/^import \{ assert \} from ["']@std\/assert["'];\n/);
  });

  test('from a namespace, which stays', () => {
    const source = (call) => `import * as std from "@std/assert";\n\n${call};\n`;
    expect(convert(source('std.assertEquals(f(), [1])'), 'a_test.ts').code).toBe(
      source('std.assert(std.equal(f(), [1]))'),
    );
  });

  test('from an alias', () => {
    const config = { 'deno.json': { imports: { asserts: 'jsr:@std/assert@1' } } };
    expect(firstLines(convertWith('asserts', config))).toBe(
      'import { assert, equal } from "asserts";',
    );
  });

  test('from a deps file that passes everything on', () => {
    expect(firstLines(convertWith('../deps.ts', { 'deps.ts': `export * from "${OLD}";` }))).toBe(
      'import { assert, equal } from "../deps.ts";',
    );
  });

  test('from behind a deps file, for a name that it keeps back', () => {
    const deps = { 'deps.ts': `export { assert, assertEquals } from "${OLD}";` };
    expect(firstLines(convertWith('../deps.ts', deps))).toBe(
      `import { assert } from "../deps.ts";\nimport { equal } from "${OLD}";`,
    );
  });

  test('with no library at hand, it gets a function that narrows', () => {
    const { code } = convert(`Deno.test("a", () => {\n  ${CALL}});\n`, 'a_test.ts');
    expect(code).toMatch(/^function assert\(ok: unknown, .*\): asserts ok \{\n/);
  });
});

describe('evidence that node:assert would not load', () => {
  test.each(
    Object.entries({
      'a script tag': { 'a.js': CALL, 'index.html': page('a.js') },
      'a module tag': {
        'a.mjs': CALL,
        'index.html': '<script type="module" src="a.mjs"></script>',
      },
      'a module that such a module imports': {
        'a.test.mjs': CALL,
        'main.mjs': "import './a.test.mjs';",
        'index.html': '<script type="module" src="main.mjs"></script>',
      },
      'goog.module': { 'a.js': `goog.module('a');\n${CALL}` },
      AMD: { 'a.js': `define([], function () {\n  ${CALL}});\n` },
      'a guarded require': { 'a.js': `if (typeof f === 'undefined') require('./f');\n${CALL}` },
      'a worker': { 'a.js': `importScripts('f.js');\n${CALL}` },
      'an import by URL': { 'a.mjs': `import f from 'https://example.com/f.js';\n${CALL}` },
      karma: { 'a.mjs': CALL, 'package.json': { devDependencies: { karma: '6' } } },
      'the document': { 'a.js': `document.title = '';\n${CALL}` },
      'a helper that only a shared scope can give': {
        'a.js': CALL,
        'h.js': `function assert_equal${STRICT}`,
      },
      "an engine's own tests beside its helper": {
        'test/bugs/a.mjs': importing('../h.mjs'),
        'test/h.mjs': `export function assert_equal${STRICT}`,
        'test/b.js': 'import * as std from "qjs:std";',
      },
      "an engine's own tests beside it": { 'a.js': CALL, 'b.js': '__loadScript("c.js");' },
    }),
  )('%s', (_, files) => {
    const { code, notes } = convertAmong(files);
    expect(code).toMatch(LOCAL);
    expect(code).not.toContain('node:');
    expect(notes).toContainEqual({ kind: 'local-assert' });
  });

  test.each(
    Object.entries({
      nothing: { 'a.js': CALL },
      'the document under jest': {
        'a.js': `document.title = '';\n${CALL}`,
        'package.json': { devDependencies: { jest: '29' } },
      },
      "karma, for a file that imports Node's modules": {
        'a.mjs': `import 'node:fs';\n${CALL}`,
        'package.json': { devDependencies: { karma: '6' } },
      },
      "WPT's name, for a module whose setup runs in Node": {
        'a.any.js': "import './env.js';\nassert_true(a);",
        'env.js': "import 'node:fs';",
      },
      "another script's tag": { 'a.js': CALL, 'b.js': '', 'index.html': page('b.js') },
    }),
  )('is not %s', (_, files) => {
    expect(convertAmong(files).code).toContain("'node:assert'");
  });

  test('deep equality is left, rather than loaded from Node', () => {
    expect(reasonsOf(convert("goog.module('a');\nassert_equal(a, [1]);\n", 'a.js'))).toEqual([
      'missing-method',
    ]);
  });

  test("it stands below Closure's header, and inside a wrapper", () => {
    const closure = convert(`goog.module('a');\nconst b = goog.require('b');\n\n${CALL}`, 'a.js');
    expect(closure.code).toMatch(/goog\.require\('b'\);\n\nfunction assert[^]*\}\n\nassert\(/);
    expect(convert(`define([], function () {\n  'use strict';\n  ${CALL}});\n`, 'a.js').code).toBe(
      `define([], function () {
  'use strict';
  function assert(ok, message) {
    if (!ok) throw Object.assign(new Error(message), { name: 'AssertionError' });
  }

  assert(f() === 1);
});
`,
    );
  });
});

describe('scripts that share a page', () => {
  const beside = (other, own = CALL) =>
    convertAmong({ 'a.js': own, 'b.js': other, 'index.html': page('b.js', 'a.js') }).code;

  test.each([
    'const assert = 1;',
    `function assert${STRICT}`,
    'window.assert = library.assert;',
    'later(() => assert.equal(1, 1));',
  ])('keep their own assert: %s', (other) => {
    expect(beside(other)).toContain('rawAssert(f() === 1);');
  });

  test('may each have the same function', () => {
    const first = beside('');
    expect(beside(first)).toBe(first);
    const context = vm.createContext({ f: () => 2 });
    expect(() => vm.runInContext(first, context)).toThrow(
      expect.objectContaining({ name: 'AssertionError' }),
    );
  });

  test('use the plain assert that comes with their helpers', () => {
    expect(beside(`${PLAIN}\nfunction assert_equal${STRICT}`)).toBe('assert(f() === 1);\n');
  });

  test("do not take a predicate's name either", () => {
    expect(beside('var isSameArray;', 'assert_array_equals(a, b);\n')).toContain(
      'isSameArray2(a, b)',
    );
  });
});

test('a helper called assert gives up its name when it goes', () => {
  const source = `function assert${STRICT}\n\nassert(f(), 1);\n`;
  expect(convert(source, 'a.test.mjs').code).toBe(
    "import assert from 'node:assert';\n\nassert(f() === 1);\n",
  );
  expect(convert(`${source}list.forEach(assert);\n`, 'a.test.mjs').code).toContain(
    'nodeAssert(f() === 1);',
  );
});

test.each([
  ['a.js', { type: 'module' }, 'import'],
  ['a.ts', { type: 'module' }, 'import assert from'],
  ['a.cjs', { type: 'module' }, 'const'],
  ['a.js', {}, 'const'],
])('the extension and package.json outrank a stray require: %s, %o', (name, manifest, start) => {
  const source = `const load = () => require('x');\n${CALL}`;
  expect(convertAmong({ [name]: source, 'package.json': manifest }).code).toMatch(
    new RegExp(`^${start}.*node:assert`),
  );
});

test('a TypeScript script that is compiled with others does not become a module', () => {
  const source = (path) => `/// <reference path="${path}" />\n${CALL}`;
  expect(convert(source('sum.ts'), 'a.test.ts').code).toMatch(/^function assert\(ok: unknown/m);
  expect(convert(source('node.d.ts'), 'a.test.ts').code).toContain('node:assert');
});

test("a suite that is moved to a runner gets Node's assert, unless a page loads it", () => {
  const files = { 'a.test.js': `print('start');\n${CALL}` };
  expect(convertAmong(files).code).toMatch(LOCAL);
  expect(convertAmong(files, { runner: 'node' }).code).toContain('node:assert');
  const inPage = { ...files, 'index.html': page('a.test.js') };
  expect(convertAmong(inPage, { runner: 'node' }).code).toMatch(LOCAL);
});

test('two scripts of a page do not give one name to different predicates', () => {
  const throwing = (name, test) =>
    `function ${name}(f) { try { f(); } catch (e) { if (${test}) return; } throw new Error('no'); }\n`;
  const files = {
    'test/h.js':
      throwing('assertTypeError', 'e instanceof TypeError') +
      throwing('assertRangeError', 'e instanceof RangeError'),
    'test/lists.js': 'function lists() { assertTypeError(() => null.a); }\n',
    'test/sizes.js': 'function sizes() { assertRangeError(() => Array(-1)); }\n',
    'index.html': page('test/h.js', 'test/lists.js', 'test/sizes.js'),
  };
  const scripts = ['test/lists.js', 'test/sizes.js'].map(
    (name) => convertAmong({ [name]: '', ...files }).code,
  );
  expect(scripts.join('')).not.toMatch(/assert\w+Error\(/);
  expect(() => vm.runInNewContext(`${scripts.join('')}lists(); sizes();`)).not.toThrow();
});
