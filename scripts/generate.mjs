// What the source needs before it can run, built or not.
import { copyFileSync, mkdirSync, renameSync } from 'node:fs';
import { writePredicateTexts } from './predicate-texts.mjs';

const RUNTIME = 'src/languages/javascript/runtime';

/** The grammar's package compiles C when it is installed, so users get only its wasm. */
function copyPythonGrammar() {
  mkdirSync('dist/grammars', { recursive: true });
  for (const [from, to] of [
    ['tree-sitter-python.wasm', 'tree-sitter-python.wasm'],
    ['LICENSE', 'tree-sitter-python.LICENSE'],
  ]) {
    // A running test may be reading the file.
    copyFileSync(`node_modules/tree-sitter-python/${from}`, `dist/grammars/${process.pid}`);
    renameSync(`dist/grammars/${process.pid}`, `dist/grammars/${to}`);
  }
}

export async function generateSource() {
  copyPythonGrammar();
  await writePredicateTexts(`${RUNTIME}/predicates.ts`, `${RUNTIME}/predicates.generated.ts`);
}
