// Functions whose arguments are in sight: one called on the spot, a UMD factory, an AMD callback.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { bindingOf } from '../syntax/bindings';
import { forEachChild } from '../syntax/children';
import {
  ancestor,
  dottedName,
  isCall,
  isFunction,
  isMember,
  keyName,
  parentOf,
  stringValue,
  withWrappers,
  type Call,
} from '../syntax/nodes';

export interface Invocation {
  call: Call;
  args: t.Node[];
  /** The first argument of `.call`. */
  receiver?: t.Node;
}

/** `f(…)` or `f.call(receiver, …)`, given `f`. */
export function invocationOf(callee: t.Node): Invocation | undefined {
  const node = withWrappers(callee);
  const user = parentOf(node);
  if (isCall(user) && user.callee === node) return { call: user, args: user.arguments };
  if (!isMember(user) || user.object !== node || keyName(user) !== 'call') return undefined;
  const call = parentOf(user);
  if (!isCall(call) || call.callee !== user) return undefined;
  return { call, args: call.arguments.slice(1), receiver: call.arguments[0] };
}

/** Nothing unless it is called on the spot, or handed to a function that is. */
export function invocationsOf(wrapper: t.Function): Invocation[] {
  const direct = invocationOf(wrapper);
  if (direct) return (wrapper as t.FunctionExpression).id && isReused(wrapper) ? [] : [direct];
  const call = parentOf(withWrappers(wrapper));
  if (!isCall(call)) return [];
  const callee = isMember(call.callee) ? call.callee.object : call.callee;
  const outer = isFunction(callee) ? invocationOf(callee) : undefined;
  const factory = outer && (callee as t.Function).params[outer.args.indexOf(withWrappers(wrapper))];
  const references = (factory && bindingOf(factory)?.references) ?? [];
  return references.flatMap((reference) => invocationOf(reference) ?? []);
}

const isReused = (wrapper: t.Function): boolean =>
  Boolean(bindingOf((wrapper as t.FunctionExpression).id!)?.references.length);

const AMD_LOADER = /^(define|require|requirejs)$/;

/** The module behind each parameter of the callback of AMD's `define` or `require`. */
export function amdDependencies(callback: t.Node): (string | undefined)[] | undefined {
  const call = parentOf(callback);
  if (!isCall(call) || !AMD_LOADER.test(dottedName(call.callee) ?? '')) return undefined;
  const list = call.arguments.find((argument) => argument.type === 'ArrayExpression');
  if (list) return list.elements.map((element) => stringValue(element));
  return dottedName(call.callee) === 'define' ? ['require', 'exports', 'module'] : undefined;
}

const results = attached<t.Function, t.Node[]>();

/** The expressions that a function may return. */
export const resultsOf = (definition: t.Function): t.Node[] =>
  cached(results, definition, () => {
    if (definition.body.type !== 'BlockStatement') return [definition.body];
    const found: t.Node[] = [];
    const visit = (node: t.Node): void => {
      if (node.type === 'ReturnStatement' && node.argument) found.push(node.argument);
      else if (/Statement$|^SwitchCase$|^CatchClause$/.test(node.type)) forEachChild(node, visit);
    };
    visit(definition.body);
    return found;
  });

const PASSES_THROUGH =
  /^(Program|(Expression|Block|Return)Statement|(Sequence|Assignment|Unary|Await)Expression|VariableDeclarat(ion|or)|ExportNamedDeclaration)$/;

/** Whether the node runs whenever its file does, or whenever the function around `beside` does. */
export function alwaysRuns(node: t.Node, beside?: t.Node): boolean {
  for (let up = parentOf(node); up; up = parentOf(up)) {
    if (!isFunction(up)) {
      if (PASSES_THROUGH.test(up.type)) continue;
      return false;
    }
    if (beside && up !== beside && up.start! <= beside.start! && beside.end! <= up.end!)
      return true;
    const call = amdDependencies(up) ? parentOf(up) : invocationOf(up)?.call;
    if (!call) return false;
    up = call;
  }
  return true;
}

/** Whether the node is in a function that waits to be called by name, unlike a callback. */
export const isInNamedFunction = (node: t.Node): boolean =>
  ancestor(
    node,
    (up) => isFunction(up) && !isCall(parentOf(withWrappers(up))) && !invocationOf(up),
  ) !== undefined;
