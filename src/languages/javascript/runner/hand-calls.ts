// Reads the code that runs a file's tests by hand, down to a list of steps.
import type * as t from '@babel/types';
import { bindingOf } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { dottedName, isCall, isFunction, isMember, keyName, rootOf, unwrap } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Definition } from './definitions';
import { isTestName } from './names';
import { exits, isInert, isProgressLine, onlyReports, ownNodes } from './statements';

export interface HandCall {
  /** The test as the call names it. */
  callee: t.Node;
  /** Nothing where a loop calls it from a list. */
  call?: t.CallExpression;
  /** The statements between the test before and this one. */
  before: t.Statement[];
}

export interface HandRun {
  calls: HandCall[];
  /** What ran after the last test. */
  after: t.Statement[];
  /** Top-level statements that only served to run the tests. */
  spent: t.Statement[];
  /** The statements right above the first call, which stay unless they turn out to be a hook. */
  leading: t.Statement[];
}

/** Something that keeps the file as it is. */
export class Obstacle {
  constructor(
    readonly node: t.Node,
    readonly name: string,
    readonly detail: string,
    readonly nextStep: string,
  ) {}
}

type Step = { callee: t.Node; call?: t.CallExpression } | t.Statement;

const IS_MAIN =
  /^(?:require\.main\s*===?\s*module|module\s*===?\s*require\.main|!\s*module\.parent|import\.meta\.main|(?=.*import\.meta\.url)(?=.*process\.argv\[1\])[^!|&]*)$/s;
const RUNS_ALL = /^(?:tests?|(?:run|test)?_?(?:all|main|suite)_?(?:tests?)?|run_?tests?)$/i;

const isTest = (step: Step): step is Exclude<Step, t.Statement> => !('type' in step);
const withoutAwait = (node: t.Node): t.Node =>
  node.type === 'AwaitExpression' || (node.type === 'UnaryExpression' && node.operator === 'void')
    ? unwrap(node.argument)
    : unwrap(node);
const statementsOf = (node: t.Node): t.Statement[] =>
  node.type === 'BlockStatement' ? node.body : [node as t.Statement];

function namesTest(callee: t.Node): boolean {
  const name = dottedName(callee)?.replace(/.*\./, '');
  // `pattern.test(text)` is no test.
  if (!name || !isTestName(name) || (isMember(callee) && name === 'test')) return false;
  return (
    bindingOf(rootOf(callee)) !== undefined || /^(?:module\.)?exports\./.test(dottedName(callee)!)
  );
}

class Reader {
  /** Definitions that were only there to run others. */
  readonly drivers = new Set<t.Statement>();
  private readonly byUse = new Map<t.Node, Definition>();

  constructor(
    private readonly file: SourceFile,
    definitions: Definition[],
  ) {
    for (const definition of definitions)
      if (definition.uses.length === 1) this.byUse.set(definition.uses[0]!, definition);
  }

  /** A statement that runs no test is its own only step. */
  stepsOf(statement: t.Statement): Step[] {
    const steps = this.open(statement);
    return steps?.some(isTest) ? steps : [statement];
  }

  private all(node: t.Node): Step[] {
    return statementsOf(node).flatMap((statement) => this.stepsOf(statement));
  }

  private open(statement: t.Statement): Step[] | undefined {
    switch (statement.type) {
      case 'ExpressionStatement':
        return this.ofCall(withoutAwait(statement.expression));
      case 'BlockStatement':
        return this.all(statement);
      case 'IfStatement':
        return !statement.alternate && IS_MAIN.test(this.file.slice(statement.test))
          ? this.all(statement.consequent)
          : undefined;
      case 'TryStatement':
        if (statement.handler && !onlyReports(statement.handler.body)) return undefined;
        return [...this.all(statement.block), ...(statement.finalizer?.body ?? [])];
      case 'ForOfStatement': {
        const { left, right, body } = statement;
        return left.type === 'VariableDeclaration'
          ? this.ofLoop(right, left.declarations[0]!.id, body)
          : undefined;
      }
    }
    return undefined;
  }

  private ofCall(node: t.Node): Step[] | undefined {
    if (node.type !== 'CallExpression') return undefined;
    const { callee, arguments: given } = node;
    const method = isMember(callee) && keyName(callee);
    if (isMember(callee) && (method === 'catch' || method === 'then'))
      return given.every(onlyReports) ? this.ofCall(unwrap(callee.object)) : undefined;
    if (isMember(callee) && method === 'forEach' && given[0] && isFunction(given[0]))
      return this.ofLoop(callee.object, given[0].params[0], given[0].body);
    const inside = given.length ? undefined : this.ofDriver(callee);
    if (inside) return inside;
    // `test('adds', () => {…})` is a runner of the file's own.
    return namesTest(callee) && !(dottedName(callee) === 'test' && given.some(isFunction))
      ? [{ callee, call: node }]
      : undefined;
  }

  private ofDriver(callee: t.Node): Step[] | undefined {
    const definition = this.byUse.get(callee);
    const driver = definition?.value ?? callee;
    if (!isFunction(driver) || driver.params.length || driver.generator) return undefined;
    if (definition && (!definition.standsAlone || definition.isExported)) return undefined;
    if (definition && isTestName(definition.name) && !RUNS_ALL.test(definition.name))
      return undefined;
    const known = [...this.drivers];
    const steps = driver.body.type === 'BlockStatement' ? this.all(driver.body) : [];
    const isTestItself =
      definition &&
      isTestName(definition.name) &&
      !steps.every((step) =>
        isTest(step) ? !step.call?.arguments.length && isMovable(step) : isProgressLine(step),
      );
    if (isTestItself || !steps.some(isTest)) {
      for (const other of this.drivers) if (!known.includes(other)) this.drivers.delete(other);
      return undefined;
    }
    if (definition) this.drivers.add(definition.statement);
    return steps;
  }

  /** A loop that calls each function of a list, and at most prints. */
  private ofLoop(source: t.Node, item: t.Node | undefined, body: t.Node): Step[] | undefined {
    const binding = bindingOf(source);
    const list = binding?.references.length === 1 ? binding.constantValue : source;
    if (list?.type !== 'ArrayExpression' || item?.type !== 'Identifier') return undefined;
    const [only, ...others] = statementsOf(body).filter(
      (one) => one.type === 'ThrowStatement' || exits(one) || !onlyReports(one),
    );
    const call = only && withoutAwait(only.type === 'ExpressionStatement' ? only.expression : only);
    if (
      others.length ||
      !isCall(call) ||
      call.arguments.length ||
      dottedName(call.callee) !== item.name
    )
      return undefined;
    if (!list.elements.every((element) => element && namesTest(element))) return undefined;
    if (binding) {
      const home = this.file.program.body.find(
        (one) =>
          one.type === 'VariableDeclaration' &&
          one.declarations.every((its) => its === binding.declaration),
      );
      if (!home) return undefined;
      this.drivers.add(home);
    }
    return list.elements.map((callee) => ({ callee: callee! }));
  }
}

/** Whether a step means the same inside a function of its own at the top of the file. */
function isMovable(step: Step): boolean {
  const root = isTest(step) ? (step.call ?? step.callee) : step;
  const usesOuterLocal = (node: t.Node): boolean => {
    const scope = bindingOf(node)?.scope;
    return (
      !!scope && scope.type !== 'Program' && (scope.start! < root.start! || scope.end! > root.end!)
    );
  };
  const isBound = (node: t.Node): boolean =>
    node.type === 'ReturnStatement' ||
    node.type === 'ThisExpression' ||
    (node.type === 'VariableDeclaration' &&
      node.kind === 'var' &&
      node.declarations.some(({ id }) => bindingOf(id)?.references.some(isOutside) ?? true));
  const isOutside = (node: t.Node): boolean => node.start! < root.start! || node.end! > root.end!;
  if (root.type.endsWith('Declaration') || exits(root)) return false;
  return !ownNodes(root).some(isBound) && !someNode(root, usesOuterLocal);
}

function obstacleAt(step: Step): Obstacle {
  const node = isTest(step) ? (step.call ?? step.callee) : step;
  return exits(node)
    ? new Obstacle(
        node,
        'exit',
        'the file sets its own exit status',
        'make failed checks throw (see --harden), and remove this statement',
      )
    : new Obstacle(
        node,
        'statement',
        'it runs among the tests, and a runner would run it before them',
        'move it above the first call of a test, or into a test',
      );
}

export function readHandRun(file: SourceFile, definitions: Definition[]): HandRun | Obstacle {
  const reader = new Reader(file, definitions);
  const run: HandRun = { calls: [], after: [], spent: [], leading: [] };
  for (const statement of file.program.body) {
    if (isInert(statement)) continue;
    const steps = reader.stepsOf(statement);
    if (!run.calls.length && !steps.some(isTest)) {
      const mayBeHook = statement.type === 'ExpressionStatement' && isMovable(statement);
      if (!isProgressLine(statement)) run.leading = mayBeHook ? [...run.leading, statement] : [];
      continue;
    }
    run.spent.push(statement);
    for (const step of steps) {
      if (!isMovable(step)) return obstacleAt(step);
      if (isTest(step)) run.calls.push({ ...step, before: run.after.splice(0) });
      else if (!isProgressLine(step) && step.type !== 'EmptyStatement') run.after.push(step);
    }
  }
  run.spent.push(...reader.drivers);
  return run;
}
