// Loops that run a list of tests, and the forms that such a list takes.
import type * as t from '@babel/types';
import { bindingOf, type Binding } from '../syntax/bindings';
import {
  contains,
  dottedName,
  isCall,
  isFunction,
  isMember,
  keyName,
  stringValue,
  unwrap,
} from '../syntax/nodes';
import { variablesIn } from './bookkeeping';
import { ownNodes } from './statements';

export interface Loop {
  list: t.Node;
  body: t.Node;
  /** `Object.keys(tests)` and the like. */
  isOverObject: boolean;
}

export interface Listed {
  /** A function, or the name of one. */
  callee: t.Node;
  /** A title that the user wrote, or the key that the test has in an object. */
  label?: t.Node;
  /** The statement or the entry that it is written in. */
  holder: t.Node;
}

function over(source: t.Node, body: t.Node): Loop {
  const isOverObject =
    source.type === 'CallExpression' &&
    /^Object\.(?:keys|values|entries)$/.test(dottedName(source.callee) ?? '');
  return { list: unwrap((isOverObject && source.arguments[0]) || source), body, isOverObject };
}

/** `for (let i = 0; i < list.length; i++)` */
function countingLoop({ init, test, update, body }: t.ForStatement): Loop | undefined {
  const [counter] = init?.type === 'VariableDeclaration' ? init.declarations : [];
  const binding = counter && bindingOf(counter.id);
  const counts =
    (counter?.init as t.NumericLiteral | undefined)?.value === 0 &&
    update?.type === 'UpdateExpression' &&
    update.operator === '++' &&
    binding?.writes.every((write) => write === update.argument);
  if (!counts || test?.type !== 'BinaryExpression' || test.operator !== '<') return undefined;
  const { left, right } = test;
  return bindingOf(left) === binding && isMember(right) && keyName(right) === 'length'
    ? over(right.object, body)
    : undefined;
}

export function loopOf(node: t.Node): Loop | undefined {
  if (node.type === 'ForOfStatement') return over(node.right, node.body);
  if (node.type === 'ForInStatement') return { ...over(node.right, node.body), isOverObject: true };
  if (node.type === 'ForStatement') return countingLoop(node);
  if (node.type !== 'CallExpression' || !isMember(node.callee)) return undefined;
  const [callback] = node.arguments;
  return keyName(node.callee) === 'forEach' && callback && isFunction(callback)
    ? over(node.callee.object, callback.body)
    : undefined;
}

const isRunnable = (node: t.Node): boolean => isFunction(node) || dottedName(node) !== undefined;
const isLabel = (node: t.Node): boolean =>
  node.type === 'TemplateLiteral' || stringValue(node) !== undefined;

/** A function and at most one title, in either order. */
export function listedIn(parts: (t.Node | null)[], holder: t.Node): Listed | undefined {
  const callee = parts.find((one) => one && isRunnable(one));
  const label = parts.find((one) => one && isLabel(one)) ?? undefined;
  return callee && parts.length === (label ? 2 : 1) ? { callee, label, holder } : undefined;
}

function ofElement(element: t.Node | null): Listed | undefined {
  if (element?.type === 'ArrayExpression') return listedIn(element.elements, element);
  if (element?.type !== 'ObjectExpression')
    return element ? listedIn([element], element) : undefined;
  const values = element.properties.map((one) => (one.type === 'ObjectProperty' ? one.value : one));
  return listedIn(values, element);
}

function ofProperty(property: t.ObjectExpression['properties'][number]): Listed | undefined {
  if (property.type === 'SpreadElement' || (property as t.ObjectMethod).kind?.endsWith('et'))
    return undefined;
  // Keys that are numbers come first, wherever they are written.
  if (!/\D/.test(keyName(property) ?? '')) return undefined;
  const callee = property.type === 'ObjectProperty' ? property.value : property;
  return isRunnable(callee) ? { callee, label: property.key, holder: property } : undefined;
}

/** Nothing unless every entry is a test. */
export function entriesOf(list: t.Node, isObject: boolean): Listed[] | undefined {
  let entries: (Listed | undefined)[] = [undefined];
  if (list.type === 'ArrayExpression') entries = list.elements.map(ofElement);
  if (list.type === 'ObjectExpression' && isObject) {
    const keys = new Set(list.properties.map((one) => keyName(one as t.ObjectProperty)));
    if (keys.size === list.properties.length) entries = list.properties.map(ofProperty);
  }
  return entries.every((one) => one !== undefined) ? entries : undefined;
}

/** `run`, `item.run`, `tests[name]`, or a constant that holds one of these. */
export function isItemOf(loop: t.Node, callee: t.Node, list: Binding | undefined): boolean {
  const isLocal = (node: t.Node): boolean => {
    const binding = bindingOf(node);
    if (!binding || !contains(loop, binding.id)) return false;
    const { init } = binding.declaration as t.VariableDeclarator;
    return !init || init.type === 'NumericLiteral' || isItemOf(loop, init, list);
  };
  const variables = variablesIn(callee);
  return (
    ownNodes(callee).every((node) => node.type === 'Identifier' || isMember(node)) &&
    variables.some(isLocal) &&
    variables.every((node) => isLocal(node) || (list && bindingOf(node) === list))
  );
}

export function onlyPushes(register: t.Node, list: Binding): boolean {
  if (!isFunction(register)) return false;
  const { body } = register;
  const [only, another] = body.type === 'BlockStatement' ? body.body : [body];
  const call = only?.type === 'ExpressionStatement' ? only.expression : only;
  if (another || !isCall(call) || dottedName(call.callee) !== `${list.name}.push`) return false;
  return call.arguments.every((one) =>
    ownNodes(one).every(({ type }) =>
      /^(?:Identifier|ObjectProperty|(?:Array|Object)Expression)$/.test(type),
    ),
  );
}
