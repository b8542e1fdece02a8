import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { IMPORT, require, scratch } from '../../support/product.mjs';

const FILES = { 'a,b%.mjs': 'ok_(a);\n  ok_(...b);\n', 'bad ü.mjs': 'ok_(' };

test.each([
  [0, { 'a.mjs': `${IMPORT}assert(a);` }],
  [1, { 'a.mjs': 'ok_(a);' }],
  [1, { 'a.mjs': 'ok_(...a);' }],
  [2, { 'a.mjs': 'ok_(a);', 'b.mjs': 'ok_(' }],
  [2, { 'a.txt': '' }],
])('exits %i on %j, and writes nothing', (status, files) => {
  const folder = scratch(files);
  expect(folder.run(['--check']).status).toBe(status);
  for (const [name, text] of Object.entries(files)) expect(folder.read(name)).toBe(text);
});

test('json', () => {
  expect(JSON.parse(scratch(FILES).run(['--check', '--format', 'json']).stdout)).toEqual({
    version: 1,
    mode: 'check',
    summary: { files: 2, converted: 0, convertible: 1, left: 1, baselined: 0 },
    findings: [
      {
        file: 'a,b%.mjs',
        line: 1,
        column: 1,
        endLine: 1,
        endColumn: 7,
        name: 'ok_',
        status: 'convertible',
        origin: { kind: 'assumed' },
      },
      {
        file: 'a,b%.mjs',
        line: 2,
        column: 3,
        endLine: 2,
        endColumn: 12,
        name: 'ok_',
        status: 'left',
        reason: 'spread',
        message: 'a spread hides which argument is which',
        nextStep: 'write the arguments out',
      },
    ],
    notes: [],
    errors: [
      { file: 'bad ü.mjs', line: 1, column: 5, message: 'cannot be parsed: Unexpected token' },
    ],
  });
});

test('sarif validates against the 2.1.0 schema', () => {
  const fromSchemaPackage = createRequire(require.resolve('@microsoft/jest-sarif'));
  const Ajv = fromSchemaPackage('ajv');
  const ajv = new Ajv({ schemaId: 'auto', format: 'full' });
  ajv.addMetaSchema(fromSchemaPackage('ajv/lib/refs/json-schema-draft-04.json'));
  const validate = ajv.compile(fromSchemaPackage('./schemas/sarif-2.1.0-rtm.5.json'));
  const log = JSON.parse(scratch(FILES).run(['--check', '--format', 'sarif']).stdout);
  expect(validate(log) || validate.errors).toBe(true);
  expect(validate({ ...log, version: '2' })).toBe(false);
  expect(log.runs[0].results.map(({ ruleId }) => ruleId)).toEqual(['convertible', 'spread']);
});

test('github', () => {
  expect(scratch(FILES).run(['--check', '--format', 'github']).stdout.split('\n')).toEqual([
    '::error file=a%2Cb%25.mjs,line=1,col=1,endColumn=7,title=nose2assert::ok_ can be a raw assert',
    '::error file=a%2Cb%25.mjs,line=2,col=3,endColumn=12,title=nose2assert::ok_ is left: a spread hides which argument is which. Next: write the arguments out',
    '::error file=bad ü.mjs,line=1,col=5,title=nose2assert::cannot be parsed: Unexpected token',
    '',
  ]);
});
