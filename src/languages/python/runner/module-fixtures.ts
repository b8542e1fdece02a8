// The fixtures of a module or package get the names that pytest runs.
import { basename, dirname } from 'node:path';
import { isInside } from '../../../system/disk';
import { isOfNose } from '../dialects/names';
import { mentions } from '../resolve/import-lines';
import type { Value } from '../resolve/names';
import { candidatesAtEnd } from '../syntax/reaching';
import type { Binding } from '../syntax/scopes';

import { freeName, referencesTo, usesName } from './definitions';
import { MODULE_SLOTS, PACKAGE_SLOTS, type Slot } from './fixture-names';
import { renameFunction } from './function-collection';
import { isIgnored, type Pass } from './pass';
import { mayBeRunByNose } from './past-runner';
import type { Selection } from './selection';
import { addToModule } from './text';

interface Fixture {
  name: string;
  binding: Binding;
  value: Value;
}

/** The project's function that the module has under this name, once it is loaded. */
function fixtureNamed(
  { file, workspace }: Pass,
  selection: Selection,
  name: string,
): Fixture | undefined {
  for (const { binding } of candidatesAtEnd(file.scopes.module, name)) {
    const value = workspace.names
      .valuesOfBinding(file, binding, name)
      .find(({ kind }) => kind === 'defined');
    if (value?.kind !== 'defined') continue;
    const { kind, node } = value.binding;
    const isCallable =
      kind === 'function' || /^(lambda|call)$/.test(value.binding.value?.type ?? '');
    return isCallable && !selection.isPytestFixture(value.file, node)
      ? { name, binding, value }
      : undefined;
  }
  return undefined;
}

export function hasModuleFixtures(pass: Pass, selection: Selection): boolean {
  const { suite } = selection;
  const names = PACKAGE_SLOTS[0]!.spellings;
  const isAbove = (path: string): boolean =>
    basename(path) === '__init__.py' && isInside(dirname(path), pass.file.path);
  return (
    names.some((name) => fixtureNamed(pass, selection, name)) ||
    suite.files.some(
      (path) =>
        isAbove(path) &&
        names.some(
          (name) =>
            suite.workspace.outlines.mayBind(path, name) && mentions(suite.textAt(path), name),
        ),
    )
  );
}

function moveSlot(pass: Pass, selection: Selection, slot: Slot): Fixture | undefined {
  const { file } = pass;
  const found = slot.spellings.flatMap((name) => fixtureNamed(pass, selection, name) ?? []);
  const [run] = found;
  const native = [slot.unittest, slot.target]
    .map((name) => found.find((one) => one.name === name))
    .find(Boolean);
  const definitionOf = ({ value }: Fixture): unknown => value.kind === 'defined' && value.binding;
  if (!run || (native && definitionOf(native) === definitionOf(run))) return run;
  const { name, binding } = run;
  const at = binding.node.child('name') ?? binding.node;
  if (isIgnored(file, binding.node)) return run;
  // A module that takes it with a star has it as its own fixture, and names it so.
  const isStarred = pass.workspace.modules
    .importersOf(file.path)
    .some(({ names }) => names?.[0] === '*');
  if (native) {
    pass.leave(
      name,
      at,
      `nose ran it in place of ${native.name}, which pytest runs`,
      'merge the two',
    );
  } else if (
    binding.kind !== 'function' ||
    isStarred ||
    selection.suite.isShipped(file.path) ||
    !renameFunction(pass, binding.node, slot.target)
  ) {
    const edits = [addToModule(file, binding.node, `${slot.target} = ${name}`)];
    pass.move(name, at, { edits });
  }
  return run;
}

function reportDoctestFixtures(pass: Pass, selection: Selection): void {
  const { file } = pass;
  const { suite } = selection;
  if (
    !suite.config.isOn('with-doctest') ||
    suite.hasTestName(file.path) ||
    !suite.reaches(file.path) ||
    !file.text.includes('>>> ')
  )
    return;
  const [fixture] = MODULE_SLOTS[0]!.spellings.flatMap(
    (name) => fixtureNamed(pass, selection, name) ?? [],
  );
  if (
    fixture?.binding.kind === 'function' &&
    basename(file.path) !== '__init__.py' &&
    !isIgnored(file, fixture.binding.node)
  )
    pass.leave(
      fixture.name,
      fixture.binding.node.child('name')!,
      "pytest does not run it before the module's doctests",
      'make it an autouse fixture in conftest.py',
    );
}

export function moveModuleFixtures(pass: Pass, selection: Selection): void {
  const { file } = pass;
  const { suite, classes } = selection;
  const hasTests =
    selection.functionsIn(file).length > 0 ||
    (suite.isTestModule(file.path) && classes.in(file).some((one) => selection.wantsClass(one)));
  const importsTests =
    suite.isTestModule(file.path) &&
    file.scopes.imports.some(({ name, module }) =>
      name === '*' ? !isOfNose(module!) : suite.config.wantsName(name),
    );
  if (basename(file.path) === '__init__.py') {
    const isAboveTests = (path: string): boolean =>
      isInside(dirname(file.path), path) && suite.hasTestName(path);
    if (suite.workspace.project && !suite.files.some(isAboveTests)) return;
    const [fixture] = PACKAGE_SLOTS.flatMap((slot) => moveSlot(pass, selection, slot) ?? []);
    if (fixture && selection.functionsIn(file).length)
      pass.leave(
        fixture.name,
        fixture.binding.node.child('name') ?? fixture.binding.node,
        'pytest runs it twice, for the package and for the tests in __init__.py',
        'move those tests to a module',
      );
  } else if (suite.isTestModule(file.path)) {
    if (hasTests || importsTests) for (const slot of MODULE_SLOTS) moveSlot(pass, selection, slot);
  }
  reportDoctestFixtures(pass, selection);
  // To nose these are ordinary names, while pytest runs them around every function.
  for (const name of ['setup_function', 'teardown_function']) {
    const fixture = (hasTests || importsTests) && fixtureNamed(pass, selection, name);
    if (!fixture) continue;
    const { kind, node } = fixture.binding;
    const uses =
      kind === 'function' ? referencesTo(file, node) : (file.scopes.references.get(name) ?? []);
    const isForNose = uses.some(
      (use) => pass.libraryNameOf(use.closest('call') ?? use) === 'nose.tools.with_setup',
    );
    const to = freeName(name.replace(/tion$/, ''), (one) => usesName(file, one));
    const wakes =
      (importsTests || selection.functionsIn(file).length > 0) && mayBeRunByNose(suite, file);
    if (isIgnored(file, node)) continue;
    if (isForNose ? kind !== 'function' || !renameFunction(pass, node, to) : wakes)
      pass.leave(
        name,
        node.child('name') ?? node,
        'pytest runs a function of this name around every test, and nose did not',
        'rename it, unless that is what you want',
      );
  }
}
