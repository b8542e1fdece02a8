// `npm run bench [section…] [checkout=helper…]`. Prints the tables of docs/performance.md.
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fileOf, writeCorpus, writeUnlisted } from './corpus.mjs';
import { instrumenting } from './instrumenting.mjs';
import {
  cli,
  env,
  fromRoot,
  inScratch,
  median,
  printTable,
  sideBySide,
  timeProcess,
} from './measure.mjs';

const require = createRequire(import.meta.url);
const node = process.execPath;
// Its command in .bin may be a Node script, whose start-up is not ast-grep's time.
const astGrep = require('@ast-grep/cli/postinstall').resolveBinaryPath();
const seconds = (ms) => `${(ms / 1000).toFixed(2)} s`;
const millis = (ms) => `${ms.toFixed(0)} ms`;
const times = (ratio) => `${ratio.toFixed(1)}×`;

async function throughput() {
  const files = 1000;
  const megabytes = (await inScratch((folder) => writeCorpus(folder, files))) / 1e6;
  const tools = {
    'plain jscodeshift transform': [
      node,
      require.resolve('jscodeshift/bin/jscodeshift.js'),
      '--cpus',
      cpus().length,
      '--no-babel',
      '--fail-on-error',
      '-t',
      fromRoot('bench/plain-transform.cjs'),
      '.',
    ],
    nose2assert: [node, cli],
    'ast-grep': [astGrep, 'scan', '--rule', fromRoot('bench/ast-grep.yml'), '--update-all', '.'],
    'parse only, one thread': [node, fromRoot('bench/parse-only.cjs')],
  };
  const results = await sideBySide(
    3,
    Object.values(tools).map((command) => ({
      command,
      prepare: (folder) => writeCorpus(folder, files),
    })),
  );
  printTable(
    `${files} files, ${megabytes.toFixed(1)} MB`,
    ['tool', 'time', 'speed'],
    Object.keys(tools).map((name, index) => [
      name,
      seconds(results[index]),
      times(results[0] / results[index]),
    ]),
  );
}

/** Checkouts are only read: both tools print their changes. */
async function repos() {
  const rows = [];
  for (const [cwd, pattern] of checkouts) {
    const search = [astGrep, 'run', '-p', `${pattern}($A, $B)`];
    const [ours, theirs] = await sideBySide(7, [
      { cwd, command: [node, cli, '--diff'] },
      { cwd, command: [...search, '-r', 'assert($A === $B)', '-l', 'ts', '.'] },
    ]);
    const peak = peakMemory([cli, '--diff'], cwd);
    rows.push([basename(cwd), seconds(ours), seconds(theirs), times(ours / theirs), peak]);
  }
  if (rows.length)
    printTable(
      'Real repositories',
      ['repository', 'nose2assert', 'ast-grep', 'ratio', 'memory'],
      rows,
    );
}

async function startUp() {
  const write = (folder) => writeFileSync(join(folder, 'a.js'), fileOf(2));
  const results = await sideBySide(31, [
    { command: [node, '-e', "require('@babel/parser')"], cwd: fromRoot('') },
    { command: [node, cli, 'a.js'], prepare: write },
  ]);
  printTable(
    'One small file',
    ['command', 'time', 'ratio'],
    ['`node -e "require(\'@babel/parser\')"`', '`nose2assert a.js`'].map((name, index) => [
      name,
      millis(results[index]),
      times(results[index] / results[0]),
    ]),
  );
}

async function scaling() {
  const inOneFile = (cases, typed) => (folder) =>
    writeFileSync(join(folder, typed ? 'a.ts' : 'a.js'), fileOf(cases, typed));
  const pairs = {
    '2,000 to 20,000 files': [2000, 20_000].map((files) => (folder) => writeCorpus(folder, files)),
    '300 to 3,000 files with helpers of their own': [300, 3000].map(
      (files) => (folder) => writeUnlisted(folder, files),
    ),
    '2,000 to 20,000 calls in one .js file': [inOneFile(1000), inOneFile(10_000)],
    '2,000 to 20,000 calls in one .ts file': [inOneFile(1000, true), inOneFile(10_000, true)],
  };
  const rows = [];
  for (const [name, preparations] of Object.entries(pairs)) {
    const [small, large] = await sideBySide(
      3,
      preparations.map((prepare) => ({ prepare, command: [node, cli] })),
    );
    rows.push([name, seconds(small), seconds(large), times(large / small)]);
  }
  printTable('Ten times the input', ['from', 'small', 'large', 'ratio'], rows);
}

function peakMemory(args, folder) {
  const { stderr } = timeProcess([node, '-r', fromRoot('bench/peak-memory.cjs'), ...args], folder);
  const kibibytes = Math.max(...stderr.match(/(?<=peak )\d+/g));
  return `${((kibibytes * 1024) / 1e6).toFixed(0)} MB`;
}

const memory = () =>
  inScratch((folder) => {
    writeCorpus(folder, 20_000);
    console.log(`\nPeak memory for 20,000 files: ${peakMemory([cli], folder)}`);
  });

const editor = () =>
  inScratch(async (folder) => {
    const {
      StreamMessageReader,
      StreamMessageWriter,
      createProtocolConnection,
    } = require('vscode-languageserver-protocol/node');
    const server = spawn(node, [cli, '--lsp'], { cwd: folder, env });
    const client = createProtocolConnection(
      new StreamMessageReader(server.stdout),
      new StreamMessageWriter(server.stdin),
    );
    client.listen();
    await client.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
    const text = fileOf(167, true);
    const textDocument = { uri: pathToFileURL(join(folder, 'a.ts')).href };
    const opened = new Promise((resolve) =>
      client.onNotification('textDocument/publishDiagnostics', resolve),
    );
    await client.sendNotification('textDocument/didOpen', {
      textDocument: { ...textDocument, languageId: 'typescript', version: 0, text },
    });
    await opened;
    const cursor = { line: 14, character: 4 };
    const timeAction = async () => {
      const start = performance.now();
      const actions = await client.sendRequest('textDocument/codeAction', {
        textDocument,
        range: { start: cursor, end: cursor },
        context: { diagnostics: [] },
      });
      if (actions.length !== 2) throw new Error('expected a quick fix and fix-all');
      return performance.now() - start;
    };
    const [afterEdit, unchanged] = [[], []];
    for (let version = 1; version <= 21; version++) {
      await client.sendNotification('textDocument/didChange', {
        textDocument: { ...textDocument, version },
        contentChanges: [{ text: `${text}// ${version}\n` }],
      });
      afterEdit.push(await timeAction());
      unchanged.push(await timeAction());
    }
    server.kill();
    const rows = Object.entries({
      'right after an edit': afterEdit,
      'with no edit since': unchanged,
    });
    printTable(
      `A code action on ${text.split('\n').length} lines`,
      ['when', 'median', 'slowest'],
      rows.map(([name, all]) => [name, millis(median(all)), millis(Math.max(...all))]),
    );
  });

const sections = { throughput, repos, startUp, scaling, memory, editor, instrumenting };
const [checkouts, named] = [[], []];
for (const argument of process.argv.slice(2)) {
  const [path, helper] = argument.split('=');
  if (helper) checkouts.push([resolve(path), helper]);
  else named.push(argument);
}
const chosen = named.length ? named : Object.keys(sections);
if (chosen.some((name) => !sections[name]))
  throw new Error(`the sections are ${Object.keys(sections).join(', ')}`);
console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0].model}`);
for (const name of chosen) await sections[name]();
