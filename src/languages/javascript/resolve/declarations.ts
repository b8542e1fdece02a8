// What a file's own declaration of a name says to other files.
import { basename } from 'node:path';
import type * as t from '@babel/types';
import { isReference, lookup } from '../syntax/bindings';
import { dottedName, isFunction, isMember, keyName, parentOf, unwrap } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { invocationOf, isInNamedFunction } from './wrappers';
import { assignmentTo } from './writes';

/** A script that runs its own function is a test, and no library for other scripts. */
export function isPrivate(file: SourceFile, name: string): boolean {
  const binding = lookup(name, file.program)!;
  const calls = binding.references.filter((reference) => invocationOf(reference));
  if (!calls.length) return false;
  const runs = (use: t.Node): boolean => !isInNamedFunction(use);
  return calls.some(runs) || /^test[\W_A-Z]|[._-](test|spec)\.\w+$/.test(basename(file.path));
}

/** `{ assert_equal: same }`, which may become a sandbox's globals. */
function isGivenAsProperty(mention: t.Node): boolean {
  const entry = parentOf(mention)!;
  if (entry.type !== 'ObjectProperty' || parentOf(entry)!.type !== 'ObjectExpression') return false;
  const source = entry.key === mention ? dottedName(entry.value)?.replace(/.*\./, '') : undefined;
  return source !== undefined && source !== keyName(entry);
}

export function definesFunction(mention: t.Node): boolean {
  const parent = parentOf(mention)!;
  if (isFunction(parent))
    return !(parent.params as t.Node[]).includes(mention) && parent.body !== mention;
  if (isMember(parent)) return parent.property === mention && assignmentTo(parent) !== undefined;
  if (isGivenAsProperty(mention)) return true;
  const value =
    parent.type === 'VariableDeclarator'
      ? parent.init
      : 'key' in parent && !isReference(mention)
        ? (parent as t.ObjectProperty).value
        : assignmentTo(mention)?.right;
  return Boolean(value && isFunction(unwrap(value)));
}
