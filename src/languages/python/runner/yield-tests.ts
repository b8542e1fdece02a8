// Generator tests are parametrized where their cases can be built at collection, and else run in a loop.
import { decoratorsOf, someNode, type Node } from '../syntax/tree';

import {
  bodyOf,
  usesName,
  holderOf,
  isFunction,
  nameOf,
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
import { addDecorator } from './text';
import { casesOf, namesItsCheck } from './yielded-cases';

/** Marks that mean the same on each case as on the whole. */
const HARMLESS = /^pytest\.mark\.(?!usefixtures)/;
/** Behind these nose saw no generator, and ran no case. */
const HIDES_GENERATOR = /^(nose\.tools\.(raises|timed)|contextlib\.|spec\.trap)/;

const PARAMETERIZED = /^(nose_)?parameterized\.parameterized$/;

function isCalledElsewhere({ file }: Pass, test: Node): boolean {
  const uses = [
    ...referencesTo(file, test),
    ...(file.scopes.attributes.get(nameOf(file, test)) ?? []),
  ];
  return uses.some(({ field }) => field === 'function');
}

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

export function moveYieldTests(pass: Pass, selection: Selection): void {
  const { file } = pass;
  const tests = pass.definitions.filter((node) => isFunction(node) && selection.isTest(file, node));
  let hasOuterFixtures: boolean | undefined;
  const newNames = new Set<string>();
  const looped: Node[] = [];
  for (const test of tests) {
    const decorators = decoratorsOf(test);
    const holder = holderOf(test);
    const owner = holder && selection.classes.of(file, holder);
    const isSettled = (one: Node): boolean =>
      file.textOf(one) === RUN_CASES ||
      /^(raises|timed|trap)\b/.test(file.textOf(one)) ||
      HIDES_GENERATOR.test(pass.libraryNameOf(one) ?? '');
    // In a TestCase, neither runner goes through the cases.
    if (owner?.isTestCase || decorators.some(isSettled)) continue;
    if (!yieldsOf(test).length) {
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
    if (parametersOf(test).length !== (holder ? 1 : 0) && !decorators.length) continue;
    const at = test.child('name')!;
    const cases = casesOf(pass, test);
    const pytest = pass.header.nameFor('pytest', test);
    if (isCalledElsewhere(pass, test)) {
      pass.leave(
        'yield',
        at,
        'other code calls this generator test',
        'move its body to a function that is not a test',
      );
    } else if (cases?.some(namesItsCheck)) {
      pass.leave('yield', at, 'a check is given by its name', 'yield the function itself');
    } else {
      const hasFixtures =
        (hasOuterFixtures ??= hasModuleFixtures(pass, selection)) ||
        Boolean(owner?.find(CLASS_SLOTS[0]!.spellings));
      const isPlain = decorators.every((one) => HARMLESS.test(pass.libraryNameOf(one) ?? ''));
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
  }
  const hasState = looped.some((test) => {
    const holder = holderOf(test);
    if (!holder) return false;
    const hasFixtures = selection.classes
      .of(file, holder)
      .find([...METHOD_SLOTS.flatMap((slot) => [slot.target, ...slot.spellings]), '__init__']);
    return hasFixtures || usesName(file, 'self', bodyOf(test));
  });
  const isDecorated = looped
    .flatMap(decoratorsOf)
    .some((one) => !pass.libraryNameOf(one)?.startsWith('pytest.mark.'));
  const runner =
    looped[0] && definitionOf(pass, caseRunner({ hasState, isDecorated }), RUN_CASES, looped[0]);
  for (const test of looped)
    if (runner)
      pass.move('yield', test.child('name')!, {
        ...runner,
        edits: [addDecorator(file, test, RUN_CASES)],
      });
    else
      pass.leave(
        'yield',
        test.child('name')!,
        `a name that ${RUN_CASES}() needs is taken`,
        'parametrize it by hand',
      );
}
