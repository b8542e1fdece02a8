// What a helper's body may do without that counting as an effect.
import type * as t from '@babel/types';
import type { Value, ValueOf } from '../meaning/values';
import { globalName } from '../operands/kinds';
import { bindingOf } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import {
  contains,
  enclosingBody,
  isCall,
  isMember,
  keyName,
  rootOf,
  unwrap,
  type Call,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { UTIL_MODULE } from './tracer';

const PURE_GLOBAL = new RegExp(
  '^(Math\\.(?!random)\\w+|Number(\\.\\w+)?|String|Boolean|BigInt|isNaN|isFinite|parse(Int|Float)|RegExp|Set|Map|Date|' +
    'JSON\\.stringify|Array\\.(isArray|from)|Object\\.(is|keys|values|entries|hasOwn|getPrototypeOf)|' +
    'Object\\.prototype\\.(toString|hasOwnProperty)\\.call|\\w*Error)$',
);

const PURE_METHOD = new RegExp(
  '^(includes|indexOf|lastIndexOf|has|get|test|match|search|startsWith|endsWith|every|some|map|filter|find|at|' +
    'join|slice|split|concat|trim\\w*|pad\\w+|repeat|replace(All)?|to(String|Fixed|Precision|LowerCase|UpperCase|JSON|ISOString)|' +
    'valueOf|getTime|hasOwnProperty|keys|values|entries|equals)$',
);

export function isPureBuiltInCall(call: Call | t.NewExpression): boolean {
  const callee = unwrap(call.callee);
  const name = globalName(callee);
  if (name !== undefined) return PURE_GLOBAL.test(name);
  const borrowed = isMember(callee) && keyName(callee) === 'call' ? callee.object : undefined;
  if (isMember(borrowed) && /^(toString|hasOwnProperty)$/.test(keyName(borrowed) ?? ''))
    return true;
  return isCall(call) && isMember(callee) && PURE_METHOD.test(keyName(callee) ?? '');
}

export const isConsoleCall = (node: t.Node): boolean =>
  isCall(node) && /^(console\.\w+|Error\.captureStackTrace)$/.test(globalName(node.callee) ?? '');

/** The variable that a node assigns to, or to a property of. */
export function assignedBy(node: t.Node): t.Node | undefined {
  if (node.type === 'AssignmentExpression') return node.left;
  if (node.type === 'UpdateExpression') return node.argument;
  return node.type === 'UnaryExpression' && node.operator === 'delete' ? node.argument : undefined;
}

/** Whether the code changes anything that outlives a call of `owner`. */
export function writesOutside(code: t.Node, owner: t.Function): boolean {
  return someNode(code, (node) => {
    const target = assignedBy(node);
    if (!target) return false;
    const binding = bindingOf(rootOf(target));
    if (!binding || !contains(owner.body, binding.id))
      return !(binding?.declaration === owner && target.type === 'Identifier');
    // A property of a local is fine only when the local is a new object, not an alias.
    return (
      isMember(target) && !/^(New|Object|Array)Expression$/.test(binding.constantValue?.type ?? '')
    );
  });
}

export const utilFunction = (value: Value): string | undefined =>
  value.kind === 'external' && UTIL_MODULE.test(value.module) ? value.path.at(-1) : undefined;

export const isOwnReturn = (node: t.Node, owner: t.Node): boolean =>
  node.type === 'ReturnStatement' && enclosingBody(node) === owner;

const MAX_CALL_DEPTH = 4;

/** Code that at most computes locals, such as the message. */
export function isHarmless(
  code: t.Node,
  file: SourceFile,
  owner: t.Function,
  valueOf: ValueOf,
  depth = 0,
): boolean {
  if (writesOutside(code, owner)) return false;
  return !someNode(code, (node) => {
    if (node.type === 'ReturnStatement') return depth === 0 && isOwnReturn(node, owner);
    if (/^(ThrowStatement|TaggedTemplateExpression|AwaitExpression|TryStatement)$/.test(node.type))
      return true;
    if ((!isCall(node) && node.type !== 'NewExpression') || isPureBuiltInCall(node)) return false;
    const callee = valueOf(file, node.callee);
    if (callee.kind !== 'function')
      return !/^(inspect|format|isDeepStrictEqual)$/.test(utilFunction(callee) ?? '');
    if (callee.node === owner && depth > 0) return false;
    return (
      depth >= MAX_CALL_DEPTH ||
      !isHarmless(callee.node.body, callee.file, callee.node, valueOf, depth + 1)
    );
  });
}
