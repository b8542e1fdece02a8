// Sorts the members of a test class into tests, fixtures, nested classes and the rest.
import type * as t from '@babel/types';
import { bindingOf } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { ancestor, isClass, isMember, keyName } from '../syntax/nodes';
import { hookFor, isTestClassName, isTestName, type HookName } from './names';
import { Obstacle } from './obstacle';

export interface Method {
  name: string;
  member: t.Node;
  value: t.Function;
  isStatic: boolean;
}

export interface TestClass {
  name: string;
  node: t.Class;
  /** With those that it inherits. */
  tests: Method[];
  fixtures: (Method & { hook: HookName })[];
  nested: (TestClass & { member: t.ClassProperty })[];
  /** Its own members that are none of these. */
  rest: t.Node[];
}

function functionOf(member: t.Node): t.Function | undefined {
  if (member.type === 'ClassMethod') return member.kind === 'method' ? member : undefined;
  const value = member.type === 'ClassProperty' ? member.value : undefined;
  return value?.type === 'ArrowFunctionExpression' ? value : undefined;
}

/** Nothing when a base is not a class of this file. */
function lineageOf(node: t.Class): t.Class[] | undefined {
  const lineage = [node];
  for (let base = node.superClass; base; base = lineage[0]!.superClass) {
    const binding = bindingOf(base);
    const found = binding?.constantValue ?? binding?.declaration;
    if (!found || !isClass(found) || lineage.includes(found)) return undefined;
    lineage.unshift(found);
  }
  return lineage;
}

/** Nothing for a class without tests. */
export function readTestClass(name: string, node: t.Class): TestClass | Obstacle | undefined {
  const lineage = lineageOf(node);
  const members = (lineage ?? [node]).flatMap(({ body }) => body.body);
  const methods = new Map<string, Method>();
  const nested: TestClass['nested'] = [];
  for (const member of members) {
    const key =
      member.type === 'ClassMethod' || member.type === 'ClassProperty'
        ? keyName(member)
        : undefined;
    if (!key) continue;
    const value = functionOf(member);
    const isStatic = (member as t.ClassMethod).static;
    if (value) methods.set(`${isStatic} ${key}`, { name: key, member, value, isStatic });
    if (
      member.type !== 'ClassProperty' ||
      !member.value ||
      !isClass(member.value) ||
      key.startsWith('_')
    )
      continue;
    const inner = readTestClass(key, member.value);
    if (inner instanceof Obstacle) return inner;
    if (inner) nested.push({ ...inner, member });
  }
  const all = [...methods.values()];
  const tests = all.filter(({ name, value }) => isTestName(name) && !value.params.length);
  if (!all.some((one) => isTestName(one.name)) && !nested.length) return undefined;
  const refuse = (detail: string, nextStep: string): Obstacle =>
    new Obstacle(node.id ?? node, name, detail, nextStep);
  if (!lineage)
    return refuse(
      'its base class is in another file, and may bring tests or fixtures',
      'copy what it inherits into the class',
    );
  const constructor = members.findLast(
    (one) => one.type === 'ClassMethod' && one.kind === 'constructor',
  );
  if (
    (constructor as t.ClassMethod | undefined)?.params.some(
      ({ type }) => type !== 'AssignmentPattern',
    )
  )
    return refuse('its constructor takes arguments', 'give them defaults');
  const fixtures = all.flatMap((method) => {
    const hook = hookFor(method.name, method.isStatic ? 'static' : 'instance');
    return hook ? { ...method, hook } : [];
  });
  const withArguments = fixtures.find(({ value }) => value.params.length);
  if (withArguments)
    return refuse(`${withArguments.name} takes arguments`, 'make it async, without a callback');
  const isCalled = ({ name: its }: Method): boolean =>
    someNode(
      ancestor(node, ({ type }) => type === 'Program')!,
      (one) => isMember(one) && keyName(one) === its,
    );
  const idle = all.find((one) => isTestName(one.name) && one.value.params.length && !isCalled(one));
  if (idle)
    return refuse(
      `${idle.name} takes arguments, and nothing here calls it`,
      'make it async, without parameters',
    );
  if (!tests.length && !nested.length) return undefined;
  const sorted = new Set([...tests, ...fixtures, ...nested].map(({ member }) => member));
  return {
    name,
    node,
    tests,
    fixtures,
    nested,
    rest: node.body.body.filter((one) => !sorted.has(one)),
  };
}

export const mayBeTestClass = (name: string, node: t.Class): boolean =>
  isTestClassName(name) && !(node as t.ClassDeclaration).abstract;
