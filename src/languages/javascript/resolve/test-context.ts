// The `this` that mocha and Jasmine share between a suite's hooks and its tests.
import type * as t from '@babel/types';
import { oneOf, opaque, type Value } from '../meaning/values';
import { bindingOf } from '../syntax/bindings';
import {
  ancestor,
  contains,
  dottedName,
  isCall,
  isFunction,
  isMember,
  keyName,
  parentOf,
  unwrap,
  withWrappers,
  type Member,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { valueWritten } from './members';
import type { Tracer } from './tracer';
import { assignmentTo, writesOf, type Write } from './writes';

const SETUP = /^(before(Each|All)?|setup|suiteSetup)$/;
const TEST = /^([xf]?it|specify|test|after(Each|All)?|teardown|suiteTeardown)(\.(only|skip))?$/;

/** The hook or test whose `this` the expression is, perhaps as `self`. */
function callbackOf(expression: t.Node): { node: t.Function; isSetup: boolean } | undefined {
  const self = bindingOf(unwrap(expression))?.constantValue ?? expression;
  if (unwrap(self).type !== 'ThisExpression') return undefined;
  const node = ancestor(
    self,
    (up) => (isFunction(up) && up.type !== 'ArrowFunctionExpression') || up.type === 'ClassBody',
  );
  if (!node || !isFunction(node)) return undefined;
  const holder = parentOf(withWrappers(node))!;
  // Mocha's root hooks are the methods of an exported object.
  const entry = node.type === 'ObjectMethod' ? node : holder.type === 'ObjectProperty' && holder;
  const isRootHook = entry && /^before(Each|All)$/.test(keyName(entry) ?? '');
  const name = (isCall(holder) && dottedName(holder.callee)) || '';
  const isSetup = isRootHook || SETUP.test(name);
  return isSetup || TEST.test(name) ? { node, isSetup } : undefined;
}

export const isOnContext = (node: t.Node): boolean =>
  isMember(node) && callbackOf(node.object) !== undefined;

/** Whether a mention of a name is the `eq` of `this.eq = …` in a hook. */
export function isPutOnContext(mention: t.Node): boolean {
  const member = parentOf(mention)!;
  return isOnContext(member) && assignmentTo(member) !== undefined;
}

/** Whether it is a statement of the same callback, earlier, or of a hook of a suite around the read. */
function precedes({ site, target }: Write, read: Member): boolean {
  const { node, isSetup } = callbackOf(target)!;
  if (parentOf(parentOf(site)!) !== node.body) return false;
  if ((site as t.AssignmentExpression).operator !== '=' && !isCall(site)) return false;
  if (contains(node, read)) return site.end! <= read.start!;
  const statement = parentOf(parentOf(withWrappers(node))!)!;
  return (
    isSetup && statement.type === 'ExpressionStatement' && contains(parentOf(statement)!, read)
  );
}

/** Any hook or test of the file may have run before, so each of their assignments is possible. */
export function contextMember(tracer: Tracer, file: SourceFile, read: Member): Value | undefined {
  const name = isOnContext(read) ? keyName(read) : undefined;
  if (name === undefined) return undefined;
  const all = writesOf(file, name);
  const writes = all.filter(({ target }) => callbackOf(target));
  const values = writes.map((write) => tracer.further(() => valueWritten(tracer, file, write)));
  const given = writes.filter((_, index) => values[index]);
  if (!given.length) return undefined;
  tracer.names.push(name);
  // A function that is handed the context may assign to it under any name.
  const hasOthers = all.some((write) => write.key !== name && !writes.includes(write));
  const isSure = !hasOthers && given.some((write) => precedes(write, read));
  return oneOf([...values, isSure ? undefined : opaque(file, given[0]!.site)]);
}
