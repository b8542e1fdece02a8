// Decides which parts of a file are its suite, and in which order they run.
import { basename } from 'node:path';
import type * as t from '@babel/types';
import type { Workspace } from '../resolve/workspace';
import { bindingOf } from '../syntax/bindings';
import { contains, dottedName, isClass, isFunction, parentOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { returnsFalse } from './bookkeeping';
import { definitionsOf, isDead, listedBy, parametersOf, type Definition } from './definitions';
import { readHandRun } from './hand-calls';
import type { HandCall, HandRun } from './hand-run';
import { homeOf, type Home } from './home';
import { Obstacle } from './obstacle';
import { buriedTest, sharedDriver, strayLoop, strayTest, ownRunnerIn } from './strays';
import { importersOf, type Importers } from './importers';
import { hookFor, isTestName, RUNS_ALL, type HookName } from './names';
import { withWholeClasses } from './class-calls';
import { makesAValue, ownNodes } from './statements';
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
  home: Home;
  /** Files that load this one to run it. */
  loaders: string[];
  dead: Definition[];
  entries: Entry[];
  run: HandRun;
  /** Definitions that nothing else needs, so that their bodies can move. */
  free: Set<Definition>;
}

/** A test that answers with true or false passes under any runner. */
const returnsVerdict = ({ value }: Definition): boolean =>
  isFunction(value) && ownNodes(value.body).some(returnsFalse);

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
  return { definition, hook, isSkipped };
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

/** A `runTests` that is exported, but that no file imports, is as good as private. */
function asDriver(definition: Definition, { mention, looper }: Importers): Definition {
  const { name, path, exportLists } = definition;
  const isIdle = (its = ''): boolean => (its === name || isTestName(its)) && !mention(its);
  const isPrivate =
    RUNS_ALL.test(name) &&
    path === name &&
    !looper &&
    isIdle(name) &&
    exportLists.flatMap(listedBy).every((node) => isIdle(dottedName(node)));
  return isPrivate ? { ...definition, isExported: false } : definition;
}

export function readSuite(file: SourceFile, workspace: Workspace): Suite | Obstacle | undefined {
  const home = homeOf(file);
  const all = definitionsOf(file, home.node.body);
  const exported = all.filter(({ isExported }) => isExported).map(({ name }) => name);
  const importers = importersOf(file.path, exported, workspace);
  const drivers = all.map((one) => asDriver(one, importers));
  const isScript =
    !importers.isLoaded && !/^\s*(?:export\b|(?:module\.)?exports\b)/m.test(file.text);
  const run = readHandRun(file, home, drivers, isScript);
  if (run instanceof Obstacle) return run;
  // The loop that runs this file's exports is what moves, or is reported.
  if (importers.looper?.runsThem && !run.calls.length) return undefined;
  const ownRunner = ownRunnerIn(file, run, workspace);
  if (ownRunner) return ownRunner;
  const definitions = all.filter(({ statement }) => !run.spent.includes(statement));
  const isShared = ({ name, isExported }: Definition): boolean =>
    isExported && importers.mention(name) !== undefined;
  const byUse = new Map(definitions.flatMap((one) => one.uses.map((use) => [use, one] as const)));
  const entries: Entry[] = withWholeClasses(
    run.calls.map((handCall) => ({
      handCall,
      definition: handCall.group || handCall.sweep ? undefined : byUse.get(handCall.callee),
    })),
    definitions,
  );
  // Such a loop may reach any of them.
  const sweeps = run.calls.some(({ sweep }) => sweep);
  for (const definition of definitions.filter((one) => !isShared(one) && !sweeps)) {
    if (entries.some((one) => one.definition === definition)) continue;
    const entry = collect(definition, run.calls.length > 0);
    if (entry instanceof Obstacle) return entry;
    if (entry) entries.push(entry);
  }
  const tests = entries.filter(({ hook }) => !hook);
  const stray =
    sharedDriver(file, definitions, importers) ??
    strayLoop(file, definitions, run) ??
    strayTest(
      file,
      definitions.filter((one) => !isShared(one)),
      tests,
      run,
    );
  if (stray || !tests.length) return stray ?? buriedTest(file, all);
  const verdict = tests.find(
    ({ definition, isSkipped }) => definition && !isSkipped && returnsVerdict(definition),
  )?.definition;
  if (verdict)
    return new Obstacle(
      verdict.id,
      verdict.name,
      'it returns false to fail, which a runner would not notice',
      'make it throw',
    );
  const collected = tests.find(
    ({ definition, handCall }) => !handCall && definition!.isExported,
  )?.definition;
  if (collected && importers.looper)
    return new Obstacle(
      collected.id,
      collected.name,
      `${basename(importers.looper.path)} loads this file, and may run what it exports`,
      'remove this file from that runner',
    );
  const judge = importers.loaders.find(({ setsStatus }) => setsStatus);
  if (judge)
    return new Obstacle(
      tests[0]!.definition?.id ?? tests[0]!.handCall!.callee,
      'suite',
      `${basename(judge.path)} loads this file and then gives its verdict, before a runner would start the tests`,
      `delete ${basename(judge.path)}, since the runner finds the files itself`,
    );
  const isFree = ({ definition, handCall, testClass }: Entry): boolean =>
    definition!.standsAlone &&
    !isShared(definition!) &&
    definition!.uses.every(
      (use) =>
        use === handCall?.callee ||
        (testClass && run.spent.some((one) => contains(one, use))) ||
        (testClass?.rest.length && contains(definition!.value, use)),
    );
  const free = entries
    .filter((entry) => entry.definition && isFree(entry))
    .map(({ definition }) => definition!);
  const loaders = importers.loaders.map(({ path }) => path);
  return {
    home,
    loaders,
    dead: all.filter(isDead),
    entries,
    run,
    free: withoutPinned(new Set(free)),
  };
}
