// Opens the code that runs tests by hand, down to a list of steps: tests, and statements between them.
import type * as t from '@babel/types';
import { bindingOf, type Binding } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { isCall, isFunction, isMember, keyName, parentOf, unwrap } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { endsRun, type Bookkeeping } from './bookkeeping';
import { definitionsOf, type Definition } from './definitions';
import { runsEachCase } from './generators';
import { groupOf } from './groups';
import { ownNameOf } from './home';
import { entriesOf, isItemOf, listedIn, loopOf, onlyPushes, type Listed, type Loop } from './lists';
import { isTestName, PREPARES, RUNS_ALL } from './names';
import { isCheck, ownNodes } from './statements';
import {
  isContinuation,
  isOutside,
  isTest,
  looksLikeTest,
  namesTest,
  takesNothing,
  type Step,
} from './steps';
import { sweepOf, sweptCallIn } from './sweeps';

const IS_MAIN =
  /^(?:require\.main\s*===?\s*module|module\s*===?\s*require\.main|!\s*module\.parent|import\.meta\.main|(?=.*import\.meta\.url)(?=.*process\.argv\[1\])[^!|&]*)$/s;

const IS_NODE = /^(?:typeof (?:require|module|process) !==? ['"]undefined['"]\s*&&\s*)+/;

/** A condition on how the file was started may be false under a runner. */
const MENTIONS_MAIN = /\b(?:module|require|import\.meta|argv|window|document|\w*main\w*)\b/i;

const withoutAwait = (node: t.Node): t.Node =>
  node.type === 'AwaitExpression' ||
  (node.type === 'UnaryExpression' && /void|!/.test(node.operator))
    ? unwrap(node.argument)
    : unwrap(node);

/** In the body of a loop, or of a function that runs the test it is given. */
interface Turn {
  isTheTest(callee: t.Node): boolean;
}

export class Drivers {
  /** Statements that were only there to run tests, beside those that were opened. */
  readonly spent: t.Statement[] = [];
  private readonly byUse = new Map<t.Node, Definition>();
  private readonly opened = new Set<t.Node>();
  /** The list that a driver's parameter stands for. */
  private readonly given = new Map<Binding | undefined, t.Node>();
  private turn?: Turn;

  constructor(
    private readonly file: SourceFile,
    private readonly statements: t.Statement[],
    definitions: Definition[],
    private readonly books: Bookkeeping,
    /** Nothing else needs the file, so a function that it calls once and that checks is a test under any name. */
    private readonly isScript: boolean,
  ) {
    this.learn(definitions);
  }

  private learn(definitions: Definition[]): void {
    for (const definition of definitions)
      for (const use of definition.uses) this.byUse.set(use, definition);
  }

  /** A `runTests` that nothing calls stands for its own call. */
  stepsOfIdle(definition: Definition): Step[] {
    const { name, uses, id } = definition;
    if (uses.length || !RUNS_ALL.test(name)) return [];
    this.byUse.set(id, definition);
    const known = this.spent.length;
    const steps = this.ofDriver(id);
    if (steps?.some(isTest)) return steps;
    this.spent.length = known;
    return [];
  }

  /** A statement that runs no test is its own only step. */
  stepsOf(statement: t.Statement): Step[] {
    const known = this.spent.length;
    for (const read of [this.ofGroup, this.open, this.ofTable, this.ofSweep]) {
      const steps = read.call(this, statement);
      const [only, another] = steps?.filter(isTest) ?? [];
      if (only && !another && !this.turn) only.site ??= statement;
      if (steps?.some(isTest) || steps?.length === 0) return steps;
      this.spent.length = known;
    }
    return [statement];
  }

  private ofGroup(statement: t.Statement): Step[] | undefined {
    const isRunner = (call: t.CallExpression): boolean =>
      this.stepsOfRunner(call, { callee: call.arguments[1]!, holder: call })?.every(
        (step) => isTest(step) || this.books.isAllOf(step),
      ) ?? false;
    const group = this.turn ? undefined : groupOf(statement, isRunner);
    return group && [{ callee: group.tests[0]!.callee, group }];
  }

  private ofSweep(statement: t.Statement): Step[] | undefined {
    const sweep = this.turn ? undefined : sweepOf(statement, this.file, this.books);
    return sweep && [{ callee: sweep.call.callee, sweep }];
  }

  private ofTable(loop: t.Statement): Step[] | undefined {
    const body =
      loop.type === 'IfStatement'
        ? !loop.alternate && !MENTIONS_MAIN.test(this.file.slice(loop.test)) && loop.consequent
        : (loopOf((loop as t.ExpressionStatement).expression ?? loop) ?? (loop as t.ForStatement))
            .body;
    if (!body || !/^(?:For|Expression|If)/.test(loop.type)) return undefined;
    const call = ownNodes(body).find(
      (node): node is t.CallExpression =>
        isCall(node) && namesTest(node.callee) && isOutside({ callee: node.callee }, loop),
    );
    return call && !call.arguments.some(isFunction) ? [{ callee: call.callee, loop }] : undefined;
  }

  private all(body: t.Node): Step[] | undefined {
    if (body.type !== 'BlockStatement')
      return body.type.endsWith('Statement')
        ? this.stepsOf(body as t.Statement)
        : this.ofCall(body);
    return body.body.flatMap((statement) => this.stepsOf(statement));
  }

  /** What a function returns last is a test's promise, or its own count. */
  private ofFunction(inner: t.Function): Step[] | undefined {
    if (inner.generator || this.opened.has(inner)) return undefined;
    this.opened.add(inner);
    if (inner.body.type === 'BlockStatement') this.learn(definitionsOf(this.file, inner.body.body));
    const steps = this.all(inner.body)?.filter(
      (step) => isTest(step) || !this.spent.includes(step),
    );
    this.opened.delete(inner);
    const last = steps?.at(-1);
    if (!last || isTest(last) || last.type !== 'ReturnStatement') return steps;
    const rest =
      !last.argument || this.books.readsOwnOnly(last.argument) ? [] : this.ofCall(last.argument);
    return rest ? [...steps!.slice(0, -1), ...rest] : steps;
  }

  private open(statement: t.Statement): Step[] | undefined {
    const loop = loopOf(statement);
    if (loop) return this.ofCases(statement) ?? this.ofLoop(loop);
    switch (statement.type) {
      case 'ExpressionStatement': {
        const { expression } = statement;
        if (expression.type === 'ConditionalExpression')
          return this.ofCounted(expression, statement);
        if (expression.type !== 'SequenceExpression') return this.ofCall(expression, statement);
        const parts = expression.expressions.map((one) => this.ofCall(one));
        return parts.every((one) => one !== undefined) ? parts.flat() : undefined;
      }
      case 'BlockStatement':
        return statement.body.length ? this.all(statement) : undefined;
      case 'IfStatement':
        return !statement.alternate && this.asksIfMain(statement.test)
          ? this.all(statement.consequent)
          : this.ofCounted(statement, statement);
      case 'TryStatement':
        return this.ofTry(statement);
    }
    return undefined;
  }

  private asksIfMain(test: t.Node): boolean {
    const flag = bindingOf(test);
    const condition = this.file.slice(flag?.constantValue ?? test).replace(IS_NODE, '');
    if (!IS_MAIN.test(condition)) return false;
    if (flag?.references.length === 1) this.books.machinery.add(flag);
    return true;
  }

  /** `for (const [check, ...values] of test_evens()) check(...values);` */
  private ofCases(loop: t.Statement): Step[] | undefined {
    if (loop.type !== 'ForOfStatement' || loop.right.type !== 'CallExpression') return undefined;
    const { callee, arguments: given } = loop.right;
    const generator = this.byUse.get(callee)?.value;
    if (given.length || !generator || !isFunction(generator) || !generator.generator)
      return undefined;
    const parts = loop.body.type === 'BlockStatement' ? loop.body.body : [loop.body];
    const [only, more] = parts.filter((one) => !this.books.isAllOf(one));
    const call = only?.type === 'ExpressionStatement' && !more && withoutAwait(only.expression);
    const target = (loop.left as t.VariableDeclaration).declarations?.[0]?.id;
    return call && isCall(call) && target && runsEachCase(call, target, generator, this.file)
      ? [{ callee, yieldsCases: true }]
      : undefined;
  }

  /** `if (test('adds', …)) passed++; else failed++;` */
  private ofCounted(
    { test, consequent, alternate }: t.IfStatement | t.ConditionalExpression,
    holder: t.Statement,
  ): Step[] | undefined {
    const call = withoutAwait(test);
    const onlyCounts = [consequent, alternate].every((one) => !one || this.books.isAllOf(one));
    return onlyCounts && call.type === 'CallExpression'
      ? this.ofOwnRunner(call, holder)
      : undefined;
  }

  private ofTry({ block, handler, finalizer }: t.TryStatement): Step[] | undefined {
    if (handler && !this.books.reportsFailure(handler.body, this.file.text)) return undefined;
    const steps = this.all(block)!;
    const expectsError = steps.some((step) => !isTest(step) && step.type === 'ThrowStatement');
    return expectsError ? undefined : [...steps, ...(finalizer?.body ?? [])];
  }

  private ofCall(expression: t.Node, holder = expression): Step[] | undefined {
    const call = withoutAwait(expression);
    if (call.type !== 'CallExpression') return undefined;
    const callee = unwrap(call.callee);
    const loop = loopOf(call);
    if (loop) return this.ofLoop(loop);
    if (isMember(callee) && keyName(callee) === 'forEach')
      return this.ofEach(callee.object, call.arguments[0]);
    if (!call.arguments.length && this.turn?.isTheTest(callee)) return [{ callee }];
    if (isMember(callee) && /^(?:then|catch|finally)$/.test(keyName(callee) ?? ''))
      return this.ofChain(callee.object, keyName(callee) === 'catch', call.arguments);
    if (!call.arguments.length && this.onlyChecks(callee)) return [{ callee, call }];
    const inside = call.arguments.length
      ? (this.ofOwnRunner(call, holder) ?? this.ofListRunner(call))
      : this.ofDriver(callee);
    if (inside) return inside;
    if (isFunction(callee))
      return isTestName(ownNameOf(callee)) ? [{ callee, call, holder }] : undefined;
    return namesTest(callee) && !call.arguments.some((one) => isContinuation(one, callee))
      ? [{ callee, call }]
      : undefined;
  }

  private onlyChecks(callee: t.Node): boolean {
    const definition = this.byUse.get(callee);
    if (!this.isScript || this.turn || definition?.uses.length !== 1) return false;
    const { name, value } = definition;
    const runsTests = (node: t.Node): boolean =>
      isCall(node) &&
      (namesTest(node.callee) ||
        (this.byUse.has(node.callee) && node.arguments.some(isFunction) && !isCheck(node)));
    return (
      isFunction(value) &&
      !value.generator &&
      !PREPARES.test(name) &&
      ownNodes(value.body, (inner) => isCall(parentOf(inner))).some(isCheck) &&
      !someNode(value, runsTests)
    );
  }

  /** `run([test_a, test_b])`, or `run(loadTests())` */
  private ofListRunner({ callee, arguments: [list, more] }: t.CallExpression): Step[] | undefined {
    const driver = this.dispensable(callee)?.value;
    const value = bindingOf(list!)?.constantValue ?? list!;
    if (more || !driver || !isFunction(driver) || driver.params.length !== 1) return undefined;
    const parameter = bindingOf(driver.params[0]!);
    const isListed = entriesOf(value, true)?.some(looksLikeTest);
    if (!parameter || !(isListed || sweptCallIn(driver, this.file))) return undefined;
    if (this.byUse.get(callee)!.uses.length > 1 && !isListed) return undefined;
    this.given.set(parameter, list!);
    const steps = this.ofDriver(callee, 1);
    const [first] = steps?.filter(isTest) ?? [];
    if (first?.sweep) first.given = { parameter, value: list! };
    return steps;
  }

  private ofChain(start: t.Node, isCatch: boolean, handlers: t.Node[]): Step[] | undefined {
    const [next, onFailure] = isCatch ? [undefined, ...handlers] : handlers;
    if (onFailure && !this.books.reportsFailure(onFailure, this.file.text)) return undefined;
    // `library.ready.then(…)`: the tests wait for something that is no test.
    const then = next && (this.byUse.get(next)?.value ?? next);
    const takesNoResult = !!then && isFunction(then) && !then.params.length;
    const isGate = takesNoResult && !this.turn;
    const first = this.ofCall(start) ?? (isGate ? [start as t.Statement] : undefined);
    if (!first || !next || this.books.isAllOf(next)) return first;
    if (isFunction(next)) {
      const rest = this.ofFunction(next);
      return rest && [...first, ...rest];
    }
    if (!takesNoResult) return undefined;
    const rest = this.ofDriver(next) ?? (namesTest(next) ? [{ callee: next }] : undefined);
    return rest && [...first, ...rest];
  }

  /** A function of this file that may go when its calls have gone. */
  private dispensable(callee: t.Node): Definition | undefined {
    const definition = this.byUse.get(callee);
    const isLive = this.books.live.has(bindingOf(callee)!);
    return definition?.standsAlone && !definition.isExported && !isLive ? definition : undefined;
  }

  private spend({ id, statement, exportLists }: Definition): void {
    this.books.machinery.add(bindingOf(id)!);
    this.spent.push(statement, ...exportLists);
  }

  /** `main()`, or a `summary()` that only keeps the books. */
  private ofDriver(callee: t.Node, parameters = 0): Step[] | undefined {
    const definition = this.dispensable(callee);
    const driver = definition?.value ?? callee;
    if (!isFunction(driver) || driver.params.length > parameters) return undefined;
    const name = definition?.name ?? ownNameOf(driver);
    if (definition && isTestName(name) && !RUNS_ALL.test(name)) return undefined;
    const known = this.spent.length;
    const isSummary = !isTestName(name) && this.books.isOwnIn(driver) && this.books.isAllOf(driver);
    const steps = isSummary ? [] : this.ofFunction(driver);
    const onlyRuns = (step: Step): boolean =>
      isTest(step)
        ? !step.call?.arguments.length && isOutside(step, driver)
        : this.books.isAllOf(step);
    if (!isSummary && (!steps?.some(isTest) || (isTestName(name) && !steps.every(onlyRuns)))) {
      this.spent.length = known;
      return undefined;
    }
    if (definition) this.spend(definition);
    return steps;
  }

  /** The steps of a body that runs one test, for each of these tests. */
  private repeat(read: () => Step[] | undefined, turn: Turn, tests: Listed[]): Step[] | undefined {
    const outer = this.turn;
    this.turn = turn;
    const steps = read();
    this.turn = outer;
    const [only, another] = steps?.filter(isTest) ?? [];
    if (!only || another || !turn.isTheTest(only.callee) || !tests.every(takesNothing))
      return undefined;
    // A variable such as `testFn` also passes for a test's name, with any arguments and in any loop.
    if (only.call ?? only.loop) return undefined;
    if (steps!.some((step) => !isTest(step) && endsRun(step))) return undefined;
    return tests.flatMap((test) => steps!.map((step) => (step === only ? test : step)));
  }

  /** `test('adds', () => {…})` or `run(test_adds)`, where that function calls what it is given. */
  private ofOwnRunner(call: t.CallExpression, holder: t.Node): Step[] | undefined {
    const inTurn = call.arguments.findLast((one) => this.turn?.isTheTest(one));
    const test = inTurn ? { callee: inTurn, holder } : listedIn(call.arguments, holder);
    return test && this.stepsOfRunner(call, test);
  }

  private stepsOfRunner(call: t.CallExpression, test: Listed): Step[] | undefined {
    const definition = this.dispensable(call.callee);
    const runner = definition?.value;
    if (!runner || !isFunction(runner)) return undefined;
    const parameter = runner.params[call.arguments.indexOf(test.callee as t.Expression)];
    if (parameter?.type !== 'Identifier') return undefined;
    const isTheTest = (callee: t.Node): boolean => bindingOf(callee) === bindingOf(parameter);
    const steps = this.repeat(() => this.ofFunction(runner), { isTheTest }, [test]);
    if (steps) this.spend(definition);
    return steps;
  }

  /** `tests.forEach(run)` */
  private ofEach(list: t.Node, callback: t.Node | undefined): Step[] | undefined {
    const definition = callback && this.dispensable(callback);
    const runner = definition?.value;
    if (!runner || !isFunction(runner) || runner.generator || runner.params.length !== 1)
      return undefined;
    const steps = this.ofLoop(
      { list: unwrap(list), body: runner.body, isOverObject: false },
      runner,
    );
    if (steps) this.spend(definition);
    return steps;
  }

  /** @param around What declares the loop's variables. */
  private ofLoop({ list: named, body, isOverObject }: Loop, around?: t.Node): Step[] | undefined {
    const list = this.given.get(bindingOf(named)) ?? named;
    const binding = bindingOf(list);
    if (binding && (this.books.live.has(binding) || !binding.isConstant)) return undefined;
    const value = binding ? binding.constantValue : list;
    let tests = value && entriesOf(unwrap(value), isOverObject);
    if (tests?.length === 0 && binding) tests = this.registeredIn(binding);
    if (!tests?.length || !(tests.some(looksLikeTest) || /test|spec/i.test(binding?.name ?? '')))
      return undefined;
    const loop =
      around ?? (isFunction(parentOf(body)!) ? parentOf(parentOf(body)!)! : parentOf(body)!);
    const isTheTest = (callee: t.Node): boolean => isItemOf(loop, callee, bindingOf(named));
    const steps = this.repeat(() => this.all(body), { isTheTest }, tests);
    if (steps && binding) this.books.machinery.add(binding);
    return steps;
  }

  /** What `test(name, run)` has pushed to a list that starts empty. */
  private registeredIn(list: Binding): Listed[] | undefined {
    const register = [...this.byUse.values()].find(({ value }) => onlyPushes(value, list));
    if (!register || !this.dispensable(register.uses[0]!)) return undefined;
    const tests = register.uses.map((use) => {
      const call = parentOf(use)!;
      const statement = parentOf(call) as t.Statement;
      return isCall(call) && call.callee === use && this.statements.includes(statement)
        ? listedIn(call.arguments, statement)
        : undefined;
    });
    if (!tests.every((one) => one !== undefined)) return undefined;
    this.spend(register);
    this.spent.push(...tests.map(({ holder }) => holder as t.Statement));
    return tests;
  }
}
