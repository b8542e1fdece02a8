// Modules that are loaded in a way that we cannot follow. A helper taken from one is reported, not missed.
import type * as t from '@babel/types';
import { isGlobal } from '../syntax/bindings';
import {
  dottedName,
  isCall,
  isMember,
  isNamed,
  keyName,
  parentOf,
  stringValue,
  unwrap,
} from '../syntax/nodes';
import { amdDependencies } from './wrappers';

/** `require(path)`, `require('m')(options)` or `wrap(await import('m'))`. */
export function involvesLoad(expression: t.Node): boolean {
  const node = unwrap(expression);
  if (node.type === 'Import' || isNamed(node, 'require')) return true;
  if (node.type === 'AwaitExpression') return involvesLoad(node.argument);
  if (isMember(node))
    return /^(require|import)Actual$/.test(keyName(node) ?? '') || involvesLoad(node.object);
  if (node.type === 'ArrayExpression')
    return node.elements.some((item) => item && involvesLoad(item));
  if (node.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].some(involvesLoad);
  if (node.type === 'LogicalExpression') return [node.left, node.right].some(involvesLoad);
  return isCall(node) && [node.callee, ...node.arguments].some(involvesLoad);
}

/** The pieces of a path that starts at `__dirname`, after it. */
function fromOwnFolder(path: t.Node | undefined): string | undefined {
  if (isNamed(path, '__dirname')) return isGlobal(path!) ? '.' : undefined;
  const joined = (start: t.Node | undefined, rest: unknown[], glue: string): string | undefined => {
    const parts = [fromOwnFolder(start), ...rest];
    return parts.every((part) => typeof part === 'string') ? parts.join(glue) : undefined;
  };
  if (path?.type === 'BinaryExpression' && path.operator === '+')
    return joined(path.left, [stringValue(path.right)], '');
  if (path?.type === 'TemplateLiteral' && path.quasis.length === 2 && !path.quasis[0]!.value.raw)
    return joined(path.expressions[0], [path.quasis[1]!.value.cooked], '');
  if (!isCall(path) || !/^(path\.)?(join|resolve)$/.test(dottedName(path.callee) ?? ''))
    return undefined;
  const [start, ...rest] = path.arguments;
  const parts = rest.map((part) => stringValue(part));
  return parts.some((part) => part?.startsWith('/')) ? undefined : joined(start, parts, '/');
}

/** The specifier that `require(path.join(__dirname, 'h.js'))` or `require(__dirname + '/h')` comes to. */
export function requiredByPath(node: t.Node): string | undefined {
  const path = isCall(node) && isNamed(node.callee, 'require') && fromOwnFolder(node.arguments[0]);
  return path && path.startsWith('./') ? path : undefined;
}

/** The callback in `import('m').then(…)`, or one of AMD's. */
export function receivesModules(callback: t.Node): boolean {
  const call = parentOf(callback);
  if (!isCall(call) || call.callee === callback) return false;
  const { callee } = call;
  if (!isMember(callee)) return amdDependencies(callback) !== undefined;
  return (
    keyName(callee) === 'then' && isCall(callee.object) && callee.object.callee.type === 'Import'
  );
}
