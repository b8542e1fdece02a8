// Reads how a file runs its tests by hand: what has to be kept, and what a runner makes needless.
import type * as t from '@babel/types';
import { bindingOf, lookup, type Binding } from '../syntax/bindings';
import { ancestor, contains, isFunction, parentOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { Bookkeeping, endsRun, variablesIn } from './bookkeeping';
import { isDead, type Definition } from './definitions';
import { Drivers } from './drivers';
import { declaredIn, typeOf } from './hoisting';
import type { Home } from './home';
import { Obstacle } from './obstacle';
import { exits, isInert, isOutput, ownNodes } from './statements';
import { isTest, nodesOf, type Step, type TestStep } from './steps';

export interface HandCall extends TestStep {
  /** The statements between the test before and this one. */
  before: t.Statement[];
}

export interface HandRun {
  calls: HandCall[];
  /** What ran after the last test. */
  after: t.Statement[];
  /** Statements that only served to run the tests. */
  spent: t.Statement[];
  /** The statements right above the first call, which stay unless they turn out to be a hook. */
  leading: t.Statement[];
  /** What was declared among the tests, and has to be declared above them now. */
  hoisted: Binding[];
  /** It ended the process, and so never waited for open handles. */
  hasExit: boolean;
}

/** Whether the code means the same inside a function of its own, beside the file's other statements. */
function isMovable(root: t.Node, home: Home, hoisted: Binding[]): boolean {
  const isInReach = (node: t.Node): boolean => {
    const binding = bindingOf(node);
    return (
      !binding ||
      contains(binding.scope, home.node) ||
      contains(root, binding.id) ||
      hoisted.includes(binding)
    );
  };
  const leaksVariable = (node: t.Node): boolean =>
    node !== root &&
    node.type === 'VariableDeclaration' &&
    node.kind === 'var' &&
    declaredIn(node).some(({ references }) => references.some((use) => !contains(root, use)));
  const isBound = (node: t.Node): boolean =>
    node.type === 'ReturnStatement' || node.type === 'ThisExpression' || leaksVariable(node);
  const jumps = /^(?:Break|Continue)Statement$/;
  const jumpsOut = (node: t.Node): boolean =>
    jumps.test(node.type) &&
    !contains(
      root,
      ancestor(node, ({ type }) => /^(?:For|While|Do|Switch)\w*Statement$/.test(type)) ?? home.node,
    );
  return (
    !ownNodes(root).some((node) => isBound(node) || jumpsOut(node)) &&
    variablesIn(root).every(isInReach)
  );
}

/** Nothing for a declaration that cannot be split into `let` above the tests and an assignment among them. */
function hoistedBy(
  node: t.Node,
  file: SourceFile,
  home: Home,
  known: Binding[],
): Binding[] | undefined {
  if (!node.type.endsWith('Declaration')) return [];
  const isVariable = node.type === 'VariableDeclaration' && !node.kind.includes('using');
  if (!isVariable && node.type !== 'FunctionDeclaration') return undefined;
  const bindings = declaredIn(node).filter((one) => !known.includes(one) && contains(node, one.id));
  const isFree = (binding: Binding): boolean =>
    (lookup(binding.name, home.node) ?? binding) === binding &&
    !file.globalUses(binding.name).length &&
    !known.some(({ name }) => name === binding.name) &&
    (!file.isTypeScript || !isVariable || typeOf(binding, file) !== undefined);
  return bindings.every(isFree) ? bindings : undefined;
}

export const exitAt = (node: t.Node): Obstacle =>
  new Obstacle(
    node,
    'exit',
    'the file sets its own exit status',
    'make failed checks throw (see --harden), and remove this statement',
  );

const strandedAt = (node: t.Node): Obstacle =>
  new Obstacle(
    node,
    'statement',
    'it runs among the tests, and a runner would run it before them',
    'move it above the first call of a test, or into a test',
  );

interface Reading {
  steps: Step[];
  spent: t.Statement[];
  leading: t.Statement[];
}

function readSteps(
  file: SourceFile,
  home: Home,
  definitions: Definition[],
  books: Bookkeeping,
): Reading {
  const drivers = new Drivers(file, home.node.body, definitions, books);
  const reading: Reading = { steps: [], spent: drivers.spent, leading: [] };
  const above: t.Statement[] = [];
  for (const statement of home.node.body.filter((one) => !isInert(one))) {
    const steps = drivers.stepsOf(statement);
    if (reading.steps.length || steps.some(isTest)) {
      reading.steps.push(...steps);
      reading.spent.push(statement);
    } else above.push(statement);
  }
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
  const own = [...new Set(mentioned)].filter((one) => books.owns(one));
  // A helper that `--harden` has put out of work still names its counter.
  const isIdle = (use: t.Node): boolean => isGone(use) || dead.some((one) => contains(one, use));
  return {
    gone: own.filter(({ references }) => references.every(isGone)),
    needed: own.filter(({ id, references }) => !references.every(isGone(id) ? isGone : isIdle)),
  };
}

function runOf(
  { steps, spent, leading }: Reading,
  books: Bookkeeping,
  file: SourceFile,
  home: Home,
): HandRun | Obstacle {
  const run: HandRun = { calls: [], after: [], spent, leading, hoisted: [], hasExit: false };
  const kept = steps.filter(
    (step) => isTest(step) || !books.isAllOf(step) || step.type === 'ThrowStatement',
  );
  const lastTest = steps.findLastIndex(isTest);
  const early = steps.slice(0, lastTest).find((step) => !isTest(step) && endsRun(step));
  if (early) return exitAt(early as t.Statement);
  run.hasExit = steps.slice(lastTest).some((step) => !isTest(step) && endsRun(step));
  for (const node of kept.flatMap(nodesOf)) {
    const hoisted = hoistedBy(node, file, home, run.hoisted);
    if (!hoisted) return strandedAt(node);
    run.hoisted.push(...hoisted);
  }
  for (const step of kept) {
    const [node] = nodesOf(step) as [t.Node];
    const isBody = isTest(step) ? isFunction(step.callee) || step.group : isFunction(step);
    if (!isBody && exits(node)) return exitAt(node);
    if (!nodesOf(step).every((one) => isMovable(one, home, run.hoisted))) return strandedAt(node);
    if (isTest(step)) run.calls.push({ ...step, before: run.after.splice(0) });
    else if (!isFunction(step)) run.after.push(step);
  }
  return run;
}

export function readHandRun(
  file: SourceFile,
  home: Home,
  definitions: Definition[],
): HandRun | Obstacle {
  // Whatever looks like a counter is taken for one, until a reading shows that it is more.
  for (const live = new Set<Binding>(); ;) {
    const books = new Bookkeeping(live);
    const reading = readSteps(file, home, definitions, books);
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
