// Functions that do not run in their file's scope: a runner hoists them, or their text is sent away.
import type * as t from '@babel/types';
import { bindingOf, lookup } from '../syntax/bindings';
import {
  ancestor,
  contains,
  dottedName,
  isCall,
  isFunction,
  isMember,
  keyName,
  parentOf,
  rootOf,
  withWrappers,
  type Call,
} from '../syntax/nodes';

const HOISTER = /^(?:jest|vi|vitest|rs)\.(?:mock|hoisted)$/;
const SENDER =
  /^(?:evaluate(?:Handle|All|OnNewDocument|Async|InWorker)?|\$\$?eval|waitForFunction|addInitScript|execute(?:Async)?(?:Script)?|execute_script|executeJavaScript|ClientFunction|eval|spawn(?:Chrome)?|loadChromeScript|origin|exec|workerize|greenlet|runInPage|String)$/;

export interface Boundary {
  /** Code in it sees only what it declares, and globals. */
  node: t.Node;
  /** What takes it away. */
  by: string;
}

const lastName = ({ callee }: Call): string =>
  (isMember(callee) ? keyName(callee) : dottedName(callee)) ?? '';

/** What sends a function's text away, given one place where it is used. */
function senderAt(use: t.Node): string | undefined {
  const node = withWrappers(use);
  const user = parentOf(node)!;
  if (isCall(user))
    return user.callee !== node && SENDER.test(lastName(user)) ? lastName(user) : undefined;
  const isText =
    (user.type === 'TemplateLiteral' && parentOf(user)!.type !== 'TaggedTemplateExpression') ||
    (user.type === 'BinaryExpression' && user.operator === '+') ||
    (isMember(user) && keyName(user) === 'toString');
  return isText ? 'toString' : undefined;
}

function usesOf(node: t.Function): t.Node[] {
  const holder = parentOf(node)!;
  if (node.type === 'FunctionDeclaration')
    return (node.id && lookup(node.id.name, holder)?.references) ?? [];
  return holder.type === 'VariableDeclarator' ? (bindingOf(holder.id)?.references ?? []) : [node];
}

function hoisterOf(node: t.Node): string | undefined {
  const user = parentOf(node);
  const name = isCall(user) ? dottedName(user.callee) : undefined;
  return name && HOISTER.test(name) ? name : undefined;
}

/** The innermost function around a call that runs away from the scope around it. */
export function boundaryOf(call: Call): Boundary | undefined {
  const helper = bindingOf(rootOf(call.callee));
  for (let node = ancestor(call, isFunction); node; node = ancestor(node, isFunction)) {
    // A function that reaches its helper through the scope around it does run there.
    const reachesOut = helper !== undefined && !contains(node, helper.id);
    const by =
      hoisterOf(node) ?? (reachesOut ? undefined : usesOf(node).map(senderAt).find(Boolean));
    if (by) return { node, by };
  }
  return undefined;
}
