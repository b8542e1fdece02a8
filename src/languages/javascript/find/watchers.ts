// The code that meets a call's error: a `catch`, or an assertion that expects a throw.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { bindingOf } from '../syntax/bindings';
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
  withWrappers,
} from '../syntax/nodes';
import { patternNames } from '../syntax/scopes';

const EXPECTS_FAILURE = /throw|raise|reject|fails|exception/i;
const MAX_CALLERS = 2;

export interface Watcher {
  /** The `try` block or the callback's body, then each function's on the way to the call. */
  steps: { body: t.Node; call: t.Node }[];
  /** The handler, or the arguments that describe the error. */
  parts: t.Node[];
  /** For a `catch`, each place that uses the error. */
  uses?: t.Node[];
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

/** A handler may keep the error in a variable, for the code after it to look at. */
function handlerOf(param: t.Node | null | undefined, body: t.Node): Omit<Watcher, 'steps'> {
  const usesOf = (name: t.Node): t.Node[] => bindingOf(name)?.references ?? [];
  const direct = patternNames(param).flatMap(usesOf);
  const later = direct.flatMap((use) => {
    const user = parentOf(use)!;
    return user.type === 'AssignmentExpression' && user.right === use ? usesOf(user.left) : [];
  });
  const statements = later.map((use) =>
    ancestor(use, (up) => /Statement$|Declaration$/.test(up.type))!,
  );
  return { parts: [body, ...statements], uses: [...direct, ...later] };
}

/** `promise.then(callback).catch(handler)`, or the same on the result of an async function. */
function handlerAfter(promise: t.Node): Omit<Watcher, 'steps'> | undefined {
  const link = parentOf(withWrappers(promise));
  const next = isMember(link) ? parentOf(link) : undefined;
  if (!isMember(link) || !isCall(next) || next.callee !== link) return undefined;
  const method = keyName(link) ?? '';
  if (!/^(then|catch|finally)$/.test(method)) return undefined;
  const handler = method === 'finally' ? undefined : next.arguments[method === 'catch' ? 0 : 1];
  if (!handler) return handlerAfter(next);
  return isFunction(handler) ? handlerOf(handler.params[0], handler.body) : undefined;
}

const ofCaller = attached<t.Node, Watcher[]>();

export function watchersOf(call: t.Node, depth = 0): Watcher[] {
  const body = enclosingBody(call);
  const guard = ancestor(
    call,
    (up) => up === body || (up.type === 'TryStatement' && !!up.handler && contains(up.block, call)),
  );
  if (guard?.type === 'TryStatement')
    return [
      {
        ...handlerOf(guard.handler!.param, guard.handler!.body),
        steps: [{ body: guard.block, call }],
      },
    ];
  if (!isFunction(body)) return [];
  const step = { body: body.body, call };
  return appearancesOf(body).flatMap((appearance) => {
    const parts = expectedErrors(appearance);
    if (parts) return { steps: [step], parts };
    const caller = parentOf(appearance);
    const handler = isCall(caller) && handlerAfter(caller);
    if (handler) return { ...handler, steps: [step] };
    const runsIt = isCall(caller) && (caller.callee === appearance || isMember(caller.callee));
    const outer =
      runsIt && depth < MAX_CALLERS
        ? cached(ofCaller, caller, () => watchersOf(caller, depth + 1))
        : [];
    return outer.map((watcher) => ({ ...watcher, steps: [...watcher.steps, step] }));
  });
}

/** Whether the call sits where a failure is expected. */
export const isExpectedToFail = (call: t.Node): boolean =>
  watchersOf(call).some(({ uses }) => !uses);
