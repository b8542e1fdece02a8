// Generator tests are parametrized where their cases can be built at collection, and else run in a loop.
import { callOf, decoratorsOf, someNode, type Node } from '../syntax/tree';

import {
  bodyOf,
  freeName,
  outerOf,
  usesName,
  holderOf,
  isFunction,
  nameOf,
  isAsync,
  parametersOf,
  referencesTo,
  yieldsOf,
} from './definitions';
import { CLASS_SLOTS, METHOD_SLOTS } from './fixture-names';
import { GeneratorTest } from './generator-test';
import { hasModuleFixtures } from './module-fixtures';
import { parametrize } from './parametrize';
import type { Pass } from './pass';
import type { Selection } from './selection';
import { caseRunner, definitionOf, RUN_CASES } from './stand-ins';
import { casesName } from './test-names';
import { addAfter, addDecorator, replace, styled } from './text';
import { casesOf, namesItsCheck } from './yielded-cases';

/** Marks that mean the same on each case as on the whole. */
const HARMLESS = /^pytest\.mark\.(?!usefixtures)/;
/** Behind these nose saw no generator, and ran no case. */
const HIDES_GENERATOR = /^(nose\.tools\.(raises|timed)|contextlib\.|spec\.trap)/;

const PARAMETERIZED = /^(nose_)?parameterized\.parameterized$/;

/** A decorator that turns a test into a generator of cases. */
function makesGenerator(pass: Pass, decorator: Node): boolean {
  const value = pass.workspace.names.valueOf(pass.file, decorator.child('function') ?? decorator);
  if (value?.kind !== 'defined' || !isFunction(value.binding.node)) return false;
  const { node } = value.binding;
  // One that only hands on the test's own cases has nothing to hand on here.
  const yieldsCase = (inner: Node): boolean =>
    isFunction(inner) &&
    inner !== node &&
    yieldsOf(inner).some(({ children }) =>
      /^(tuple|expression_list)$/.test(children[0]?.type ?? ''),
    );
  return someNode(node, yieldsCase);
}

/** Whether other code calls the generator, and whether all of that is the module's own, by its name. */
function callersOf({ file, workspace }: Pass, test: Node): 'none' | 'local' | 'other' {
  const name = nameOf(file, test);
  const call = new RegExp(`(?<!def )\\b${name}\\(`);
  const isCalledFromAfar =
    file.scopes.attributes.get(name)?.some(callOf) ||
    workspace.modules
      .importersOf(file.path)
      .some(({ path }) => call.test(workspace.modules.textAt(path)!));
  if (isCalledFromAfar) return 'other';
  if (!referencesTo(file, test).some(callOf)) return 'none';
  return holderOf(test) ? 'other' : 'local';
}

/** Gives each test the loop. One that the module also calls stays a generator, under another name. */
function runInLoops(pass: Pass, { classes }: Selection, tests: Node[]): void {
  const { file } = pass;
  const fixtures = [
    ...METHOD_SLOTS.flatMap((slot) => [slot.target, ...slot.spellings]),
    '__init__',
  ];
  const hasState = tests.some((test) => {
    const holder = holderOf(test);
    return (
      holder && (classes.of(file, holder).find(fixtures) || usesName(file, 'self', bodyOf(test)))
    );
  });
  const isDecorated = tests
    .flatMap(decoratorsOf)
    .some((one) => !pass.libraryNameOf(one)?.startsWith('pytest.mark.'));
  const runner = definitionOf(pass, caseRunner({ hasState, isDecorated }), RUN_CASES, tests[0]!);
  // An earlier run may have added it.
  const isDefined = file.scopes.module.bindings.has(RUN_CASES);
  const isSame = runner?.functions!.every(({ text }) =>
    file.text.includes(styled(file, text, file.root)),
  );
  for (const test of tests) {
    const at = test.child('name')!;
    const name = nameOf(file, test);
    if (!runner || (isDefined && !isSame)) {
      pass.leave(
        'yield',
        at,
        `a name that ${RUN_CASES}() needs is taken`,
        'parametrize it by hand',
      );
      continue;
    }
    const to = freeName(casesName(name), (one) => usesName(file, one));
    const edits =
      callersOf(pass, test) === 'none'
        ? [addDecorator(file, test, RUN_CASES)]
        : [
            ...[at, ...referencesTo(file, test)].map((one) => replace(one, to)),
            addAfter(file, outerOf(test), `${name} = ${RUN_CASES}(${to})`),
          ];
    pass.move('yield', at, { ...(!isDefined && runner), edits });
  }
}

export function moveYieldTests(pass: Pass, selection: Selection): void {
  const { file } = pass;
  const tests = pass.definitions.filter((node) => isFunction(node) && selection.isTest(file, node));
  const newNames = new Set<string>();
  const looped: Node[] = [];
  let hasOuterFixtures: boolean | undefined;
  const isSettled = (one: Node): boolean =>
    /^(run_cases|raises|timed|trap)\b/.test(file.textOf(one)) ||
    HIDES_GENERATOR.test(pass.libraryNameOf(one) ?? '');
  for (const test of tests) {
    const decorators = decoratorsOf(test);
    const holder = holderOf(test);
    const owner = holder && selection.classes.of(file, holder);
    // In a TestCase, neither runner goes through the cases.
    if (owner?.isTestCase || decorators.some(isSettled)) continue;
    // nose does not go through an async generator either.
    if (!yieldsOf(test).length || isAsync(file, test)) {
      const library = decorators.find((one) => PARAMETERIZED.test(pass.libraryNameOf(one) ?? ''));
      if (library)
        pass.leave(
          'parameterized',
          library,
          'it makes a yield test',
          'use pytest.mark.parametrize',
        );
      else if (decorators.some((one) => makesGenerator(pass, one))) looped.push(test);
      continue;
    }
    const at = test.child('name')!;
    const cases = casesOf(pass, test);
    const callers = callersOf(pass, test);
    if (callers === 'other') {
      pass.leave(
        'yield',
        at,
        'other code calls this generator test',
        'move its body to a function that is not a test',
      );
      continue;
    }
    if (cases?.some(namesItsCheck)) {
      pass.leave('yield', at, 'a check is given by its name', 'yield the function itself');
      continue;
    }
    const pytest = pass.nameFor('pytest', test);
    const hasFixtures =
      (hasOuterFixtures ??= hasModuleFixtures(pass, selection)) ||
      Boolean(owner?.find(CLASS_SLOTS[0]!.spellings));
    const isPlain =
      callers === 'none' &&
      parametersOf(test).length === (holder ? 1 : 0) &&
      decorators.every((one) => HARMLESS.test(pass.libraryNameOf(one) ?? ''));
    const edits =
      isPlain &&
      cases &&
      pytest &&
      parametrize(new GeneratorTest(pass, { test, cases, pytest, hasFixtures, tests }), newNames);
    if (edits) pass.move('yield', at, { edits, modules: [{ module: 'pytest', at: test }] });
    else if (owner?.isInSpec)
      pass.leave('yield', at, 'each case needs the setup of its Spec', 'parametrize it by hand');
    else looped.push(test);
  }
  if (looped.length) runInLoops(pass, selection, looped);
}
