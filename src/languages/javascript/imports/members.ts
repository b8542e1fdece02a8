// Helpers that are methods of an object in the file, where every use of that object can be seen.
import type * as t from '@babel/types';
import { cached, groupBy } from '../../../model/collections';
import { Binding, isWriteTarget } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { isFunction, isMember, keyName, parentOf, type Member } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { isInStatementList } from './dead-code';

export interface Method {
  /** Stands for the method, as if it were a variable of its object. */
  binding: Binding;
  /** The `h` of each `h.method`. */
  uses: readonly t.Node[];
}

function keyRead(reference: t.Node): string | undefined {
  const member = parentOf(reference);
  const isRead = isMember(member) && member.object === reference && !isWriteTarget(member);
  return isRead ? keyName(member as Member) : undefined;
}

function methodsOf({ names }: SourceFile, owner: Binding): Map<string | undefined, Method> {
  const methods = new Map<string | undefined, Method>();
  const { init } = owner.declaration as Partial<t.VariableDeclarator>;
  if (init?.type !== 'ObjectExpression' || !owner.isConstant) return methods;
  const properties = groupBy(init.properties, (one) => ('key' in one ? keyName(one) : undefined));
  const uses = groupBy(owner.references, keyRead);
  const isClosed =
    isInStatementList(parentOf(owner.declaration)!) &&
    !properties.has(undefined) &&
    [...uses.keys()].every((key) => properties.has(key)) &&
    !someNode(init, ({ type }) => type === 'ThisExpression');
  // A value that comes from elsewhere may be a function that uses `this`.
  const isOwn = (one: t.Node): boolean =>
    one.type !== 'ObjectProperty' ||
    /(Function|Array|Object)Expression$|Literal$/.test(one.value.type);
  if (!isClosed || !init.properties.every(isOwn)) return methods;
  for (const [key, [property, twin]] of properties) {
    const { key: id, value } = property as t.ObjectProperty;
    const isMethod = (property as t.ObjectMethod).kind === 'method' || (value && isFunction(value));
    if (twin || !isMethod || id.type !== 'Identifier') continue;
    const binding = new Binding(id, 'other', property!, init, names);
    methods.set(key, { binding, uses: uses.get(key) ?? [] });
  }
  return methods;
}

export class Methods {
  private readonly byOwner = new Map<Binding, Map<string | undefined, Method>>();

  constructor(private readonly file: SourceFile) {}

  /** The method that a use of the object reads. */
  readAt(reference: t.Node, owner: Binding): Method | undefined {
    return cached(this.byOwner, owner, () => methodsOf(this.file, owner)).get(keyRead(reference));
  }
}
