// Has pytest collect the functions that nose or spec ran, and no others.
import { decoratorsOf, type Node } from '../syntax/tree';
import {
  freeName,
  holderOf,
  isClass,
  nameOf,
  referencesTo,
  requiredParametersOf,
  usesName,
} from './definitions';
import type { Pass } from './pass';
import { DECLARATIONS, type Selection } from './selection';
import { declare, testFunctionName } from './test-names';
import { insert, removeDecorator, replace } from './text';

/** Libraries whose decorators pass no argument, or pass them in a way that pytest allows for. */
const KNOWN_TO_PYTEST = /^(builtins|mock|unittest|nose|spec|(nose_)?parameterized)\./;

/** Renames a function of the module that no other module takes. */
export function renameFunction(pass: Pass, definition: Node, to: string): boolean {
  const { file, workspace } = pass;
  const name = nameOf(file, definition);
  const isLocal =
    file.scopes.module.bindings.get(name)?.length === 1 &&
    !workspace.outlines.isTakenFrom(file.path, name) &&
    !new RegExp(`__all__[^\\]]*['"]${name}['"]`).test(file.text);
  if (!isLocal) return false;
  const places = [definition.child('name')!, ...referencesTo(file, definition)];
  pass.move(name, places[0]!, { edits: places.map((at) => replace(at, to)) });
  return true;
}

/** pytest looks through `functools.wraps`, and would ask for a fixture for each required parameter. */
function excuseInjectedParameters(pass: Pass, definition: Node): void {
  const { file, workspace } = pass;
  const parameters = requiredParametersOf(definition);
  if (!parameters.length || file.scopes.imports.some(({ module }) => module === 'pytest')) return;
  const wraps = decoratorsOf(definition).some((decorator) => {
    const value = workspace.names.valueOf(file, decorator.child('function') ?? decorator);
    if (value?.kind === 'external') return !KNOWN_TO_PYTEST.test(value.name);
    return (
      value?.kind === 'defined' &&
      /\b(wraps|update_wrapper)\(/.test(value.file.textOf(value.binding.node))
    );
  });
  const readsSignature = decoratorsOf(definition).some((decorator) =>
    /^hypothesis\./.test(pass.libraryNameOf(decorator) ?? ''),
  );
  if (!wraps || readsSignature) return;
  const edits = parameters.map(({ end, type }) =>
    insert(end, type === 'identifier' ? '=None' : ' = None'),
  );
  pass.move(nameOf(file, definition), parameters[0]!, { edits });
}

export function moveCollection(pass: Pass, selection: Selection): void {
  const { file } = pass;
  const { suite } = selection;
  const settled = new Set(pass.steps.map(({ at }) => at));
  const newNames = new Set<string>();
  for (const definition of pass.definitions) {
    const name = nameOf(file, definition);
    const at = definition.child('name')!;
    const holder = holderOf(definition);
    const declarations = decoratorsOf(definition).filter((one) =>
      DECLARATIONS.has(pass.libraryNameOf(one) ?? ''),
    );
    for (const one of declarations)
      pass.move(pass.libraryNameOf(one)!.split('.').at(-1)!, one, {
        edits: [removeDecorator(file, one)],
        gone: [one],
      });
    if (selection.assigned(file, definition) !== undefined) continue;
    const declared = selection.declared(file, definition);
    const mark = (isTest: boolean, why?: string): void =>
      pass.move(name, at, declare(file, definition, isTest, why));
    if (isClass(definition)) {
      const isOfSpec = selection.isOfSpec(selection.classes.of(file, definition));
      if (declared !== undefined && (!isOfSpec || name.startsWith('Test'))) mark(declared);
      continue;
    }
    const isTest = selection.isTest(file, definition);
    const owner = holder && isClass(holder) ? selection.classes.of(file, holder) : undefined;
    if (isTest && !owner?.isTestCase) excuseInjectedParameters(pass, definition);
    if (settled.has(at) || selection.isPytestFixture(file, definition)) continue;
    const isSeen = holder
      ? owner && (owner.name.includes('Test') || selection.wantsClass(owner))
      : suite.isTestModule(file.path);
    if (declared === false) {
      if (name.startsWith('test') || suite.config.wantsName(name)) mark(false);
    } else if (name.startsWith('test')) {
      if (
        isTest ||
        !isSeen ||
        !suite.isTestCode(file.path) ||
        decoratorsOf(definition).some((one) => /property$|setter$/.test(file.textOf(one)))
      )
        continue;
      const renamer = selection.renamerOf(file, definition);
      mark(false, renamer && `nose never ran it: @${file.textOf(renamer)} hides its name`);
    } else if (holder) {
      if (declared && !(isClass(holder) && name.startsWith('_'))) mark(true);
    } else if (declared || (isTest && suite.isSpecFile(file.path))) {
      const to = freeName(
        testFunctionName(name),
        (one) => usesName(file, one) || newNames.has(one),
      );
      newNames.add(to);
      if (!renameFunction(pass, definition, to)) mark(true);
    }
  }
}
