// Functions that do not run in their file's scope: a runner hoists them, or their text is sent away.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { bindingOf, lookup } from '../syntax/bindings';
import {
  ancestor,
  contains,
  dottedName,
  isCall,
  isFunction,
  isMember,
  isNamed,
  keyName,
  parentOf,
  rootOf,
  unwrap,
  withWrappers,
  type Call,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { importOf } from './loads';

const MOCKER = /^(?:jest|vi|vitest|rs|rstest)$/;
const HOISTED = /^(?:mock|hoisted)$/;
const SENDER =
  /^(?:evaluate(?:Handle|All|OnNewDocument|Async|InWorker)?|\$\$?eval|waitForFunction|addInitScript|execute(?:Async)?(?:Script)?|execute_script|executeJavaScript|ClientFunction|eval|spawn(?:Chrome)?|loadChromeScript|origin|exec|workerize|greenlet|runInPage|thenEvaluate|evaluate_now|Selector|executeInPage|String)$/;

export interface Boundary {
  /** Code in it sees only what it declares, and globals. */
  node: t.Node;
  /** What takes it away. */
  by: string;
}

const lastName = ({ callee }: Call): string =>
  (isMember(callee) ? keyName(callee) : dottedName(callee)) ?? '';

const MAX_ALIASES = 3;
const CALLER = /^(?:call|apply|bind)$/;

/** The places where a value ends up, past variables, parameters, branches and the literals that hold it. */
function destinationsOf(use: t.Node, steps = MAX_ALIASES): t.Node[] {
  const node = withWrappers(use);
  const user = parentOf(node)!;
  const through = (uses: readonly t.Node[] = []): t.Node[] =>
    steps ? uses.flatMap((one) => destinationsOf(one, steps - 1)) : [];
  if (node.type === 'FunctionDeclaration')
    return through(node.id ? lookup(node.id.name, user)?.references : []);
  if (node.type === 'ObjectMethod') return through(memberUses(node));
  switch (user.type) {
    case 'VariableDeclarator':
      return user.init === node ? through(bindingOf(user.id)?.references) : [];
    case 'ConditionalExpression':
    case 'LogicalExpression':
    case 'ArrayExpression':
      return destinationsOf(user, steps);
    case 'ObjectProperty':
      return through(memberUses(user));
    default:
      return [node, ...through(parameterUses(node))];
  }
}

/** Where a function of this file uses the callback that it is given, unless it calls it. */
function parameterUses(argument: t.Node): readonly t.Node[] {
  const call = parentOf(argument);
  const binding = isCall(call) ? bindingOf(call.callee) : undefined;
  const callee = binding?.constantValue ?? binding?.declaration;
  if (!callee || binding!.kind === 'parameter' || !isFunction(callee)) return [];
  const parameter = callee.params[(call as Call).arguments.indexOf(argument as t.Expression)];
  const uses = (parameter && bindingOf(parameter)?.references) ?? [];
  const isCalled = (use: t.Node): boolean => {
    const user = parentOf(use);
    return isCall(user) ? user.callee === use : isMember(user) && CALLER.test(keyName(user) ?? '');
  };
  return uses.some(isCalled) ? [] : uses;
}

/** `steps.first` for a property of `const steps = {…}`, and the object of `executeScript({ func })`. */
function memberUses(property: t.ObjectProperty | t.ObjectMethod): t.Node[] {
  const object = withWrappers(parentOf(property)!);
  const holder = parentOf(object)!;
  const key = keyName(property);
  if (holder.type !== 'VariableDeclarator') return /^func(tion)?$/.test(key ?? '') ? [object] : [];
  return (bindingOf(holder.id)?.references ?? [])
    .map((reference) => parentOf(reference)!)
    .filter((member) => isMember(member) && keyName(member) === key);
}

/** What sends a function's text away, given one place where it ends up. */
function senderAt(node: t.Node): string | undefined {
  const user = parentOf(node)!;
  if (user.type === 'NewExpression') return isNamed(user.callee, 'Blob') ? 'toString' : undefined;
  if (isCall(user)) {
    if (user.callee === node) return undefined;
    if (/\.toString\.call$/.test(dottedName(user.callee) ?? '')) return 'toString';
    return SENDER.test(lastName(user)) ? lastName(user) : undefined;
  }
  const isText =
    (user.type === 'TemplateLiteral' && parentOf(user)!.type !== 'TaggedTemplateExpression') ||
    (user.type === 'BinaryExpression' && user.operator === '+') ||
    (isMember(user) && keyName(user) === 'toString');
  return isText ? 'toString' : undefined;
}

/** `jest.mock`, also at the end of a chain and under the name that an import gave it. */
function hoisterAt(node: t.Node): string | undefined {
  const user = parentOf(node);
  if (!isCall(user) || !isMember(user.callee) || !HOISTED.test(lastName(user))) return undefined;
  let owner = unwrap(user.callee.object);
  while (isCall(owner) && isMember(owner.callee)) owner = unwrap(owner.callee.object);
  const binding = bindingOf(owner);
  const written = (isMember(owner) ? keyName(owner) : dottedName(owner)) ?? '';
  const name = (binding && importOf(binding)?.imported) ?? written;
  return [name, written].some((one) => MOCKER.test(one)) ? `${name}.${lastName(user)}` : undefined;
}

const hoisting = attached<SourceFile, boolean>();

const mayHoist = (file: SourceFile): boolean =>
  cached(hoisting, file, () => /\.\s*(?:mock|hoisted)\b/.test(file.text));

interface Takers {
  hoister?: string;
  sender?: string;
}

const takers = attached<t.Node, Takers>();

const takersOf = (node: t.Node): Takers =>
  cached(takers, node, () => {
    const places = destinationsOf(node);
    return {
      hoister: places.map(hoisterAt).find(Boolean),
      sender: places.map(senderAt).find(Boolean),
    };
  });

/** The innermost function around a call that runs away from the scope around it. */
export function boundaryOf(file: SourceFile, call: Call): Boundary | undefined {
  const helper = bindingOf(rootOf(call.callee));
  for (let node = ancestor(call, isFunction); node; node = ancestor(node, isFunction)) {
    // A function that reaches its helper through the scope around it does run there.
    const reachesOut = helper !== undefined && !contains(node, helper.id);
    if (reachesOut && !mayHoist(file)) break;
    const { hoister, sender } = takersOf(node);
    const by = hoister ?? (reachesOut ? undefined : sender);
    if (by) return { node, by };
  }
  return undefined;
}
