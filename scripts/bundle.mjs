// Bundles the command and the instrumenter for a quick start; see src/system/bundle.ts.
import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

const BUNDLED = ['@babel/parser', 'commander'];

function bundle(entry, outfile) {
  const { dependencies, optionalDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const external = [
    ...Object.keys({ ...dependencies, ...optionalDependencies }).filter(
      (name) => !BUNDLED.includes(name),
    ),

    '../lsp/server',
  ];
  buildSync({
    entryPoints: [entry],
    outfile,
    external,
    bundle: true,
    platform: 'node',
    target: 'node20',
    minify: true,
    lineLimit: 500,
    logLevel: 'error',
  });
  for (const name of BUNDLED)
    appendFileSync(
      outfile,
      `\n/* ${name}\n${readFileSync(`node_modules/${name}/LICENSE`, 'latin1')}*/\n`,
    );
}

function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), 'nose2assert-build-'));
  try {
    work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const INSTRUMENT = 'src/languages/javascript/instrument';

/** What every test process loads. The `sourceURL` keeps it out of the coverage of a project that links to us. */
function bundleFailureReports() {
  const nameOf = (name) => `//# sourceURL=nose2assert:${name}\n`;
  bundle(`${INSTRUMENT}/instrument.ts`, `dist/${INSTRUMENT}/instrument.bundle.js`);
  appendFileSync(`dist/${INSTRUMENT}/instrument.bundle.js`, nameOf('instrument'));
  for (const name of ['register', 'hooks', 'coverage', 'failure', 'in-jest', 'in-vitest'])
    buildSync({
      entryPoints: [`${INSTRUMENT}/${name}.ts`],
      outfile: `dist/${INSTRUMENT}/${name}.js`,
      external: name === 'in-jest' ? [] : ['./coverage', './failure'],
      footer: { js: nameOf(name) },
      bundle: true,
      platform: 'node',
      target: 'node20',
      logLevel: 'error',
    });
}

export function writeBundles() {
  bundle('src/shells/cli/command.ts', 'dist/src/shells/cli/command.bundle.js');
  bundle('src/run/queue.ts', 'dist/src/run/queue.bundle.js');
  bundleFailureReports();
  if (!process.argv.includes('--quick')) writeCodeCaches();
}

function writeCodeCaches() {
  const env = { ...process.env, NOSE2ASSERT_WRITE_CACHE: '1', NOSE2ASSERT_CACHE: 'off' };
  const warmUp = (...args) => execFileSync(process.execPath, args, { env, stdio: 'ignore' });
  inScratch((folder) => {
    // Enough files for a worker.
    for (let copy = 0; copy < 64; copy++)
      cpSync('fixtures/demo', join(folder, `${copy}`), { recursive: true });
    warmUp('dist/src/shells/cli/main.js', '--diff', folder);
  });
  // Every cached function is loaded at each start, so the command's cache holds only a small run's.
  rmSync('dist/src/shells/cli/command.bundle.cache');
  inScratch((folder) => {
    cpSync('fixtures/imports/list.input.mjs', join(folder, 'a.test.mjs'));
    warmUp('dist/src/shells/cli/main.js', '--force', join(folder, 'a.test.mjs'));
  });
  const sample = 'fixtures/nose/vocabulary.output.mjs';
  warmUp(
    '-e',
    `require('./dist/src/languages/javascript/instrument/for-node').instrumentForNode(fs.readFileSync('${sample}', 'utf8'), 'a.mjs')`,
  );
}
