import { spawn } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { needBuild } from '../../support/build.mjs';
import { IMPORT, cli, convert, require, scratch } from '../../support/product.mjs';

const {
  StreamMessageReader,
  StreamMessageWriter,
  createProtocolConnection,
} = require('vscode-languageserver-protocol/node');
const { TextDocument } = require('vscode-languageserver-textdocument');

/** The real server process, with one unsaved buffer open. */
async function editor(text, files) {
  const folder = scratch(files);
  needBuild();
  const server = spawn(process.execPath, [cli, '--lsp', '--stdio'], { cwd: folder.dir });
  const client = createProtocolConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  onTestFinished(() => server.kill());
  const messages = [];
  let onDiagnostics;
  client.onNotification('textDocument/publishDiagnostics', ({ diagnostics }) =>
    onDiagnostics?.(diagnostics),
  );
  client.onNotification('window/showMessage', ({ message }) => messages.push(message));
  client.listen();
  const { capabilities } = await client.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities: {},
  });
  const uri = pathToFileURL(folder.path('my tests/a.mjs')).href;
  const notify = (method, params) =>
    new Promise((resolve) => {
      onDiagnostics = resolve;
      client.sendNotification(method, params);
    });
  const diagnostics = await notify('textDocument/didOpen', {
    textDocument: { uri, languageId: 'javascript', version: 1, text },
  });
  const actions = (
    [line, character],
    [endLine, endCharacter] = [line, character],
    only = undefined,
  ) =>
    client.sendRequest('textDocument/codeAction', {
      textDocument: { uri },
      range: { start: { line, character }, end: { line: endLine, character: endCharacter } },
      context: { diagnostics: [], only },
    });
  const apply = ({ edit }) =>
    TextDocument.applyEdits(TextDocument.create(uri, 'javascript', 1, text), edit.changes[uri]);
  return {
    folder,
    uri,
    server,
    client,
    capabilities,
    diagnostics,
    messages,
    notify,
    actions,
    apply,
  };
}

const TEXT =
  "import { eq_, ok_ } from 'nose';\r\nf('😀'); eq_(a, 1);\r\nok_(b);\r\nok_(c);\r\nok_(...d);\r\n";

test('diagnostics count UTF-16 units, and carry the reason', async () => {
  const { diagnostics, capabilities } = await editor(TEXT);
  expect(capabilities.codeActionProvider.codeActionKinds).toEqual([
    'quickfix',
    'refactor.rewrite',
    'source.fixAll.nose2assert',
  ]);
  expect(diagnostics[0].range).toEqual({
    start: { line: 1, character: 9 },
    end: { line: 1, character: 18 },
  });
  expect(diagnostics.map(({ code }) => code)).toEqual([
    'convertible',
    'convertible',
    'convertible',
    'spread',
  ]);
});

test('a quick fix, a refactor and fix-all each convert their own calls', async () => {
  const { actions, apply, uri } = await editor(TEXT);
  const [quickFix] = await actions([1, 10], undefined, ['quickfix']);
  expect(apply(quickFix)).toBe(
    TEXT.replace('eq_, ', '')
      .replace('\r\n', `\r\n${IMPORT.trim()}\r\n`)
      .replace('eq_(a, 1)', 'assert(a === 1)'),
  );
  expect(quickFix.edit.changes[uri].slice(-2).map(({ newText }) => newText)).toEqual([
    'assert(',
    ' === ',
  ]);
  const [refactor] = await actions([2, 0], [4, 0], ['refactor']);
  expect(apply(refactor)).toContain('eq_(a, 1);\r\nassert(b);\r\nassert(c);\r\n');
  const all = await actions([0, 0], undefined, ['source.fixAll']);
  expect(all.map(apply)).toEqual([convert(TEXT, 'a.mjs').code]);
  expect(await actions([4, 1], undefined, ['quickfix'])).toEqual([]);
});

test('a half-typed buffer raises no error', async () => {
  const { notify, uri, actions, messages } = await editor('ok_(a);');
  const typed = (version, text) => ({
    textDocument: { uri, version },
    contentChanges: [
      { range: { start: { line: 0, character: 7 }, end: { line: 0, character: 99 } }, text },
    ],
  });
  expect(await notify('textDocument/didChange', typed(2, 'ok_('))).toEqual([]);
  expect(await actions([0, 0])).toEqual([]);
  expect(await notify('textDocument/didChange', typed(3, 'ok_(b);'))).toHaveLength(2);
  expect(messages).toEqual([]);
});

test('a changed helper or config is picked up', async () => {
  const helper = (operator) => `export function eq_(a, b) { if (a ${operator} b) throw 1; }`;
  const { folder, actions, apply, notify, messages } = await editor(
    "import { eq_ } from '../h.mjs';\neq_(a, b);",
    { 'h.mjs': helper('!==') },
  );
  const fixed = async () => apply((await actions([1, 0]))[0]);
  expect(await fixed()).toContain('assert(a === b)');
  folder.write('h.mjs', helper('!='));
  expect(await fixed()).toContain('assert(a == b)');
  folder.write('nose2assert.config.json', { assertName: 'verify' });
  expect(await fixed()).toContain('verify(a == b)');
  folder.write('nose2assert.config.json', { typo: 1 });
  expect(await notify('workspace/didChangeWatchedFiles', { changes: [] })).toEqual([]);
  expect(messages).toEqual([expect.stringContaining('typo')]);
});

test('exits cleanly', async () => {
  const { client, server } = await editor('');
  await client.sendRequest('shutdown');
  const status = new Promise((resolve) => server.on('exit', resolve));
  client.sendNotification('exit');
  expect(await status).toBe(0);
});

test('a Python buffer that was never saved gets diagnostics and a fix', async () => {
  const { client, notify } = await editor('');
  const [uri, text] = ['untitled:1', 'from nose.tools import eq_\neq_(a, 1)\n'];
  const [{ range }] = await notify('textDocument/didOpen', {
    textDocument: { uri, languageId: 'python', version: 1, text },
  });
  const [{ edit }] = await client.sendRequest('textDocument/codeAction', {
    textDocument: { uri },
    range,
    context: { diagnostics: [] },
  });
  const document = TextDocument.create(uri, 'python', 1, text);
  expect(TextDocument.applyEdits(document, edit.changes[uri])).toBe('assert a == 1\n');
});
