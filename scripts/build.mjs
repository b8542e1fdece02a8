import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { writeBundles } from './bundle.mjs';
import { writePredicateTexts } from './predicate-texts.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
await writePredicateTexts(
  'src/languages/javascript/runtime/predicates.ts',
  'src/languages/javascript/runtime/predicates.generated.ts',
);
try {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc], { stdio: 'inherit' });
} catch {
  process.exit(1);
}
writeBundles();
chmodSync('dist/src/shells/cli/main.js', 0o755);
