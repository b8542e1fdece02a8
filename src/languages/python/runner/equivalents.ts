// What pytest or the standard library has under another name.
import { isStandard } from '../dialects/names';
import { leadingImports } from '../imports/placement';
import type { Binding } from '../syntax/scopes';
import {
  argumentsOf,
  callOf,
  contains,
  statementOf,
  topStatementOf,
  type Node,
} from '../syntax/tree';
import { noseImportsOf, usesOf, type Use } from './nose-uses';
import { isIgnored, type Change, type Pass } from './pass';
import type { Selection } from './selection';
import { insert, replace } from './text';

/** nose's is unittest's own class, which pytest takes for a skip wherever it is raised. */
const SKIP_TEST = 'nose.SkipTest';
const RUNS_TESTS = /^nose\.(core\.)?(main|run|run_exit|runmodule)$/;

function rewrite(pass: Pass, { name, node }: Use, module: string, member: string): void {
  const local = pass.nameFor(module, node);
  if (!local || isIgnored(pass.file, node)) return;
  pass.move(name.split('.').at(-1)!, node, {
    edits: [replace(node, `${local}.${member}`)],
    gone: [node],
    modules: [{ module, at: node }],
  });
}

/** `nose.runmodule()` at the foot of a file. Options for nose have no meaning afterwards. */
function moveMain(pass: Pass, selection: Selection, { name, node }: Use, call: Node): void {
  const { file } = pass;
  const guard = topStatementOf(call).child('condition');
  if (!guard || !file.textOf(guard).includes('__main__') || statementOf(call) !== call.parent)
    return;
  const hasOptions = argumentsOf(call).length > 0;
  const isOwnFile = name.endsWith('runmodule') || hasOptions;
  const hasTests =
    selection.functionsIn(file).length > 0 ||
    selection.classes.in(file).some((one) => selection.isTestClass(one));
  if ((hasOptions && !hasTests) || isIgnored(file, node)) return;
  const isImported = file.scopes.module.bindings
    .get('pytest')
    ?.some((one) => statementOf(one.node).parent === file.root);
  const separator = file.hasOwnLines(call)
    ? file.newlineAt(call.start) + file.lines.indentOf(call.start)
    : '; ';
  const text = `${isImported ? '' : `import pytest${separator}`}raise SystemExit(pytest.main(${isOwnFile ? '[__file__]' : ''}))`;
  pass.move(name, node, { edits: [replace(call, text)], gone: [call.child('function')!] });
}

/** Among the imports from the standard library that open the file, or else where nose's was. */
function importSkipTest({ file }: Pass, binding: Binding, local: string): Change {
  const { lines, scopes } = file;
  const statement = statementOf(binding.node);
  const line = `from unittest import SkipTest${local === 'SkipTest' ? '' : ` as ${local}`}`;
  const newline = file.newlineAt(statement.start);
  const leading = leadingImports(file, Infinity);
  const isStar = binding.name === '*';
  const isAlone =
    scopes.module.bindings.get(local)?.length === 1 && !scopes.module.bindings.has('*');
  if (!isStar && isAlone && leading.includes(statement)) {
    const isOfLibrary = (one: Node): boolean =>
      scopes.imports.some(({ node, module }) => contains(one, node) && !isStandard(module!));
    const plain = leading.filter(({ type }) => type !== 'future_import_statement');
    const last = plain[plain.findIndex(isOfLibrary) - 1];
    if (last)
      return { edits: [insert(lines.endOf(last.end), newline + line)], replaced: [binding] };
  }
  if (statement.children.length === 2 && !isStar)
    return { edits: [replace(statement.child('module_name')!, 'unittest')] };
  const edit = file.hasOwnLines(statement)
    ? insert(lines.endOf(statement.end), newline + lines.indentOf(statement.start) + line)
    : insert(statement.end, `; ${line}`);
  return { edits: [edit] };
}

export function moveEquivalents(pass: Pass): void {
  const { file, workspace } = pass;
  const isExported = (name: string): boolean =>
    name === 'SkipTest' && workspace.outlines.isTakenFrom(file.path, name);
  const seen = new Set<Node>();
  for (const binding of noseImportsOf(pass)) {
    const uses = usesOf(pass, binding, isExported);
    for (const use of uses.filter(({ node }) => !seen.has(node))) {
      const { name, node, local } = use;
      const call = callOf(node);
      seen.add(node);
      if (name === SKIP_TEST && !local) rewrite(pass, use, 'unittest', 'SkipTest');
      else if (name === 'spec.skip' && call) rewrite(pass, use, 'pytest', 'skip');
    }
    const local = uses.find((use) => use.name === SKIP_TEST)?.local;
    if (local && !isIgnored(file, statementOf(binding.node)))
      pass.move('SkipTest', binding.node, importSkipTest(pass, binding, local));
  }
}

export function moveMains(pass: Pass, selection: Selection): void {
  const uses = noseImportsOf(pass).flatMap((binding) => usesOf(pass, binding, () => false));
  for (const use of new Map(uses.map((one) => [one.node, one])).values()) {
    const call = callOf(use.node);
    if (call && RUNS_TESTS.test(use.name)) moveMain(pass, selection, use, call);
  }
}
