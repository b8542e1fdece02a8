// pytest goes by the name that a module has for a function. nose goes by the function's own name,
// and spec takes only what the module defines.
import { candidatesAtEnd } from '../syntax/reaching';
import type { Binding } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { callOf, type Node } from '../syntax/tree';
import { isNeverAwaited, neverAwaited } from './async-tests';
import type { PyClass } from './classes';
import { nameOf, yieldsOf } from './definitions';
import { CLASS_SLOTS, METHOD_SLOTS, noseOnlyNames } from './fixture-names';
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
  const line = `${name}.__test__ = False  # a helper, which pytest would take for a test`;
  pass.move(name, node, { edits: [addToModule(pass.file, node, line)] });
}

/** Whether nose passed the value by, as its `__name__` is not the name that it is given. */
function isMadeHelper(pass: Pass, selection: Selection, file: SourceFile, made: Node): boolean {
  const maker = made.type === 'call' ? made.child('function')! : undefined;
  if (!maker) return made.type === 'lambda';
  return (
    pass.workspace.names.externalName(file, maker) === 'functools.partial' ||
    selection.makesNoTest(file, maker)
  );
}

/** A library's code is not read, so this rules out only what is plainly a module, class or constant. */
function mayBeFunction(file: SourceFile, name: string, binding: Binding, origin: string): boolean {
  const uses = file.scopes.references.get(name) ?? [];
  if (uses.some(callOf)) return true;
  const isModule = binding.node.closest('import_statement') !== undefined;
  return !isModule && !/\.[A-Z]\w*$/.test(origin);
}

/** Classes and yield tests of a module that is no test code are run where they are imported or inherited. */
function reportOutsiders(pass: Pass, selection: Selection, one: PyClass, at: Node): void {
  if (!selection.isTestClass(one) || one.isTestCase) return;
  const isOutside = ({ file }: PyClass): boolean => !selection.suite.isTestCode(file.path);
  const fixtures = ['__init__', ...[...METHOD_SLOTS, ...CLASS_SLOTS].flatMap(noseOnlyNames)];
  const stuck =
    (isOutside(one) && one.find(fixtures)) ||
    selection
      .methodsOf(one)
      .find(
        ({ owner, binding: { kind, node } }) =>
          isOutside(owner) && kind === 'function' && yieldsOf(node).length,
      );
  if (stuck)
    pass.leave(
      one.name,
      at,
      `its ${stuck.binding.name} needs nose, and ${selection.suite.relative(stuck.owner.file.path)} is not known as test code`,
      'move the class to a module of the tests, and run this again',
    );
}

export function hideImportedTests(pass: Pass, selection: Selection): void {
  const { file, workspace } = pass;
  const { suite } = selection;
  if (!suite.hasTestName(file.path)) return;
  const isOfSpec = suite.isSpecFile(file.path);
  for (const one of selection.classes.in(file))
    if (!isIgnored(file, one.node)) reportOutsiders(pass, selection, one, one.node.child('name')!);
  for (const binding of isOfSpec ? [] : file.scopes.imports) {
    if (binding.madeIn.parent || !suite.config.wantsName(binding.name)) continue;
    const one = selection.classes.ofValue(workspace.names.valuesOfBinding(file, binding)[0]);
    if (one && !isIgnored(file, binding.node)) reportOutsiders(pass, selection, one, binding.node);
  }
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
    const leave = (nextStep = 'import its module instead'): void =>
      pass.leave(name, binding.node, NOT_A_TEST, nextStep);
    if (imported) {
      if (isOfSpec && selection.isOfSpec(imported) && selection.isTestClass(imported)) leave();
    } else if (value.kind === 'external') {
      const isRenamed = !suite.config.wantsName(value.name.split('.').at(-1)!);
      if (name.startsWith('test') && isRenamed && mayBeFunction(file, name, binding, value.name))
        leave('give it a name that does not start with test');
    } else if (value.kind === 'defined' && name.startsWith('test')) {
      const { kind, node, value: made } = value.binding;
      if (
        made &&
        !file.text.includes(`${name}.__name__`) &&
        isMadeHelper(pass, selection, value.file, made)
      )
        hide(pass, name, binding);
      if (
        kind !== 'function' ||
        selection.declared(value.file, node) !== undefined ||
        selection.isPytestFixture(value.file, node)
      )
        continue;
      if (!isOfSpec && suite.config.wantsName(nameOf(value.file, node))) {
        if (!suite.isTestModule(value.file.path) && isNeverAwaited(suite, value.file, node))
          pass.steps.push(neverAwaited(name, binding.node));
        continue;
      }
      if (selection.isTest(value.file, node)) leave();
      else hide(pass, name, binding);
    }
  }
}
