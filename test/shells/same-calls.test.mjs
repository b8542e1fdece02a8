import { spawn } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { ESLint } from 'eslint';
import { expect, onTestFinished, test } from 'vitest';
import { cli, require, root, scratch } from '../support/product.mjs';

const GUARD = "(a, b) { if (a !== b) throw new Error('differ'); }";
const NAME = 'test/a.test.mjs';
const SOURCE = `import { want, assertNear } from './helpers.mjs';
import { checkRange } from '../lib/index.mjs';
want(f(), 1);
T.same(f(), 2);
assertNear(f(), 3);
checkRange(f(), 4);
`;
const FILES = {
  'package.json': { exports: './lib/index.mjs' },
  'lib/index.mjs': `export function checkRange${GUARD}`,
  'test/helpers.mjs': `export function want${GUARD}\nexport function assertNear(a, b) { compare(a, b); }`,
  'test/setup.mjs': `globalThis.T = { same${GUARD} };`,
  [NAME]: SOURCE,
};

async function linesInEditor(folder) {
  const rpc = require('vscode-languageserver-protocol/node');
  const server = spawn(process.execPath, [cli, '--lsp', '--stdio'], { cwd: folder.dir });
  onTestFinished(() => server.kill());
  const client = rpc.createProtocolConnection(
    new rpc.StreamMessageReader(server.stdout),
    new rpc.StreamMessageWriter(server.stdin),
  );
  const published = new Promise((resolve) =>
    client.onNotification('textDocument/publishDiagnostics', resolve),
  );
  client.listen();
  await client.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  const uri = pathToFileURL(folder.path(NAME)).href;
  client.sendNotification('textDocument/didOpen', {
    textDocument: { uri, languageId: 'javascript', version: 1, text: SOURCE },
  });
  return (await published).diagnostics.map(({ range }) => range.start.line + 1);
}

test('every shell finds the same helpers by their definitions', async () => {
  const folder = scratch(FILES);
  const { findings } = JSON.parse(folder.run(['--check', '--format', 'json']).stdout);
  expect(findings).toMatchObject([
    { line: 3, status: 'convertible' },
    { line: 4, status: 'convertible' },
    { line: 5, status: 'left' },
  ]);
  expect(await linesInEditor(folder)).toEqual([3, 4, 5]);

  const overrideConfig = [require('nose2assert/eslint').configs.recommended];
  const eslint = new ESLint({ cwd: folder.dir, overrideConfigFile: true, overrideConfig });
  const [{ messages }] = await eslint.lintFiles(NAME);
  expect(messages.map(({ line }) => line)).toEqual([3, 4, 5]);

  const filtered = folder.run(['--stdin-filename', NAME], { input: SOURCE }).stdout;
  const transform = require(`${root}dist/transforms/nose.js`);
  const transformed = (transform.default ?? transform)(
    { path: folder.path(NAME), source: SOURCE },
    {},
  );
  folder.run();
  expect(folder.read(NAME)).toContain('assert(f() === 1);\nassert(f() === 2);\nassertNear(');
  expect([filtered, transformed]).toEqual([folder.read(NAME), folder.read(NAME)]);
});
