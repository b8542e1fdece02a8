// Writes a test class as a `describe` block, with a fresh instance for each test.
import type * as t from '@babel/types';
import { isMember, keyName, parentOf, rangeOf } from '../syntax/nodes';
import { asCollectedCases, asRunningCases } from './generators';
import { classTitleOf, titleOf, type HookName } from './names';
import { ownNodes, usesThis } from './statements';
import type { Method, TestClass } from './test-classes';
import type { Code, Writer } from './writer';

const HOOK_ORDER: HookName[] = ['before', 'after', 'beforeEach', 'afterEach'];

const hooksOf = ({ fixtures }: TestClass): TestClass['fixtures'] =>
  HOOK_ORDER.flatMap((name) => fixtures.filter(({ hook }) => hook === name));

function instanceName(name: string, writer: Writer, isNested: boolean): string {
  const own = `self${name.replace(/^Test|[^\w$]/g, '')}`;
  return writer.variable(isNested ? own : 'self', isNested);
}

/** Whether the tests and fixtures can leave the class and still reach all that they use. */
export function canDissolve(testClass: TestClass, writer: Writer): boolean {
  const { node, tests, fixtures, nested, rest } = testClass;
  const { file } = writer;
  const isSealed = (inner: t.Node): boolean =>
    inner.type === 'PrivateName' ||
    inner.type === 'Decorator' ||
    inner.type === 'TSThisType' ||
    /^(?:private|protected)$/.test((inner as t.ClassMethod).accessibility ?? '');
  const isCalled = ({ name }: { name: string }): boolean =>
    (file.names.get(name) ?? []).some(
      (mention) => isMember(parentOf(mention)) && !writer.isSpent(mention),
    );
  // A class inside a method has a `this` of its own in its fields.
  const holdsClass = ({ value }: Method): boolean =>
    ownNodes(value, () => true).some(
      ({ type }) => type === 'ClassProperty' || type === 'StaticBlock',
    );
  const canLeave = (method: Method): boolean =>
    writer.isPlain(method.value, method.member) && !isCalled(method) && !holdsClass(method);
  if (
    node.superClass ||
    node.typeParameters ||
    node.implements?.length ||
    ownNodes(node, () => true).some(isSealed)
  )
    return false;
  if (file.commentsIn(node.start!, node.body.start!).length) return false;
  return (
    [...tests, ...fixtures].every(canLeave) &&
    tests.every(
      ({ value, member }) =>
        !value.generator || asCollectedCases(value, member, '', writer.scratch(), 'self'),
    ) &&
    nested.every(
      (inner) =>
        !isCalled(inner) &&
        !inner.rest.length &&
        !inner.node.id &&
        !hasStaticThis(inner) &&
        canDissolve(inner, writer),
    ) &&
    rest.every((member) => !('key' in member) || keyName(member as t.ClassMethod) !== undefined)
  );
}

const hasStaticThis = ({ tests, fixtures }: TestClass): boolean =>
  [...tests, ...fixtures].some(({ isStatic, value }) => isStatic && usesThis(value));

const needsInstance = ({ tests, fixtures, nested }: TestClass): boolean =>
  [...tests, ...fixtures].some(({ isStatic, value }) => !isStatic && usesThis(value)) ||
  nested.some(needsInstance);

/** The comments in the class body that belong to no member. */
function looseComments({ node }: TestClass, writer: Writer): Code[] {
  return writer.file
    .commentsIn(node.body.start!, node.body.end!)
    .filter((comment) => !writer.carried.has(comment))
    .map((comment) => writer.copy(node, rangeOf(comment)));
}

/** `fresh` makes the instance, at the start of the setup. */
function movedMembers(testClass: TestClass, self: string, writer: Writer, fresh?: Code): Code[] {
  const { name, tests, nested } = testClass;
  const body = ({ value, member, isStatic }: Method): Code =>
    writer.bodyOf(value, member, isStatic ? name : self);
  const hooks = hooksOf(testClass);
  const setup = hooks.find(({ hook }) => hook === 'beforeEach');
  const opensSetup =
    fresh && setup && /^\{[\r\n]\s*[\w$]/.test(writer.file.slice(setup.value.body));
  const opened =
    (code: Code): Code =>
    (indent) =>
      code(indent).replace(
        '{',
        () => `{${writer.style.newline}${indent}${writer.style.indent}${fresh!('')}`,
      );
  const written = hooks.map((one) =>
    writer.withComments(
      one.member,
      writer.call(
        writer.api(one.hook),
        undefined,
        opensSetup && one === setup ? opened(body(one)) : body(one),
      ),
    ),
  );
  if (fresh && !opensSetup) written.unshift(beforeEach(fresh, writer));
  const ofTests = tests.map((method) => {
    const { value, member } = method;
    const title = writer.titleFor(member, titleOf(method.name));
    const code = value.generator
      ? asCollectedCases(value, member, title, writer, method.isStatic ? name : self)!
      : writer.call(writer.api('it'), title, body(method));
    return { code, title, member, isBlock: value.generator };
  });
  const inner = (one: TestClass['nested'][number]): Code => {
    const parts = movedMembers(one, self, writer);
    return writer.describe(writer.titleFor(one.member, classTitleOf(one.name)), [
      ...looseComments(one, writer),
      ...parts,
    ]);
  };
  return [
    ...written,
    ...writer.keepingOrder(ofTests).map(({ member, code }) => writer.withComments(member, code)),
    ...nested.map((one) => writer.withComments(one.member, inner(one))),
  ];
}

const beforeEach = (code: Code, writer: Writer): Code =>
  writer.call(writer.api('beforeEach'), undefined, writer.arrow(writer.block([code])));

const declaration = (self: string, type: string, writer: Writer): Code =>
  writer.line(`let ${self}${writer.file.isTypeScript ? `: ${type}` : ''}`);

/** The tests move out, and what is left of the class goes inside the block. */
export function dissolve(testClass: TestClass, title: string, writer: Writer): Code {
  const { name, rest } = testClass;
  const { file } = writer;
  const self = instanceName(name, writer, false);
  const members = rest.map((member) => writer.withComments(member, writer.copy(member)));
  const isNeeded = members.length > 0 || hasStaticThis(testClass);
  const body = members.length ? writer.block(members, true) : () => '{}';
  const hasInstance =
    needsInstance(testClass) ||
    rest.some(
      (one) => (one as t.ClassMethod).kind === 'constructor' || (one as t.ClassProperty).value,
    );
  const fresh = writer.line(`${self} = ${isNeeded ? `new ${name}()` : '{}'}`);
  const moved = movedMembers(testClass, self, writer, hasInstance ? fresh : undefined);
  // A class body is strict, even in a file that is not.
  const isSloppy =
    file.program.sourceType === 'script' &&
    !file.isTypeScript &&
    !/\.mjs$/i.test(file.path) &&
    !file.program.directives.some(({ value }) => value.value === 'use strict');
  return writer.describe(title, [
    ...(isSloppy ? [writer.line(writer.text('use strict'))] : []),
    ...looseComments(testClass, writer),
    ...(isNeeded ? [(indent: string) => `class ${name} ${body(indent)}`] : []),
    ...(hasInstance
      ? [declaration(self, isNeeded ? name : 'Record<string, unknown>', writer)]
      : []),
    ...moved,
  ]);
}

/** The class stays as it is, and the block calls its methods. A nested one starts from its outer instance. */
export function callInto(
  testClass: TestClass,
  path: string,
  title: string,
  writer: Writer,
  outer?: string,
): Code {
  const self = instanceName(testClass.name, writer, outer !== undefined);
  const access = (owner: string, name: string): string =>
    /^[A-Za-z_$][\w$]*$/.test(name) ? `${owner}.${name}` : `${owner}[${writer.text(name)}]`;
  const callOf = ({ name, isStatic }: Method): string =>
    `${access(isStatic ? path : self, name)}()`;
  const run = (method: Method): Code => writer.arrow(() => callOf(method));
  const hasHooks =
    outer !== undefined || testClass.fixtures.some(({ hook }) => hook.endsWith('Each'));
  const made = outer ? `Object.assign(new ${path}(), ${outer})` : `new ${path}()`;
  return writer.describe(title, [
    declaration(self, outer ? `InstanceType<typeof ${path}>` : path, writer),
    beforeEach(writer.line(`${self} = ${made}`), writer),
    ...hooksOf(testClass).map((one) => writer.call(writer.api(one.hook), undefined, run(one))),
    ...testClass.tests.map((one) => {
      const { generator, async } = one.value;
      const its = writer.titleFor(one.member, titleOf(one.name));
      return generator
        ? asRunningCases(callOf(one), async ?? false, its, writer, { hasHooks })
        : writer.call(writer.api('it'), its, run(one));
    }),
    ...testClass.nested.map((one) =>
      callInto(
        one,
        access(one.member.static ? path : self, one.name),
        writer.titleFor(one.member, classTitleOf(one.name)),
        writer,
        self,
      ),
    ),
  ]);
}
