import { expect, test } from 'vitest';
import { convert, createFileSystemHost } from '../../../../src/index';
import { convertAmong, scratch } from '../../../support/product.mjs';

const IS_EQUAL =
  'function isEqual(a, b) { return a === b || (Array.isArray(a) && a.every((x, i) => isEqual(x, b[i]))); }';
const helper = (predicate = 'isEqual') =>
  `function assertSame(a, b) { if (!${predicate}(a, b)) throw new Error('differ'); }`;
const BODY = `const passes = (run) => { try { run(); return true; } catch { return false; } };
console.log(passes(() => { assertSame([1], [1]); }), passes(() => { assertSame([1], [2]); }));
`;
const ESM = `import { assertSame } from './support/h.mjs';\n${BODY}`;
const CJS = `const { assertSame } = require('./support/h.cjs');\n${BODY}`;

test.each(
  Object.entries({
    "the helper's own import, from another folder": [
      "import { isEqual } from '../lib/equal.mjs';",
      {
        'test/a.mjs': ESM,
        'test/support/h.mjs': `import { isEqual } from '../../lib/equal.mjs';\nexport ${helper()}`,
        'lib/equal.mjs': `export ${IS_EQUAL}`,
      },
    ],
    'an export beside the helper, under another name': [
      "import { same as isEqual } from './support/h.mjs';",
      {
        'test/a.mjs': ESM,
        'test/support/h.mjs': `${IS_EQUAL}\nexport ${helper()}\nexport { isEqual as same };`,
      },
    ],
    'a variable that the file has': [
      'assert(same([1], [1]))',
      {
        'test/a.mjs': `import { isEqual as same } from './support/h.mjs';\n${ESM}`,
        'test/support/h.mjs': `export ${IS_EQUAL}\nexport ${helper()}`,
      },
    ],
    'a name that is taken': [
      'isEqual as isEqual2',
      {
        'test/a.mjs': `${ESM}const isEqual = 1;\n`,
        'test/support/h.mjs': `export ${IS_EQUAL}\nexport ${helper()}`,
      },
    ],
    'a CommonJS export': [
      "const { isEqual } = require('./support/h.cjs');",
      {
        'test/a.cjs': CJS,
        'test/support/h.cjs': `${IS_EQUAL}\n${helper()}\nmodule.exports = { isEqual, assertSame };`,
      },
    ],
    'a member of the module that the file holds whole': [
      'assert(h.isEqual([1], [1]))',
      {
        'test/a.cjs': `const h = require('./support/h.cjs');\n${BODY.replaceAll('assertSame', 'h.assertSame')}`,
        'test/support/h.cjs': `${IS_EQUAL}\n${helper()}\nmodule.exports = { isEqual, assertSame };`,
      },
    ],
    "the file's own function, which then stays": [
      IS_EQUAL,
      { 'test/a.mjs': `${IS_EQUAL}\n\n${helper()}\n\n${BODY}` },
    ],
  }),
)('a predicate is reached as %s', (_, [wanted, files]) => {
  const [[name, source]] = Object.entries(files);
  const folder = scratch({ 'package.json': {}, ...files });
  const { code } = convert(source, folder.path(name), { host: createFileSystemHost() });
  expect(code).toContain(wanted);
  expect(code).not.toContain('assertSame');
  folder.write(name, code);
  expect(folder.node([name]).output).toBe('true false\n');
});

test.each([
  ['mjs', ESM, `${IS_EQUAL.replace('{ ', '{\n')}\nexport ${helper()}\n`, 'export function isEqual'],
  [
    'cjs',
    CJS,
    `${IS_EQUAL}\nmodule.exports = { assertSame: ${helper()} };\n`,
    'module.exports.isEqual',
  ],
])('the command exports a private predicate: %s', (extension, source, module, wanted) => {
  const [test, support] = [`test/a.${extension}`, `test/support/h.${extension}`];
  const folder = scratch({ 'package.json': {}, [test]: source, [support]: module });
  folder.run([test]);
  expect([folder.read(test), folder.read(support)]).toEqual([source, module]);
  expect(folder.run().stdout).toContain(
    `Exported, since converted calls use them: isEqual (${support}:1)`,
  );
  expect(folder.read(support)).toContain(wanted);
  expect(folder.read(test)).toContain('assert(isEqual([1], [2]))');
  expect(folder.node([test]).output).toBe('true false\n');
});

test('elsewhere, a predicate that is not exported leaves the call, and says what to export', () => {
  const { findings, edits } = convertAmong({
    'test/a.mjs': ESM,
    'test/support/h.mjs': `${IS_EQUAL}\nexport ${helper()}`,
  });
  expect(edits).toEqual([]);
  expect(findings[0]).toMatchObject({ nextStep: 'export isEqual from h.mjs' });
});

test('a predicate that a local variable hides leaves that call', () => {
  const source = `${IS_EQUAL}\n${helper()}\nassertSame(a, b);\n{ const isEqual = 1; assertSame(a, b); }\n`;
  expect(convert(source, 'a.test.mjs').findings).toMatchObject([
    { status: 'converted' },
    { reason: 'shadowed' },
  ]);
});

test("a script uses another script's function as the global that it is", () => {
  const { code } = convertAmong({
    'test/a.js': 'assertSame(a, b);\n',
    'test/h.js': `${IS_EQUAL}\n${helper()}`,
    'test/index.html': '<script src="h.js"></script><script src="a.js"></script>',
  });
  expect(code).toContain('assert(isEqual(a, b));');
});

test('a module is not loaded before the setup that came before it', () => {
  const { edits } = convertAmong({
    'test/a.cjs': `process.env.MODE = 'test';\n${CJS}`,
    'test/support/h.cjs': `const { isEqual } = require('../../lib.cjs');\nexports.assertSame = ${helper()};`,
    'lib.cjs': `const { MODE } = process.env;\nexports.isEqual = ${IS_EQUAL};`,
  });
  expect(edits).toEqual([]);
});

test.each([
  ['readonly number[]', 'readonly number[]'],
  ['Row[]', 'any'],
])('an added predicate keeps the type %s only if any file can name it', (type, wanted) => {
  const source = `function assertSame(a: ${type}, b: ${type}) {
  if (a.length !== b.length) throw new Error('length');
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) throw new Error('item');
}
assertSame(f(), g());
`;
  const { code } = convert(source, 'a.test.mts');
  expect(code).toContain(`(a: ${wanted}, b: ${wanted})`);
  expect(code.includes('any')).toBe(wanted === 'any');
});
