// Functions that are replaced from outside the code that defines them. Which one a call gets is not known.
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { NODE_MODULE } from '../dialects/node';
import { alternativesOf, mayBeSame, opaque, type Value } from '../meaning/values';
import type { Definition } from '../reader';
import { someNode } from '../syntax/children';
import {
  contains,
  isCall,
  isMember,
  keyName,
  parentOf,
  unwrap,
  type Member,
} from '../syntax/nodes';
import { SourceFile } from '../syntax/source-file';
import { exportsObjectsIn } from './exports';
import { memberOf, valueWritten, type Place } from './members';
import type { GroupIndex } from './name-index';
import { Likeness, likenessOf } from './names';
import { Tracer } from './tracer';
import type { Workspace } from './workspace';
import { invocationsOf } from './wrappers';
import { writesOf } from './writes';

type Module = Extract<Value, { kind: 'module' }>;

const writtenTo = (tracer: Tracer, file: SourceFile, owner: Value, name: string): Value[] =>
  writesOf(file, name)
    .filter(({ target }) => mayBeSame(tracer.owner(file, target), owner))
    .flatMap((write) => tracer.aside(() => valueWritten(tracer, file, write)) ?? []);

/** `assert.equal = …`, on Node's own module. */
export const libraryPatches = (
  tracer: Tracer,
  file: SourceFile,
  owner: Extract<Value, { kind: 'external' }>,
  name: string,
): Value[] => (NODE_MODULE.test(owner.module) ? writtenTo(tracer, file, owner, name) : []);

/** What a function that is handed `exports` puts there. */
function mixedIn(tracer: Tracer, module: Module, name: string): Value[] {
  return exportsObjectsIn(module.file).flatMap((object) => {
    const call = parentOf(object);
    if (!isCall(call) || call.callee === object) return [];
    const mixin = tracer.aside(() => tracer.callee(module.file, call.callee));
    // A UMD factory's parameter is followed like any other name for `exports`.
    if (mixin.kind !== 'function' || invocationsOf(mixin.node).length) return [];
    const param = mixin.node.params[(call.arguments as unknown[]).indexOf(object)];
    const inside = param && new Tracer(tracer.workspace, { givens: new Map([[param, module]]) });
    const isWritten =
      inside &&
      writesOf(mixin.file, name).some(
        ({ target, site }) =>
          contains(mixin.node, site) && inside.owner(mixin.file, target) === module,
      );
    return isWritten ? opaque(module.file, call) : [];
  });
}

const patchers = new WeakMap<GroupIndex, Map<string, string[]>>();

/** The files whose text stubs or assigns to that property of something other than their own exports. */
function patchersOf(workspace: Workspace, name: string, from: string): string[] {
  const [index] = workspace.index.around(from);
  if (!index) return [];
  return cached(
    cached(patchers, index, () => new Map<string, string[]>()),
    name,
    () => {
      const key = name.replaceAll('$', '\\$');
      const patch = new RegExp(`(?<!exports|this|prototype)\\.${key}\\s*=[^=]|,\\s*['"]${key}['"]`);
      return (index.definers.get(name) ?? []).filter((path) => patch.test(workspace.textOf(path)));
    },
  );
}

/** What other files assign to a helper that a CommonJS module exports, or to a method of an object. */
export function outsidePatches(
  tracer: Tracer,
  owner: Module | Extract<Value, { kind: 'object' }>,
  name: string,
  reader: SourceFile,
): Value[] {
  const { workspace } = tracer;
  const isOpen =
    owner.kind === 'module' ? owner.file.usesCommonJs : owner.file.path !== reader.path;
  if (!isOpen || likenessOf(name) < Likeness.comparison) return [];
  const others = patchersOf(workspace, name, owner.file.path)
    .filter((path) => path !== owner.file.path && path !== reader.path)
    .map((path) => workspace.open(path))
    .filter((file) => file instanceof SourceFile);
  return [
    ...(owner.kind === 'module' ? mixedIn(tracer, owner, name) : []),
    ...others.flatMap((file) => writtenTo(tracer, file, owner, name)),
  ];
}

const methodCalls = attached<object, Member[]>();

const methodsCalledBy = ({ node }: Definition): Member[] =>
  cached(methodCalls, node, () => {
    const callees: Member[] = [];
    someNode(node.body, (inner) => {
      const callee = isCall(inner) ? unwrap(inner.callee) : undefined;
      if (isMember(callee) && keyName(callee)) callees.push(callee);
      return false;
    });
    return callees;
  });

/**
 * A definition is read once, with each `this.check` or `exports.check` as its own file has it. Gives
 * the one that is another function for this caller.
 */
export function replacedMethod(
  workspace: Workspace,
  definition: Definition,
  at: Place,
  resolveGlobals: (value: Value) => Value,
): string | undefined {
  const home = definition.file;
  const replaced = methodsCalledBy(definition).find((callee) => {
    const tracer = new Tracer(workspace);
    const read = tracer.trace(home, callee);
    if (read.kind !== 'function') return false;
    const isOnReceiver = unwrap(callee.object).type === 'ThisExpression' && isMember(at.node);
    if (!isOnReceiver && at.file.path === home.path) return false;
    const owner = isOnReceiver
      ? tracer.owner(at.file, (at.node as Member).object)
      : tracer.owner(home, callee.object);
    const member = memberOf(tracer, owner, keyName(callee)!, at);
    const seen = member && resolveGlobals(member);
    return !!seen && alternativesOf(seen).some((one) => !mayBeSame(one, read));
  });
  return replaced && home.slice(replaced);
}
