// Reads how a file runs its tests by hand: what has to be kept, and what a runner makes needless.
import type * as t from '@babel/types';
import { bindingOf, type Binding } from '../syntax/bindings';
import { ancestor, contains, parentOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { Bookkeeping, variablesIn } from './bookkeeping';
import { isDead, type Definition } from './definitions';
import { Drivers } from './drivers';
import { runOf, type HandRun, type Reading } from './hand-run';
import { declaredIn } from './hoisting';
import type { Home } from './home';
import type { Obstacle } from './obstacle';
import { exits, isInert, isOutput } from './statements';
import { isTest, nodesOf } from './steps';

/** Whether the code may read the variable, through any of the file's functions. */
function reaches(roots: t.Node[], wanted: Binding[]): boolean {
  const seen = new Set(roots.flatMap(variablesIn).map(bindingOf));
  for (const binding of seen)
    if (binding) for (const use of variablesIn(binding.declaration)) seen.add(bindingOf(use));
  return wanted.some((one) => seen.has(one));
}

function readSteps(
  file: SourceFile,
  home: Home,
  definitions: Definition[],
  books: Bookkeeping,
  isScript: boolean,
): Reading {
  const drivers = new Drivers(file, home.node.body, definitions, books, isScript);
  const reading: Reading = { steps: [], spent: drivers.spent, leading: [] };
  const above: t.Statement[] = [];
  // The tests above a `var` saw it without its value.
  const comesLate = (one: t.Statement): boolean =>
    one.type === 'VariableDeclaration' &&
    one.kind === 'var' &&
    one.declarations.some(({ init }) => init) &&
    reaches(reading.steps.flatMap(nodesOf), declaredIn(one));
  for (const statement of home.node.body) {
    if (isInert(statement) && !comesLate(statement)) continue;
    const steps = drivers.stepsOf(statement);
    if (reading.steps.length || steps.some(isTest)) {
      reading.steps.push(...steps);
      reading.spent.push(statement);
    } else above.push(statement);
  }
  for (const definition of definitions)
    if (!reading.steps.length) reading.steps.push(...drivers.stepsOfIdle(definition));
  if (!reading.steps.length) return { ...reading, spent: [] };
  // "Running 3 tests" goes. Other output above the tests stays.
  const isProgress = (one: t.Statement): boolean => isOutput(one) && books.isAllOf(one);
  const lastOther = above.findLastIndex((one) => !isProgress(one) && !reading.spent.includes(one));
  reading.spent.push(
    ...above.filter((one, index) => isProgress(one) && (index > lastOther || books.isOwnIn(one))),
  );
  const staying = above.filter((one) => !reading.spent.includes(one));
  const mayBeHook = (one: t.Statement): boolean =>
    one.type === 'ExpressionStatement' && !exits(one);
  reading.leading = staying.slice(staying.findLastIndex((one) => !mayBeHook(one)) + 1);
  return reading;
}

/** Sorts the variables of the code that goes into those that go with it, and those that other code needs. */
function audit(
  { steps, spent }: Reading,
  books: Bookkeeping,
  dead: t.Node[],
): { gone: Binding[]; needed: Binding[] } {
  const kept = new Set(
    steps.filter((step) => isTest(step) || !books.isAllOf(step)).flatMap(nodesOf),
  );
  const renamed = steps
    .filter(isTest)
    .flatMap(({ group }) => (group ? [...group.tests, ...group.blocks] : []));
  const dropped = new Set<t.Node>([...spent, ...renamed.map(({ callee }) => callee)]);
  const isSorted = (node: t.Node): boolean => kept.has(node) || dropped.has(node);
  const isGone = (node: t.Node): boolean => {
    const holder = isSorted(node) ? node : ancestor(node, isSorted);
    return !!holder && !kept.has(holder);
  };
  const mentioned = spent.flatMap((one) => [
    ...variablesIn(one).filter(isGone).map(bindingOf),
    ...declaredIn(one),
  ]);
  const loops = steps.filter(isTest).flatMap(({ sweep }) => sweep?.levels[0]!.statement ?? []);
  const own = [...new Set(mentioned)]
    .filter((one) => books.owns(one))
    .filter(({ id }) => !loops.some((loop) => contains(loop, id)));
  // A helper that `--harden` has put out of work still names its counter.
  const isIdle = (use: t.Node): boolean => isGone(use) || dead.some((one) => contains(one, use));
  return {
    gone: own.filter(({ references }) => references.every(isGone)),
    needed: own.filter(({ id, references }) => !references.every(isGone(id) ? isGone : isIdle)),
  };
}

export function readHandRun(
  file: SourceFile,
  home: Home,
  definitions: Definition[],
  isScript: boolean,
): HandRun | Obstacle {
  // Whatever looks like a counter is taken for one, until a reading shows that it is more.
  for (const live = new Set<Binding>(); ;) {
    const books = new Bookkeeping(live);
    const reading = readSteps(file, home, definitions, books, isScript);
    const { gone, needed } = audit(
      reading,
      books,
      definitions.filter(isDead).map(({ statement }) => statement),
    );
    const isSpent = (statement: t.Statement): boolean =>
      statement.type === 'VariableDeclaration' &&
      declaredIn(statement).every((one) => gone.includes(one));
    // A list that shares its declaration would leave a second copy of its tests behind.
    const shared = gone.filter(
      (one) =>
        books.machinery.has(one) &&
        one.kind === 'variable' &&
        !isSpent(parentOf(one.declaration) as t.Statement),
    );
    for (const binding of [...needed, ...shared]) live.add(binding);
    if (needed.length || shared.length) continue;
    reading.spent.push(...home.node.body.filter(isSpent));
    return runOf(reading, books, file, home);
  }
}
