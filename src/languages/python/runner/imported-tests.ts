// pytest goes by the name that a module has for a function. nose goes by the function's own name,
// and spec takes only what the module defines.
import { candidatesAtEnd } from '../syntax/reaching';
import type { Binding } from '../syntax/scopes';
import { callOf } from '../syntax/tree';
import { nameOf } from './definitions';
import { isIgnored, type Pass } from './pass';
import type { Selection } from './selection';
import { addToModule } from './text';

const NOT_A_TEST = 'pytest would collect it here, where it is imported';

/** Names that start with `test` in the modules that a star import leads to. */
function starredTestNames({ file, workspace: { modules } }: Pass): string[] {
  const paths = new Set([file.path]);
  for (const path of paths)
    for (const { module, names } of modules.importsAt(path)) {
      const next = names?.[0] === '*' && modules.locate(module, path);
      if (next) paths.add(next);
    }
  const texts = [...paths].slice(1).map((path) => modules.textAt(path) ?? '');
  return texts.flatMap((text) => text.match(/(?<=\b(?:as|def|import) |^)test\w*/gm) ?? []);
}

function hide(pass: Pass, name: string, { node }: Binding): void {
  pass.move(name, node, { edits: [addToModule(pass.file, node, `${name}.__test__ = False`)] });
}

export function hideImportedTests(pass: Pass, selection: Selection): void {
  const { file, workspace } = pass;
  const { suite } = selection;
  if (!suite.hasTestName(file.path)) return;
  const isOfSpec = suite.isSpecFile(file.path);
  for (const name of new Set([...file.scopes.module.bindings.keys(), ...starredTestNames(pass)])) {
    if (
      name === '*' ||
      !(isOfSpec || name.startsWith('test')) ||
      file.text.includes(`${name}.__test__`)
    )
      continue;
    const [found] = candidatesAtEnd(file.scopes.module, name).flatMap(({ binding }) =>
      workspace.names
        .valuesOfBinding(file, binding, name)
        .flatMap((value) => (value.kind === 'unknown' ? [] : { binding, value })),
    );
    if (
      !found ||
      /^(function|class)$/.test(found.binding.kind) ||
      found.binding.madeIn.parent ||
      isIgnored(file, found.binding.node)
    )
      continue;
    const { binding, value } = found;
    const imported = selection.classes.ofValue(value);
    const leave = (): void =>
      pass.leave(name, binding.node, NOT_A_TEST, 'import its module instead');
    if (imported) {
      if (isOfSpec && selection.isOfSpec(imported) && selection.isTestClass(imported)) leave();
    } else if (value.kind === 'external') {
      const isRenamed = !suite.config.wantsName(value.name.split('.').at(-1)!);
      if (name.startsWith('test') && isRenamed && file.scopes.references.get(name)?.some(callOf))
        leave();
    } else if (value.kind === 'defined' && name.startsWith('test')) {
      const { kind, node, value: made } = value.binding;
      if (
        made &&
        workspace.names.externalName(value.file, made.child('function') ?? made) ===
          'functools.partial'
      )
        hide(pass, name, binding);
      if (
        kind !== 'function' ||
        selection.declared(value.file, node) !== undefined ||
        selection.isPytestFixture(value.file, node)
      )
        continue;
      if (!isOfSpec && suite.config.wantsName(nameOf(value.file, node))) continue;
      if (selection.isTest(value.file, node)) leave();
      else hide(pass, name, binding);
    }
  }
}
