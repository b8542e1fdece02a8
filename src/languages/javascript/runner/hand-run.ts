// Sorts the steps of a run into tests, what stands between them, and what has to go above them.
import type * as t from '@babel/types';
import { bindingOf, lookup, type Binding } from '../syntax/bindings';
import { ancestor, contains, isFunction } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { endsRun, variablesIn, type Bookkeeping } from './bookkeeping';
import { declaredIn, typeOf } from './hoisting';
import type { Home } from './home';
import { Obstacle } from './obstacle';
import { exits, isInert, ownNodes, waits } from './statements';
import { collectedNodesOf, isTest, nodesOf, type Step, type TestStep } from './steps';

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
  /** Statements among the tests that go above them as they are. */
  lifted: t.Statement[];
  /** Variables that are declared above the tests, and still get their values among them. */
  hoisted: Binding[];
  /** It ended the process, and so never waited for open handles. */
  hasExit: boolean;
}

export interface Reading {
  steps: Step[];
  spent: t.Statement[];
  leading: t.Statement[];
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

/** Whether the code means the same inside a function of its own. */
function standsAlone(root: t.Node): boolean {
  const leaksVariable = (node: t.Node): boolean =>
    node !== root &&
    node.type === 'VariableDeclaration' &&
    node.kind === 'var' &&
    declaredIn(node).some(({ references }) => references.some((use) => !contains(root, use)));
  const jumpsOut = (node: t.Node): boolean => {
    if (!/^(?:Break|Continue)Statement$/.test(node.type)) return false;
    const target = ancestor(node, ({ type }) => /^(?:For|While|Do|Switch)\w*Statement$/.test(type));
    return !target || !contains(root, target);
  };
  return !ownNodes(root).some(
    (node) =>
      /^(?:ReturnStatement|ThisExpression)$/.test(node.type) ||
      leaksVariable(node) ||
      jumpsOut(node),
  );
}

const mentions = (nodes: t.Node[], bindings: Binding[]): t.Node | undefined =>
  nodes.find((node) => node.type === 'Identifier' && bindings.includes(bindingOf(node)!));

const isFreeIn = (binding: Binding, file: SourceFile, home: Home): boolean =>
  (lookup(binding.name, home.node) ?? binding) === binding && !file.globalUses(binding.name).length;

/** Fills in `lifted` and `hoisted`. Returns a declaration that can be neither. */
function declareAbove(
  kept: Step[],
  run: HandRun,
  file: SourceFile,
  home: Home,
): t.Node | undefined {
  const statements = kept.filter((step): step is t.Statement => !isTest(step));
  // A step of a loop or of a runner comes once for each test.
  const runsOnce = (one: t.Statement): boolean =>
    statements.indexOf(one) === statements.lastIndexOf(one);
  const opening = statements.slice(0, kept.findIndex(isTest));
  const stop = opening.findIndex((one) => waits(one) || !runsOnce(one));
  const plain = stop < 0 ? opening : opening.slice(0, stop);
  const preamble = plain.slice(
    0,
    plain.findLastIndex(({ type }) => type === 'VariableDeclaration') + 1,
  );
  const names = new Set<string>();
  for (const statement of new Set(statements)) {
    const bindings = declaredIn(statement).filter(({ id }) => contains(statement, id));
    const isFree = (binding: Binding): boolean =>
      isFreeIn(binding, file, home) && !names.has(binding.name);
    const isDeclaration = statement.type.endsWith('Declaration');
    const isVariable = statement.type === 'VariableDeclaration';
    if (!bindings.every(isFree) || (isVariable && statement.kind.includes('using')))
      return statement;
    for (const { name } of bindings) names.add(name);
    const isFixed =
      bindings.length > 0 &&
      isInert(statement) &&
      runsOnce(statement) &&
      !mentions(ownNodes(statement), run.hoisted);
    const isEarly = isFixed && !(isVariable && statement.kind === 'var');
    if (isFunction(statement) || isEarly || preamble.includes(statement))
      run.lifted.push(statement);
    else if (isVariable && bindings.every((one) => !file.isTypeScript || typeOf(one, file)))
      run.hoisted.push(...bindings);
    else if (isDeclaration) return statement;
  }
  return undefined;
}

export function runOf(
  { steps, spent, leading }: Reading,
  books: Bookkeeping,
  file: SourceFile,
  home: Home,
): HandRun | Obstacle {
  const run: HandRun = {
    calls: [],
    after: [],
    spent,
    leading,
    lifted: [],
    hoisted: [],
    hasExit: false,
  };
  const kept = steps.filter(
    (step) => isTest(step) || !books.isAllOf(step) || step.type === 'ThrowStatement',
  );
  const lastTest = steps.findLastIndex(isTest);
  const early = steps.slice(0, lastTest).find((step) => !isTest(step) && endsRun(step));
  if (early) return exitAt(early as t.Statement);
  run.hasExit = steps.slice(lastTest).some((step) => !isTest(step) && endsRun(step));
  const stranded = declareAbove(kept, run, file, home);
  if (stranded) return strandedAt(stranded);
  const above = new Set([...run.hoisted, ...run.lifted.flatMap(declaredIn)]);
  for (const step of kept) {
    const nodes = nodesOf(step);
    const sweep = isTest(step) ? step.sweep : undefined;
    const node = sweep?.levels[0]!.statement ?? nodes[0]!;
    const isBody = isTest(step) ? isFunction(step.callee) || step.group || sweep : isFunction(step);
    if (!isBody && exits(node)) return exitAt(node);
    const isInReach = (binding: Binding | undefined): boolean =>
      !binding ||
      contains(binding.scope, home.node) ||
      [node, ...nodes].some((one) => contains(one, binding.id)) ||
      above.has(binding) ||
      (isTest(step) && step.given?.parameter === binding);
    if (
      !nodes.flatMap(variablesIn).map(bindingOf).every(isInReach) ||
      !(sweep?.turn ?? nodes).every(standsAlone)
    )
      return strandedAt(node);
    if (!isTest(step)) {
      if (!run.lifted.includes(step)) run.after.push(step);
      continue;
    }
    const early = mentions(collectedNodesOf(step).flatMap(variablesIn), run.hoisted);
    if (early) return strandedAt(bindingOf(early)!.declaration);
    // They may be what fills its list.
    const [between] = sweep ? [...run.calls.flatMap(({ before }) => before), ...run.after] : [];
    if (between) return strandedAt(between);
    if (step.given && !isFreeIn(step.given.parameter, file, home)) return strandedAt(node);
    run.calls.push({ ...step, before: run.after.splice(0) });
  }
  return run;
}
