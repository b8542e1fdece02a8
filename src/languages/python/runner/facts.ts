// What one file tells the run's conclusion.
import { basename } from 'node:path';
import type { Binding } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { decoratorsOf, type Node } from '../syntax/tree';
import { definitionsIn, nameOf } from './definitions';
import { markNameOf } from './marks';
import { orderOf, type FileOrder } from './order';
import { isWrittenForPytest } from './past-runner';
import type { Selection } from './selection';

export interface MoveFacts {
  hasTests: boolean;
  /** Tests that pytest collects only if its config has a pattern for them. */
  functions: string[];
  classes: string[];
  /** Names that such a pattern must not match. */
  others: string[];
  marks: string[];
  order: FileOrder;
  /** Whether it used pytest's fixtures or marks before, and nothing of nose. */
  isForPytest: boolean;
}

export interface RunnerFacts {
  /** With `--runner pytest`. */
  move?: MoveFacts & { isChanged: boolean };
  /** Without it: what pytest would not run as nose does. */
  ties?: string[];
}

function marksIn(file: SourceFile): string[] {
  const written = [...file.text.matchAll(/@\w+\.mark\.(\w+)/g)].map(([, name]) => name!);
  const ofStandIn = definitionsIn(file)
    .flatMap(decoratorsOf)
    .filter((one) => file.textOf(one).startsWith('attr('))
    .flatMap((one) => [...file.textOf(one).matchAll(/(\w+)=|[(,]\s*['"](\w+)/g)])
    .map(([, key, name]) => markNameOf(key ?? name!));
  return [...written, ...ofStandIn];
}

/** Tests that are made when the module runs, or that it imports. */
function mayGetTests({ suite }: Selection, file: SourceFile): boolean {
  const { modules, names } = suite.workspace;
  const { module } = file.scopes;
  const isTestModule = (name: string): boolean => {
    const path = modules.locate(name, file.path);
    return path !== undefined && suite.isTestCode(path);
  };
  const mayBeTest = (binding: Binding): boolean =>
    binding.kind === 'assignment'
      ? binding.value!.type === 'call'
      : binding.kind === 'import' &&
        names
          .valuesOfBinding(file, binding)
          .some((value) => value.kind === 'defined' && value.binding.kind === 'function');
  if (basename(file.path) === '__init__.py') return false;
  return (
    /\b(globals|locals|vars)\(\)|\bsys\.modules\[__name__|\bistest\(/.test(file.text) ||
    (module.bindings.get('*') ?? []).some((star) => isTestModule(star.module!)) ||
    [...module.bindings].some(
      ([name, bindings]) => suite.config.wantsName(name) && bindings.some(mayBeTest),
    )
  );
}

/** `file` is the result of converting `source`. */
export function factsOf(selection: Selection, file: SourceFile, source: SourceFile): MoveFacts {
  const { suite, classes } = selection;
  const imported = file.scopes.imports
    .filter(({ name, madeIn }) => !madeIn.parent && /test/i.test(name))
    .flatMap((binding) => suite.workspace.names.valuesOfBinding(file, binding));
  const testClasses = [
    ...classes.in(file),
    ...imported.flatMap((value) => classes.ofValue(value) ?? []),
  ].filter((one) => suite.isTestModule(file.path) && selection.isTestClass(one));
  const functions = selection.functionsIn(file);
  const needsPattern = (home: SourceFile, node: Node, prefix: string): boolean =>
    node.child('name') !== undefined &&
    !nameOf(home, node).startsWith(prefix) &&
    suite.config.wantsName(nameOf(home, node)) &&
    selection.declared(home, node) === undefined;
  const plain = testClasses.filter((one) => !one.isTestCase && !selection.isOfSpec(one));
  const methods = plain
    .flatMap((one) => selection.methodsOf(one))
    .filter(({ owner, binding }) => needsPattern(owner.file, binding.node, 'test'));
  const names = [
    ...file.scopes.module.bindings.keys(),
    ...plain.flatMap((one) => one.visible.map(({ binding }) => binding.name)),
  ];
  const known = new Set(marksIn(source).filter((mark) => source.text.includes(`.mark.${mark}`)));
  return {
    hasTests:
      functions.length + testClasses.length > 0 ||
      (suite.hasTestName(file.path) && mayGetTests(selection, file)),
    functions: [
      ...functions
        .filter((node) => needsPattern(file, node, 'test'))
        .map((node) => nameOf(file, node)),
      ...methods.map(({ binding }) => binding.name),
    ],
    classes: plain
      .filter((one) => needsPattern(one.file, one.node, 'Test'))
      .map(({ name }) => name),
    others: [...new Set(names)].filter((name) => !suite.config.wantsName(name)),
    marks: [...new Set(marksIn(file))].filter(
      (mark) => !known.has(mark) && !/^(parametrize|usefixtures)$/.test(mark),
    ),
    order: orderOf(selection, file, functions, testClasses),
    isForPytest: isWrittenForPytest(source),
  };
}
