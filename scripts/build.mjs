// `--quick` skips the type check and the declarations, which is most of the time.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { writeBundles } from './bundle.mjs';
import { generateSource } from './generate.mjs';

function compile() {
  try {
    const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
    execFileSync(process.execPath, [tsc], { stdio: 'inherit' });
  } catch {
    process.exit(1);
  }
}

function stripTypes() {
  const sources = ['src', 'transforms'].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
  );
  for (const [ending, format, output] of [
    ['.ts', 'cjs', '.js'],
    ['.mts', 'esm', '.mjs'],
  ]) {
    const entryPoints = sources.filter((name) => name.endsWith(ending));
    const outExtension = { '.js': output };
    buildSync({
      entryPoints,
      format,
      outExtension,
      outbase: '.',
      outdir: 'dist',
      platform: 'node',
    });
  }
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
await generateSource();
// Unit tests read the grammars, and may be running.
for (const name of readdirSync('dist'))
  if (name !== 'grammars') rmSync(`dist/${name}`, { recursive: true });
if (process.argv.includes('--quick')) stripTypes();
else compile();
writeBundles();
chmodSync('dist/src/shells/cli/main.js', 0o755);
