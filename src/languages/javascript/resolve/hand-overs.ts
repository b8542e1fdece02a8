// An object that is handed to a function, which may replace its methods.
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import { mayBeSame, opaque, type Value } from '../meaning/values';
import {
  ancestor,
  contains,
  isCall,
  isMember,
  parentOf,
  unwrap,
  withWrappers,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Place } from './members';
import { Tracer } from './tracer';
import { invocationsOf } from './wrappers';
import { computedTargetsIn, isMocker, writesOf } from './writes';

const MAX_DEPTH = 4;

const handed = new WeakMap<SourceFile, Map<string, t.Node[]>>();

/** The mentions of a variable that are arguments of a call. */
const argumentsNamed = (file: SourceFile, variable: string): t.Node[] =>
  cached(
    cached(handed, file, () => new Map<string, t.Node[]>()),
    variable,
    () =>
      (file.names.get(variable) ?? []).map(withWrappers).filter((node) => {
        const call = parentOf(node);
        return isCall(call) && call.callee !== node;
      }),
  );

/** Whether the call that takes this argument may write that property of it. */
function replaces(tracer: Tracer, { file, node }: Place, name: string, depth: number): boolean {
  const call = parentOf(node) as t.CallExpression;
  const callee = tracer.aside(() => tracer.callee(file, call.callee));
  // `sinon.stub(object)` replaces every method.
  if (callee.kind !== 'function') return call.arguments.length === 1 && isMocker(call);
  // The parameter of a function that is called on the spot is followed like any other name.
  if (invocationsOf(callee.node).length) return false;
  const param = callee.node.params[(call.arguments as t.Node[]).indexOf(node)];
  const id = param?.type === 'AssignmentPattern' ? param.left : param;
  if (id?.type !== 'Identifier') return false;
  const marker: Value = { kind: 'global', path: ['\0'] };
  const inside = new Tracer(tracer.workspace, { givens: new Map([[id, marker]]) });
  const isParam = (one: t.Node): boolean =>
    contains(callee.node, one) && inside.owner(callee.file, one) === marker;
  return (
    writesOf(callee.file, name).some(({ target }) => isParam(target)) ||
    computedTargetsIn(callee.file).some(isParam) ||
    argumentsNamed(callee.file, id.name).some(
      (one) =>
        isParam(one) &&
        (depth >= MAX_DEPTH || replaces(tracer, { file: callee.file, node: one }, name, depth + 1)),
    )
  );
}

/** The variable that a property is read from, or that an object is first given to. */
function variableAt(node: t.Node): t.Node | undefined {
  if (isMember(node)) return unwrap(node.object);
  const declarator = ancestor(node, ({ type }) => type === 'VariableDeclarator');
  if (declarator?.type !== 'VariableDeclarator' || !declarator.init) return undefined;
  const init = unwrap(declarator.init);
  return init === node ? declarator.id : init;
}

/** `patch(helpers)`, in the file that reads the method or the one that makes the object. */
export function handOvers(
  tracer: Tracer,
  owner: Extract<Value, { file: SourceFile }>,
  name: string,
  at: Place,
): Value[] {
  const places = owner.kind === 'object' ? [at, owner] : [at];
  return places.flatMap(({ file, node: place }) => {
    const variable = variableAt(place);
    if (variable?.type !== 'Identifier') return [];
    const argument = argumentsNamed(file, variable.name).find(
      (node) =>
        mayBeSame(tracer.owner(file, node), owner) && replaces(tracer, { file, node }, name, 0),
    );
    return argument ? opaque(file, parentOf(argument)!) : [];
  });
}
