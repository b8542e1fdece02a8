// Decides which parts of a file are its suite, and in which order they run.
import { basename } from 'node:path';
import type * as t from '@babel/types';
import type { Workspace } from '../resolve/workspace';
import { bindingOf } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { contains, dottedName, isClass, isFunction, keyName, parentOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { definitionsOf, listedBy, type Definition } from './definitions';
import { Obstacle, readHandRun, type HandCall, type HandRun } from './hand-calls';
import { importersOf } from './importers';
import { hookFor, isTestName, type HookName } from './names';
import { ownNodes } from './statements';
import { mayBeTestClass, readTestClass, type TestClass } from './test-classes';

export interface Entry {
  /** Nothing for a test that is imported. */
  definition?: Definition;
  handCall?: HandCall;
  testClass?: TestClass;
  hook?: HookName;
  /** Nothing ran it, although the file runs its other tests. */
  isSkipped?: boolean;
}

export interface Suite {
  entries: Entry[];
  run: HandRun;
  /** Definitions that nothing else needs, so that their bodies can move. */
  free: Set<Definition>;
}

const parametersOf = ({ value }: Definition): number =>
  isFunction(value) ? value.params.length : 0;

/** `testData()` and `testServer()` make something for tests. */
const makesAValue = ({ value }: Definition): boolean =>
  isFunction(value) &&
  [
    value.body,
    ...ownNodes(value.body).flatMap(
      (node) => (node.type === 'ReturnStatement' && node.argument) || [],
    ),
  ].some(
    (node) =>
      /^(?:Object|Array|Function|ArrowFunction)Expression$|^(?:String|Numeric|Template)Literal$/.test(
        node.type,
      ) ||
      (node.type === 'NewExpression' && dottedName(node.callee) !== 'Promise'),
  );

/** A test that answers with true or false passes under any runner. */
const returnsVerdict = ({ value }: Definition): boolean =>
  isFunction(value) &&
  ownNodes(value.body).some(
    (node) =>
      node.type === 'ReturnStatement' &&
      node.argument?.type === 'BooleanLiteral' &&
      !node.argument.value,
  );

function collect(definition: Definition, hasHandCalls: boolean): Entry | Obstacle | undefined {
  const { name, id, value, isExported } = definition;
  const isSkipped = hasHandCalls && !isExported;
  if (isClass(value)) {
    const isOnlyABase = definition.uses.every(
      (use) => contains(value, use) || (parentOf(use) as t.Class).superClass === use,
    );
    const testClass =
      mayBeTestClass(name, value) && isOnlyABase ? readTestClass(name, value) : undefined;
    return testClass instanceof Obstacle
      ? testClass
      : testClass && { definition, testClass, isSkipped };
  }
  if (definition.uses.length) return undefined;
  const hook = hasHandCalls ? undefined : hookFor(name, 'module');
  if (!hook && (!isTestName(name) || makesAValue(definition))) return undefined;
  if (parametersOf(definition))
    return isExported
      ? new Obstacle(
          id,
          name,
          'it takes arguments, and nothing here calls it',
          'make it a function without parameters, async if need be',
        )
      : undefined;
  if (!hook && !isSkipped && returnsVerdict(definition))
    return new Obstacle(
      id,
      name,
      'it returns false to fail, which a runner would not notice',
      'make it throw',
    );
  return { definition, hook, isSkipped };
}

/** A test that is run in a way that we could not read, and so would be left out. */
function strayTest(
  file: SourceFile,
  definitions: Definition[],
  entries: Entry[],
): Obstacle | undefined {
  const taken = new Set(entries.map(({ definition }) => definition));
  const isReached = (use: t.Node): boolean =>
    entries.some(
      ({ definition, handCall }) =>
        (definition && contains(definition.statement, use)) ||
        (handCall?.call && contains(handCall.call, use)),
    ) ||
    (entries.length > 0 && definitions.some(({ statement }) => contains(statement, use)));
  for (const definition of definitions) {
    const { name, id, value, uses } = definition;
    const isTest = isClass(value)
      ? mayBeTestClass(name, value) && readTestClass(name, value) !== undefined
      : isTestName(name) && !parametersOf(definition) && !makesAValue(definition);
    if (isTest && !taken.has(definition) && !uses.every(isReached))
      return new Obstacle(
        id,
        name,
        'the code that runs it is not understood',
        `remove that code, and either export ${name} or call it at the top of the file`,
      );
  }
  const listed = file.program.body.flatMap(listedBy);
  const method = listed.find((node) => {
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

/** A definition can go only if every export list that names it can. */
function withoutPinned(free: Set<Definition>): Set<Definition> {
  const isFree = (node: t.Node): boolean =>
    [...free].some(({ id }) => bindingOf(id) && bindingOf(id) === bindingOf(node));
  const pinned = [...free].filter(
    ({ exportLists }) => !exportLists.flatMap(listedBy).every(isFree),
  );
  return pinned.length
    ? withoutPinned(new Set([...free].filter((one) => !pinned.includes(one))))
    : free;
}

export function readSuite(file: SourceFile, workspace: Workspace): Suite | Obstacle | undefined {
  const all = definitionsOf(file);
  const run = readHandRun(file, all);
  if (run instanceof Obstacle) return run;
  const definitions = all.filter(({ statement }) => !run.spent.includes(statement));
  const exported = definitions.filter(({ isExported }) => isExported);
  const importers = exported.length
    ? importersOf(
        file.path,
        exported.map(({ name }) => name),
        workspace,
      )
    : undefined;
  const isShared = ({ name, isExported }: Definition): boolean =>
    isExported && importers!.mention(name);
  const byUse = new Map(definitions.flatMap((one) => one.uses.map((use) => [use, one] as const)));
  const entries: Entry[] = run.calls.map((handCall) => ({
    handCall,
    definition: byUse.get(handCall.callee),
  }));
  for (const definition of definitions.filter((one) => !isShared(one))) {
    const entry = collect(definition, run.calls.length > 0);
    if (entry instanceof Obstacle) return entry;
    if (entry) entries.push(entry);
  }
  const tests = entries.filter(({ hook }) => !hook);
  const stray = strayTest(
    file,
    definitions.filter((one) => !isShared(one)),
    tests,
  );
  if (stray || !tests.length) return stray;
  const collected = tests.find(
    ({ definition, handCall }) => !handCall && definition!.isExported,
  )?.definition;
  if (collected && importers!.looper)
    return new Obstacle(
      collected.id,
      collected.name,
      `${basename(importers!.looper)} loads this file, and may run what it exports`,
      'remove this file from that runner',
    );
  const isFree = ({ definition, handCall, testClass }: Entry): boolean =>
    definition!.standsAlone &&
    !isShared(definition!) &&
    definition!.uses.every(
      (use) =>
        use === handCall?.callee || (testClass?.rest.length && contains(definition!.value, use)),
    );
  const free = entries
    .filter((entry) => entry.definition && isFree(entry))
    .map(({ definition }) => definition!);
  return { entries, run, free: withoutPinned(new Set(free)) };
}

const RUNNER_MODULE =
  /^(?:(?:node|bun):test|vitest|mocha|ava|tape?|uvu|qunit|@jest\/globals|@playwright\/test)$/;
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

export const hasRunner = (file: SourceFile): boolean =>
  RUNNER_GLOBALS.some((name) => file.globalUses(name).length > 0) ||
  file.text.includes('Deno.test') ||
  file.program.body.some(
    (statement) =>
      /Import|Variable/.test(statement.type) &&
      someNode(
        statement,
        (node) =>
          node.type === 'StringLiteral' &&
          RUNNER_MODULE.test(node.value) &&
          /Import|Call|External/.test(parentOf(node)!.type),
      ),
  );
