// Bundles the command and the instrumenter for a quick start; see src/system/bundle.ts.
import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const BUNDLED = ['@babel/parser', 'commander'];

function bundle(entry, outfile) {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const external = [
    ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),

    '../lsp/server',
  ];
  buildSync({
    entryPoints: [entry],
    outfile,
    external,
    bundle: true,
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    lineLimit: 500,
    logLevel: 'error',
  });
  for (const name of BUNDLED)
    appendFileSync(
      outfile,
      `\n/* ${name}\n${readFileSync(`node_modules/${name}/LICENSE`, 'latin1')}*/\n`,
    );
}

export function writeBundles() {
  bundle('src/shells/cli/command.ts', 'dist/src/shells/cli/command.bundle.js');
  bundle('src/run/worker.ts', 'dist/src/run/worker.js');
  bundle(
    'src/languages/javascript/instrument/instrument.ts',
    'dist/src/languages/javascript/instrument/instrument.bundle.js',
  );
  const env = { ...process.env, NOSE2ASSERT_WRITE_CACHE: '1' };
  const warmUp = (...args) => execFileSync(process.execPath, args, { env, stdio: 'ignore' });
  warmUp('dist/src/shells/cli/main.js', '--diff', 'fixtures/demo', 'fixtures/nose');
  const sample = 'fixtures/nose/vocabulary.output.mjs';
  warmUp(
    '-e',
    `require('./dist/src/languages/javascript/instrument/for-node').instrumentForNode(fs.readFileSync('${sample}', 'utf8'), 'a.mjs')`,
  );
}
