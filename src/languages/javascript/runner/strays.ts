// Tests that something else runs: a real runner, which is fine, or code that we cannot read, which is reported.
import { basename } from 'node:path';
import type * as t from '@babel/types';
import type { Workspace } from '../resolve/workspace';
import { isRelative, moduleOfStatement } from '../imports/loads';
import { bindingOf } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import {
  ancestor,
  contains,
  dottedName,
  isCall,
  isClass,
  isFunction,
  keyName,
  parentOf,
  rootOf,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { listedBy, parametersOf, type Definition } from './definitions';
import { variablesIn } from './bookkeeping';
import type { HandRun } from './hand-run';
import { homeOf, ownNameOf } from './home';
import type { Importers } from './importers';
import { isTestName, RUNS_ALL } from './names';
import { Obstacle } from './obstacle';
import { makesAValue, ownNodes } from './statements';
import { isContinuation, namesTest, nodesOf } from './steps';
import type { Entry } from './suite';
import { sweptCallIn } from './sweeps';
import { mayBeTestClass, readTestClass } from './test-classes';

const RUNNERS = '(?:node|bun):test|vitest|mocha|ava|tape?|uvu|qunit|@jest/globals|@playwright/test';
const LOADS_RUNNER = new RegExp(
  `(?:\\bfrom|\\b(?:require|import)\\s*\\(?)\\s*['"](?:${RUNNERS})['"]|\\bDeno\\.test\\b`,
);
const RUNNER_GLOBALS = [
  'describe',
  'it',
  'test',
  'suite',
  'QUnit',
  'goog',
  'promise_test',
  'async_test',
];
const DECLARES_TEST = /^(?:test|it|describe|run_?test|\w*test_?case)$/i;

export const hasRunner = (file: SourceFile): boolean =>
  RUNNER_GLOBALS.some((name) => file.globalUses(name).length > 0) || LOADS_RUNNER.test(file.text);

/** Whether the name comes from a package, or from a module that gets it from a runner. */
function comesFromRunner(id: t.Node, file: SourceFile, workspace: Workspace): boolean {
  const statement = file.program.body.find((one) => contains(one, id));
  const module = statement && moduleOfStatement(statement);
  if (!module) return false;
  const path = isRelative(module) && workspace.host.resolve(module, file.path);
  return !path || LOADS_RUNNER.test(workspace.textOf(path));
}

/** A call such as `test('adds', () => {…})` of a home-made runner that was not understood. */
export function ownRunnerIn(
  file: SourceFile,
  { calls }: HandRun,
  workspace: Workspace,
): Obstacle | undefined {
  const grouped = calls.flatMap(({ group }) => (group ? [...group.tests, ...group.blocks] : []));
  const read = new Set([
    ...calls.map(({ callee }) => callee),
    ...grouped.map((one) => one.arguments[1]),
  ]);
  const call = ownNodes(file.program, () => true).find((node): node is t.CallExpression => {
    if (!isCall(node) || !DECLARES_TEST.test(dottedName(node.callee) ?? '')) return false;
    const [title, body] = node.arguments;
    const binding = bindingOf(node.callee);
    if (!binding || !body || !isFunction(body) || isFunction(title!) || read.has(body))
      return false;
    return binding.kind !== 'parameter' && !comesFromRunner(binding.id, file, workspace);
  });
  const name = call && dottedName(call.callee)!;
  return name
    ? new Obstacle(
        call.callee,
        name,
        `\`${name}\` is a home-made runner that is in another file, or is used in a way that is not understood`,
        `if a failed test throws, replace \`${name}\` with the runner's function and delete the code that counts`,
      )
    : undefined;
}

function chainedTest(file: SourceFile): Obstacle | undefined {
  const call = ownNodes(file.program).find(
    (node): node is t.CallExpression =>
      isCall(node) &&
      namesTest(node.callee) &&
      !DECLARES_TEST.test(dottedName(node.callee) ?? '') &&
      node.arguments.some((one) => isContinuation(one, node.callee)),
  );
  return (
    call &&
    new Obstacle(
      call.callee,
      file.slice(call.callee),
      'it starts the next test from a callback',
      'make the tests async, and await one after the other',
    )
  );
}

function objectOfTests(file: SourceFile): Obstacle | undefined {
  const method = file.program.body.flatMap(listedBy).find((node) => {
    const entry = node.type === 'ObjectMethod' ? node : parentOf(node);
    return (
      isFunction(node) &&
      /^Object[PM]/.test(entry?.type ?? '') &&
      /^test[ _A-Z]/.test(keyName(entry as t.ObjectMethod) ?? '')
    );
  });
  return (
    method &&
    new Obstacle(
      method,
      'exports',
      'the tests are methods of an object',
      'make each an exported function',
    )
  );
}

const notUnderstood = (node: t.Node, name: string): Obstacle =>
  new Obstacle(
    node,
    name,
    'the code that runs it is not understood',
    `remove that code, and either export ${name} or call it at the top of the file`,
  );

/** A `runTests` that another file calls, perhaps in a browser. */
export function sharedDriver(
  file: SourceFile,
  definitions: Definition[],
  { mention }: Importers,
): Obstacle | undefined {
  for (const { name, id, value, isExported } of definitions) {
    const caller = isExported && RUNS_ALL.test(name) && !isTestName(name) && mention(name);
    const callsTest = (node: t.Node): boolean => isCall(node) && namesTest(node.callee);
    if (caller && (someNode(value, callsTest) || sweptCallIn(value, file)))
      return new Obstacle(
        id,
        name,
        `${basename(caller)} uses \`${name}\`, and would have to load the runner too`,
        `remove \`${name}\` and its import from ${basename(caller)}, and run this command again`,
      );
  }
  return undefined;
}

/** A loop that runs tests, and that was not understood. Beside other calls, one in a function is a helper's. */
export function strayLoop(
  file: SourceFile,
  definitions: Definition[],
  { spent, calls, after }: HandRun,
): Obstacle | undefined {
  const helpers = definitions.filter(
    ({ name, value }) => calls.length || isTestName(name) || isClass(value),
  );
  const known = new Set([...spent, ...helpers.map(({ statement }) => statement)]);
  const roots = [
    ...homeOf(file).node.body.filter((one) => !known.has(one)),
    ...calls.flatMap(({ before }) => before),
    ...after,
  ];
  const call = roots.map((one) => sweptCallIn(one, file)).find(Boolean);
  return (
    call &&
    new Obstacle(
      call,
      file.slice(call.callee),
      'the loop that runs the tests is not understood',
      `wrap this call as it(name, () => …), and delete the code that counts and exits`,
    )
  );
}

/** A test that is written inside a list, an object or a wrapper, in a file where no other test was found. */
export function buriedTest(file: SourceFile, definitions: Definition[]): Obstacle | undefined {
  const known = new Set(definitions.map(({ value }) => value));
  const nameOf = (node: t.Node): string =>
    ownNameOf(node) ||
    (keyName((node.type === 'ObjectMethod' ? node : parentOf(node)) as t.ObjectMethod) ?? '');
  const isBuried = (node: t.Node): boolean =>
    isFunction(node) &&
    !node.params.length &&
    !known.has(node) &&
    (!!ownNameOf(node) ||
      node.type === 'ObjectMethod' ||
      parentOf(node)!.type === 'ObjectProperty') &&
    /^test[ _A-Z]/.test(nameOf(node)) &&
    !ancestor(node, (one) => known.has(one) && isTestName(ownNameOf(one))) &&
    someNode(node, isCall);
  const found = ownNodes(file.program, () => true).find(isBuried);
  return found && notUnderstood((found as t.FunctionExpression).id ?? found, nameOf(found));
}

/** A test that is run in a way that we could not read, and so would be left out. */
export function strayTest(
  file: SourceFile,
  definitions: Definition[],
  entries: Entry[],
  run: HandRun,
): Obstacle | undefined {
  const taken = new Set(entries.map(({ definition }) => definition));
  const callers = [
    ...definitions.map(({ statement }) => statement),
    ...run.calls.flatMap(nodesOf),
    ...run.calls
      .flatMap((call) => (call.sweep ? nodesOf(call).flatMap(variablesIn) : []))
      .flatMap((node) => bindingOf(node)?.declaration ?? []),
    ...run.calls.flatMap(({ callee }) => bindingOf(rootOf(callee))?.declaration ?? []),
  ];
  const isReached = (use: t.Node): boolean =>
    entries.length > 0 && callers.some((one) => contains(one, use));
  const stray = definitions.find((definition) => {
    const { name, value, uses } = definition;
    const isTest = isClass(value)
      ? mayBeTestClass(name, value) && readTestClass(name, value) !== undefined
      : isTestName(name) && !parametersOf(definition) && !makesAValue(definition);
    return isTest && !taken.has(definition) && !uses.every(isReached);
  });
  if (stray) return notUnderstood(stray.id, stray.name);
  return chainedTest(file) ?? objectOfTests(file);
}
