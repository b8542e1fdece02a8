// A test of a helper expects that helper's error class or wording, which a raw assert lacks.
import type * as t from '@babel/types';
import { NODE_MODULE } from '../dialects/node';
import { mayBeSame, type Value } from '../meaning/values';
import { Kind, kindsOf } from '../operands/kinds';
import type { Helper, Helpers } from '../resolve/helpers';
import { bindingOf } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import {
  ancestor,
  contains,
  dottedName,
  enclosingBody,
  isCall,
  isFunction,
  isMember,
  keyName,
  parentOf,
  stringValue,
  withWrappers,
  type Call,
} from '../syntax/nodes';

const EXPECTS_FAILURE = /throw|raise|reject|fails|exception/i;
const MIN_SHARED_TEXT = 4;

/** Code that meets the error of a call. */
interface Watcher {
  /** What it guards: a `try` block or a callback's body. */
  guarded: t.Node;
  /** The handler, or the arguments that describe the error. */
  parts: t.Node[];
  /** The name that a `catch` gives the error. */
  param?: t.Node | null;
}

/** The arguments that describe the error, in `assertThrows(f, …)` or `expect(f).toThrow(…)`. */
function expectedErrors(callback: t.Node): t.Node[] | undefined {
  const receiver = parentOf(withWrappers(callback));
  if (!isCall(receiver) || receiver.callee === callback) return undefined;
  const name = dottedName(receiver.callee) ?? '';
  if (EXPECTS_FAILURE.test(name)) return receiver.arguments.filter((one) => one !== callback);
  if (name !== 'expect') return undefined;
  const parts: t.Node[] = [];
  let expectsFailure = false;
  for (let link = parentOf(receiver); isMember(link) || isCall(link); link = parentOf(link)) {
    if (isCall(link)) parts.push(...link.arguments);
    else expectsFailure ||= EXPECTS_FAILURE.test(keyName(link) ?? '');
  }
  return expectsFailure ? parts : undefined;
}

/** The function itself, and each use of the name that it is given. */
function appearancesOf(callback: t.Node): t.Node[] {
  const holder = callback.type === 'FunctionDeclaration' ? callback : parentOf(callback);
  const id = holder && 'id' in holder ? holder.id : undefined;
  return [callback, ...((id && bindingOf(id)?.references) ?? [])];
}

function watchersOf(call: t.Node, depth = 0): Watcher[] {
  const body = enclosingBody(call);
  const guard = ancestor(
    call,
    (up) => up === body || (up.type === 'TryStatement' && !!up.handler && contains(up.block, call)),
  );
  if (guard?.type === 'TryStatement')
    return [{ guarded: guard.block, parts: [guard.handler!.body], param: guard.handler!.param }];
  if (!isFunction(body)) return [];
  return appearancesOf(body).flatMap((appearance) => {
    const parts = expectedErrors(appearance);
    if (parts) return { guarded: body.body, parts };
    const caller = parentOf(appearance);
    const runsIt = isCall(caller) && (caller.callee === appearance || isMember(caller.callee));
    // Further out, other code may be what is expected to throw.
    return runsIt && depth < 2
      ? watchersOf(caller, depth + 1).map((watcher) => ({
          ...watcher,
          guarded: isLastIn(watcher.guarded, caller) ? body.body : watcher.guarded,
        }))
      : [];
  });
}

function isLastIn(guarded: t.Node, call: t.Node): boolean {
  const last = guarded.type === 'BlockStatement' ? guarded.body.at(-1) : guarded;
  return last !== undefined && contains(last, call) && enclosingBody(call) === enclosingBody(last);
}

/** Whether the call sits where a failure is expected. */
export const isExpectedToFail = (call: Call): boolean =>
  watchersOf(call).some(
    ({ param, parts }) => param === undefined && parts[0]?.type !== 'BlockStatement',
  );

const isLogged = (node: t.Node): boolean =>
  ancestor(
    node,
    (up) =>
      up.type === 'ThrowStatement' ||
      (isCall(up) && /^console\.|^print$/.test(dottedName(up.callee) ?? '') && !isTested(node, up)),
  ) !== undefined;

const isTested = (node: t.Node, limit: t.Node): boolean =>
  contains(
    limit,
    ancestor(
      node,
      (up) =>
        /^(Conditional|Binary)Expression$/.test(up.type) &&
        (up as t.BinaryExpression).operator !== '+',
    ) ?? enclosingBody(limit),
  );

/** Whether a handler looks into the error, as opposed to logging it, passing it on or asking its class. */
function readsError({ param }: Watcher): boolean {
  if (!param) return false;
  if (param.type !== 'Identifier') return true;
  return bindingOf(param)!.references.some((reference) => {
    const user = parentOf(withWrappers(reference))!;
    if (isLogged(reference) || (user as t.BinaryExpression).operator === 'instanceof') return false;
    if (isCall(user))
      return (
        user.arguments.length > 1 ||
        /^(String|expect)$|\.test$/.test(dottedName(user.callee) ?? '.test')
      );
    return isMember(user) || /^(BinaryExpression|TemplateLiteral)$/.test(user.type);
  });
}

function textOf(node: t.Node): string | undefined {
  if (node.type === 'TemplateElement') return node.value.cooked ?? undefined;
  return node.type === 'RegExpLiteral' ? node.pattern.replace(/[\\^$]/g, '') : stringValue(node);
}

export class OwnErrors {
  constructor(private readonly helpers: Helpers) {}

  isInspected(call: Call, helper: Helper): boolean {
    const watchers = watchersOf(call);
    if (!watchers.length) return false;
    const failure = helper.reading?.failure();
    const thrown = (failure?.classes ?? []).map(
      ({ file, node }) => this.helpers.answers.trace(file, node).value,
    );
    const sharesText = (node: t.Node): boolean => {
      const text = textOf(node)?.trim() ?? '';
      return (failure?.texts ?? [])
        .map((own) => own.trim())
        .some(
          (own) =>
            Math.min(own.length, text.length) >= MIN_SHARED_TEXT &&
            (own.includes(text) || text.includes(own)),
        );
    };
    return watchers.some((watcher) => {
      const { guarded, parts, param } = watcher;
      const isCatch = param !== undefined;
      // A call that cannot pass marks a place that the test should never reach.
      const isMeantToThrow =
        isLastIn(guarded, call) && !(isCatch && this.marksNoThrow(guarded, call, helper));
      const isOwnClass = (node: t.Node): boolean =>
        this.isOwnClass(node, thrown, isMeantToThrow && !isCatch && !call.arguments.some(mayThrow));
      const asksClass = (node: t.Node): boolean =>
        node.type === 'BinaryExpression' && node.operator === 'instanceof'
          ? isOwnClass(node.right)
          : isCall(node) &&
            node.arguments.some((argument) => this.isOwnClass(argument, thrown, false));
      if (parts.some((part) => isOwnClass(part) || someNode(part, asksClass))) return true;
      const readsIt = isCatch ? readsError(watcher) : parts.some(isWording);
      return readsIt && (isMeantToThrow || parts.some((part) => someNode(part, sharesText)));
    });
  }

  private marksNoThrow(guarded: t.Node, call: Call, { name, reading }: Helper): boolean {
    const isConstant = call.arguments.every(({ type }) =>
      /^(Boolean|String|Template)Literal$/.test(type),
    );
    const hasOthers = guarded.type === 'BlockStatement' && guarded.body.length > 1;
    return (
      hasOthers && (isConstant || reading?.sort === 'always-fails' || /fail|unreach/i.test(name))
    );
  }

  /** With `mustFit`, the call is what throws, so any class that Node's error lacks is the helper's. */
  private isOwnClass(node: t.Node, thrown: Value[], mustFit: boolean): boolean {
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

const isWording = (argument: t.Node): boolean =>
  isFunction(argument) ||
  argument.type === 'NewExpression' ||
  [Kind.string, Kind.regExp, Kind.plainObject].includes(kindsOf(argument) as never);

const mayThrow = (argument: t.Node): boolean =>
  someNode(argument, (node) => isCall(node) || isMember(node) || node.type === 'NewExpression');
