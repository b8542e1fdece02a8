// A test of a helper expects that helper's error class or wording, which a raw assert lacks.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { NODE_MODULE } from '../dialects/node';
import { mayBeSame, type Value } from '../meaning/values';
import { Kind, kindsOf } from '../operands/kinds';
import type { HelperReading } from '../reader';
import type { Helper, Helpers } from '../resolve/helpers';
import { isFailName, isProvidedCall } from '../resolve/names';
import { someNode } from '../syntax/children';
import {
  ancestor,
  contains,
  dottedName,
  enclosingBody,
  isCall,
  isFunction,
  isMember,
  parentOf,
  rootOf,
  stringValue,
  withWrappers,
  type Call,
} from '../syntax/nodes';
import { watchersOf, type Watcher } from './watchers';

const MIN_SHARED_TEXT = 4;
const REPORTS =
  /^console\.|(^|\.)(log|print\w*|write\w*|warn|push|report\w*|fail\w*|done|reject)$/i;

/** Whether it only ends up in a message, with no decision made on the way. */
function isOnlyShown(use: t.Node): boolean {
  const end = ancestor(use, (up) =>
    isCall(up)
      ? REPORTS.test(dottedName(up.callee) ?? '')
      : up.type === 'BinaryExpression'
        ? up.operator !== '+'
        : /Statement$|Declaration$|^ConditionalExpression$/.test(up.type),
  );
  return isCall(end) || end?.type === 'ThrowStatement';
}

/** Whether a handler looks into the error, as opposed to showing it, passing it on or asking its class. */
function looksInto(use: t.Node): boolean {
  const user = parentOf(withWrappers(use))!;
  if (isOnlyShown(use)) return false;
  if (user.type === 'BinaryExpression')
    return user.operator !== 'instanceof' && ![user.left, user.right].some(isNothing);
  if (!isCall(user)) return isMember(user) || user.type === 'TemplateLiteral';
  return (
    user.arguments.length > 1 ||
    /^(String|expect)$|\.test$/.test(dottedName(user.callee) ?? '.test')
  );
}

const isNothing = (node: t.Node): boolean =>
  node.type === 'NullLiteral' || dottedName(node) === 'undefined';

const isWording = (argument: t.Node): boolean =>
  isFunction(argument) ||
  argument.type === 'NewExpression' ||
  [Kind.string, Kind.regExp, Kind.plainObject].includes(kindsOf(argument) as never);

function textsIn(nodes: readonly t.Node[]): string[] {
  const texts: string[] = [];
  const add = (node: t.Node): boolean => {
    if (node.type === 'TemplateElement') texts.push(node.value.cooked ?? '');
    else if (node.type === 'RegExpLiteral')
      texts.push(...node.pattern.split(/\\[dswb]|[\\^$.*+?()|]/));
    else texts.push(stringValue(node) ?? '');
    return false;
  };
  for (const node of nodes) someNode(node, add);
  return texts;
}

function overlap(some: string[], others: string[]): boolean {
  const telling = (texts: string[]): string[] =>
    texts.map((text) => text.trim()).filter(({ length }) => length >= MIN_SHARED_TEXT);
  const rest = telling(others);
  return telling(some).some((one) =>
    rest.some((other) => one.includes(other) || other.includes(one)),
  );
}

const mayThrow = (code: t.Node): boolean =>
  someNode(code, (node) => isCall(node) || isMember(node) || node.type === 'NewExpression');

const statementsOf = (body: t.Node): t.Node[] =>
  body.type === 'BlockStatement' ? body.body : [body];

/** Whether the error that the watcher waits for is this call's, rather than other code's. */
function isMeantToThrow({ steps, uses }: Watcher, call: Call): boolean {
  const isLast = steps.every((step) => contains(statementsOf(step.body).at(-1)!, step.call));
  if (!isLast || (steps.length > 1 && call.arguments.some(mayThrow))) return false;
  // In a `try`, a last assertion after other work most often says that the work should have thrown.
  return !uses || !steps.some(({ body }) => statementsOf(body).slice(0, -1).some(mayThrow));
}

/** The texts of other failures in the function, which a call in a `catch` may quote in its own. */
function quotedBy(call: Call): string[] {
  const handler = ancestor(call, (up) => up.type === 'CatchClause');
  const failures: t.Node[] = [];
  if (handler)
    someNode((parentOf(handler) as t.TryStatement).block, (node) => {
      const name = isCall(node) ? (dottedName(node.callee) ?? '') : '';
      if (isFailName(name) || /assert/i.test(name)) failures.push(node);
      return false;
    });
  return textsIn(failures);
}

const forgiving = attached<t.Function, t.Node[]>();

/** The tests by which a function tells errors to throw again from errors to drop without a report. */
const forgivingTests = (runner: t.Function): t.Node[] =>
  cached(forgiving, runner, () => {
    const tests: t.Node[] = [];
    const reports = (node: t.Node): boolean =>
      (isCall(node) && REPORTS.test(dottedName(node.callee) ?? '')) ||
      (node.type === 'Identifier' && /^(fail(ed|ures|s)|exitCode)$/i.test(node.name));
    someNode(runner.body, (handler) => {
      if (handler.type !== 'CatchClause' || someNode(handler, reports)) return false;
      someNode(handler, (node) => node.type === 'IfStatement' && !tests.push(node.test));
      return false;
    });
    return tests;
  });

export class OwnErrors {
  private readonly runners = new WeakMap<t.Node, Value>();

  constructor(private readonly helpers: Helpers) {}

  isInspected(call: Call, { reading }: Helper): boolean {
    const watchers = watchersOf(call);
    if (reading && this.isSortedByRunner(call, reading)) return true;
    if (!watchers.length) return false;
    const { classes = [], texts = [] } = reading?.failure() ?? {};
    const thrown = classes.map(({ file, node }) => this.helpers.answers.trace(file, node).value);
    const names = classes
      .map(({ node }) => dottedName(node) ?? '')
      .filter((name) => name !== 'Error');
    const ownTexts = [...texts, ...names, ...quotedBy(call)];
    const asksClass = (node: t.Node): boolean =>
      node.type === 'BinaryExpression' && node.operator === 'instanceof'
        ? this.isOwnClass(node.right, thrown)
        : isCall(node) && node.arguments.some((argument) => this.isOwnClass(argument, thrown));
    return watchers.some((watcher) => {
      const { parts, uses } = watcher;
      const isThrower = isMeantToThrow(watcher, call);
      const mustFit = isThrower && !uses && !call.arguments.some(mayThrow);
      if (parts.some((part) => this.isOwnClass(part, thrown, mustFit) || someNode(part, asksClass)))
        return true;
      const readsIt = uses ? uses.some(looksInto) : parts.some(isWording);
      return readsIt && (isThrower || overlap(textsIn(parts), ownTexts));
    });
  }

  /** `eventually(() => …)` or `expectFailure(() => …)` may forgive the helper's error and no other. */
  private isSortedByRunner(call: Call, reading: HelperReading): boolean {
    const callback = enclosingBody(call);
    const receiver = isFunction(callback) ? parentOf(withWrappers(callback)) : undefined;
    if (!isCall(receiver) || isProvidedCall(dottedName(rootOf(receiver.callee)) ?? 'it'))
      return false;
    const runner = cached(this.runners, receiver, () => this.helpers.valueOf(receiver.callee));
    const tests = runner.kind === 'function' ? forgivingTests(runner.node) : [];
    if (runner.kind !== 'function' || !tests.length) return false;
    const { answers } = this.helpers;
    const { classes, texts } = reading.failure();
    const own = classes.filter(({ node }) => dottedName(node) !== 'Error');
    const asksClass = (test: t.Node): boolean =>
      test.type === 'BinaryExpression' &&
      test.operator === 'instanceof' &&
      dottedName(test.right) !== 'Error' &&
      own.some(({ file, node }) =>
        this.isOrExtends(
          answers.trace(file, node).value,
          answers.trace(runner.file, test.right).value,
        ),
      );
    const names = own.map(({ node }) => dottedName(node) ?? '');
    return (
      tests.some((test) => someNode(test, asksClass)) ||
      overlap(textsIn(tests), [...texts, ...names])
    );
  }

  /** With `mustFit`, the call is what throws, so any class that Node's error lacks is the helper's. */
  private isOwnClass(node: t.Node, thrown: Value[], mustFit = false): boolean {
    const name = dottedName(node);
    if (!name || !/(^|\.)[A-Z][\w$]*$/.test(name) || name === 'Error') return false;
    const value = this.helpers.valueOf(node);
    if (value.kind === 'external' && NODE_MODULE.test(value.module)) return false;
    return mustFit || /Assert\w*$/.test(name) || thrown.some((own) => this.isOrExtends(own, value));
  }

  private isOrExtends(own: Value, expected: Value, depth = 0): boolean {
    if (mayBeSame(own, expected)) return true;
    if (own.kind !== 'class' || !own.node.superClass || depth > 8) return false;
    const base = this.helpers.answers.trace(own.file, own.node.superClass).value;
    return this.isOrExtends(base, expected, depth + 1);
  }
}
