// What pytest or the standard library has under another name.
import { argumentsOf, callOf, statementOf, type Node } from '../syntax/tree';
import { noseImportsOf, usesOf, type Use } from './nose-uses';
import { isIgnored, type Pass } from './pass';
import { insert, replace } from './text';

/** nose's is unittest's own class, which pytest takes for a skip wherever it is raised. */
const SKIP_TEST = 'nose.SkipTest';
const RUNS_TESTS = /^nose\.(core\.)?(main|run|run_exit|runmodule)$/;

function rewrite(
  pass: Pass,
  { name, node }: Use,
  at: Node,
  module: string,
  text: (module: string) => string,
): void {
  const local = pass.header.nameFor(module, node);
  if (!local || isIgnored(pass.file, node)) return;
  pass.move(name.split('.').at(-1)!, node, {
    edits: [replace(at, text(local))],
    gone: [at],
    modules: [{ module, at: node }],
  });
}

/** `nose.runmodule()` at the foot of a file. Options for nose have no meaning afterwards. */
function moveMain(pass: Pass, use: Use, call: Node): void {
  const { file } = pass;
  const guard = call.closest('if_statement')?.child('condition');
  if (!guard || !file.textOf(guard).includes('__main__') || statementOf(call) !== call.parent)
    return;
  const isOwnFile = use.name.endsWith('runmodule') || /__(file|name)__/.test(file.textOf(call));
  if (!isOwnFile && argumentsOf(call).length) return;
  rewrite(
    pass,
    use,
    call,
    'pytest',
    (pytest) => `raise SystemExit(${pytest}.main(${isOwnFile ? '[__file__]' : ''}))`,
  );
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
      if (name === SKIP_TEST && !local)
        rewrite(pass, use, node, 'unittest', (unittest) => `${unittest}.SkipTest`);
      else if (name === 'spec.skip' && call)
        rewrite(pass, use, node, 'pytest', (pytest) => `${pytest}.skip`);
      else if (RUNS_TESTS.test(name) && call) moveMain(pass, use, call);
    }
    const local = uses.find((use) => use.name === SKIP_TEST)?.local;
    const statement = statementOf(binding.node);
    if (!local || isIgnored(file, statement)) continue;
    const line = `from unittest import SkipTest${local === 'SkipTest' ? '' : ` as ${local}`}`;
    const edit =
      statement.children.length === 2 && binding.name !== '*'
        ? replace(statement.child('module_name')!, 'unittest')
        : file.hasOwnLines(statement)
          ? insert(
              file.lines.endOf(statement.end),
              file.newlineAt(statement.end) + file.lines.indentOf(statement.start) + line,
            )
          : insert(statement.end, `; ${line}`);
    pass.move('SkipTest', binding.node, { edits: [edit] });
  }
}
