import type * as t from '@babel/types';
import { Unreadable } from '../meaning/condition';
import { Kind, NULLISH, OBJECT, constantNumber } from '../operands/kinds';
import { bindingOf } from '../syntax/bindings';
import {
  isCall,
  isMember,
  keyName,
  loadedModule,
  unwrap,
  type Call,
  type Member,
} from '../syntax/nodes';
import { construct, iteration } from './built-ins';
import { apply, applyMethod, attemptInTry } from './calls';
import { executeExpectation } from './expectations';
import { isTerm, unknownConstruct, type Frame, type Held, type Machine } from './machine';
import { applyBinary, applyUnary, template } from './operators';
import { borrow, termOf } from './outside';
import { count, isLogger, log } from './reporting';
import {
  UNDEFINED,
  call,
  constant,
  construction,
  isConstant,
  logical,
  spreadOut,
  term,
  type Term,
} from './terms';
import { assign, isOutside, itemsOf, keyOf, readMember, readVariable } from './variables';

const NULL = constant(null);

const termAt = (machine: Machine, node: t.Node, frame: Frame): Term =>
  termOf(machine, machine.evaluate(node, frame));

const isNullish = (machine: Machine, held: Held): boolean =>
  machine.path.decide(applyBinary(machine.path, '==', termOf(machine, held), NULL));

function evaluateItems(machine: Machine, nodes: readonly (t.Node | null)[], frame: Frame): Held[] {
  return nodes.flatMap((node) => {
    if (!node) throw new Unreadable('a hole in an array');
    if (node.type !== 'SpreadElement') return [machine.evaluate(node, frame)];
    const list = machine.evaluate(node.argument, frame);
    if (list.type !== 'list') throw unknownConstruct(node);
    return itemsOf(list);
  });
}

function evaluateArray(machine: Machine, { elements }: t.ArrayExpression, frame: Frame): Held {
  const { path } = machine;
  const [only] = elements;
  if (elements.length !== 1 || only?.type !== 'SpreadElement')
    return { type: 'list', items: evaluateItems(machine, elements, frame), depth: path.depth };
  const source = machine.evaluate(only.argument, frame);
  if (source.type === 'list')
    return { type: 'list', items: [...itemsOf(source)], depth: path.depth };
  const iterable = termOf(machine, source);
  return path.perform(spreadOut(iterable), iteration(path, iterable));
}

function evaluateObject(machine: Machine, { properties }: t.ObjectExpression, frame: Frame): Held {
  const entries = new Map<string, Held>();
  for (const property of properties) {
    const name = property.type === 'ObjectProperty' ? keyName(property) : undefined;
    if (name === undefined || name === '__proto__') throw unknownConstruct(property);
    entries.set(name, machine.evaluate((property as t.ObjectProperty).value, frame));
  }
  return { type: 'fields', entries, depth: machine.path.depth };
}

/** Nothing once a `?.` has cut the chain short. */
function evaluateChain(
  machine: Machine,
  node: Member | Call,
  frame: Frame,
  isUsed: boolean,
): Held | undefined {
  const link = (inner: t.Node, isOptional: boolean | null | undefined): Held | undefined => {
    const goesOn = inner.type.startsWith('Optional') && node.type.startsWith('Optional');
    const value = goesOn
      ? evaluateChain(machine, inner as Member | Call, frame, true)
      : machine.evaluate(inner, frame);
    return value && isOptional && isNullish(machine, value) ? undefined : value;
  };
  if (isMember(node)) {
    const owner = link(node.object, node.optional);
    return owner && readMember(machine, owner, keyOf(machine, node, frame), node);
  }
  const callee = unwrap(node.callee);
  const args = (): Held[] => evaluateItems(machine, node.arguments, frame);
  if (!isMember(callee)) {
    const value = link(callee, node.optional);
    if (value?.type === 'outer' && isLogger(machine, value))
      return log(machine, value, node.arguments, frame);
    return value && apply(machine, value, args(), frame, isUsed);
  }
  if (node.optional) throw unknownConstruct(node);
  const owner = link(callee.object, callee.optional);
  if (!owner) return undefined;
  const key = keyOf(machine, callee, frame);
  const method = owner.type === 'outer' && readMember(machine, owner, key, callee);
  if (method && method.type === 'outer' && isLogger(machine, method))
    return log(machine, method, node.arguments, frame);
  return applyMethod(machine, owner, key, callee, args(), frame, isUsed);
}

function evaluateNew(machine: Machine, node: t.NewExpression, frame: Frame): Held {
  const { path } = machine;
  const callee = machine.evaluate(node.callee, frame);
  const args = evaluateItems(machine, node.arguments, frame).map((one) =>
    termOf(machine, one, true),
  );
  if (callee.type === 'built-in') return construct(path, callee, args);
  const type = callee.type === 'outer' ? borrow(callee) : undefined;
  const name = frame.file.slice(node.callee).slice(0, 40);
  return path.perform(
    type ? construction(type, args) : path.opaque(`\`new ${name}\``, OBJECT, args),
    'calls',
  );
}

/** Whether the right side of `&&`, `||` or `??` is evaluated. */
const goesRight = (machine: Machine, operator: string, left: Held): boolean =>
  operator === '??'
    ? isNullish(machine, left)
    : machine.path.decide(termOf(machine, left)) === (operator === '&&');

/** `tolerance || 1e-6` stays one value, or the whole comparison would be written once for each side. */
function withDefaultNumber(
  machine: Machine,
  { operator, right }: t.LogicalExpression,
  left: Held,
  frame: Frame,
): Term | undefined {
  if (operator === '&&' || left.type !== 'argument' || !constantNumber(right)) return undefined;
  const { facts } = machine.path;
  const isOpen = operator === '??' ? facts.kindsOf(left) & NULLISH : facts.truthOf(left) !== true;
  if (!isOpen || facts.is(left, NULLISH)) return undefined;
  const fallback = machine.evaluate(right, frame);
  return isTerm(fallback) && isConstant(fallback) ? logical(operator, left, fallback) : undefined;
}

/** `operator` is what comes before `=`. An increment has no right side. */
function evaluateAssignment(
  machine: Machine,
  target: t.Node,
  operator: string,
  right: t.Node | undefined,
  frame: Frame,
): [before: Held, after: Held] {
  if (isOutside(machine, target, frame)) {
    if (!/^[+-]?$/.test(operator)) throw unknownConstruct(target);
    const value = count(machine, frame.file.slice(target), right && termAt(machine, right, frame));
    return [value, value];
  }
  if (bindingOf(unwrap(target))?.isConstant) throw new Unreadable('an assignment to a constant');
  const before = operator ? machine.evaluate(target, frame) : UNDEFINED;
  const isLogical = /^(&&|\|\||\?\?)$/.test(operator);
  if (isLogical && !goesRight(machine, operator, before)) return [before, before];
  let after = right ? machine.evaluate(right, frame) : constant(1);
  if (!right && typeof (before as Term).value !== 'number')
    throw new Unreadable('a count that is not known');
  if (operator && !isLogical)
    after = applyBinary(machine.path, operator, termOf(machine, before), termOf(machine, after));
  assign(machine, target, after, frame);
  return [before, after];
}

/** Only `await callback()` or `await promise`, to see whether it rejects. */
function evaluateAwait(machine: Machine, { argument }: t.AwaitExpression, frame: Frame): Held {
  const inner = unwrap(argument);
  const isBareCall = isCall(inner) && inner.callee.type === 'Identifier' && !inner.arguments.length;
  const subject = machine.evaluate(isBareCall ? inner.callee : inner, frame);
  if (!machine.path.catching || subject.type !== 'argument') throw new Unreadable('`await`');
  return attemptInTry(machine, isBareCall ? call(subject, []) : subject, 'rejects');
}

export function evaluate(
  machine: Machine,
  expression: t.Node,
  frame: Frame,
  isUsed: boolean,
): Held {
  const node = unwrap(expression);
  const { file } = frame;
  const { path } = machine;
  switch (node.type) {
    case 'Identifier':
      return readVariable(machine, node, frame);
    case 'ThisExpression':
      return { type: 'outer', file, node, keys: [] };
    case 'StringLiteral':
    case 'BooleanLiteral':
      return constant(node.value);
    case 'NumericLiteral':
      return constant(node.value, String(node.extra?.raw ?? node.value));
    case 'BigIntLiteral':
      return constant(BigInt(node.value));
    case 'NullLiteral':
      return NULL;
    case 'RegExpLiteral':
      return term('literal', `/${node.flags}`, [], `/${node.pattern}/${node.flags}`, Kind.regExp);
    case 'TemplateLiteral':
      return template(
        path,
        node.quasis.map(({ value }) => value),
        node.expressions.map((one) => termAt(machine, one, frame)),
      );
    case 'ArrayExpression':
      return evaluateArray(machine, node, frame);
    case 'ObjectExpression':
      return evaluateObject(machine, node, frame);
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return { type: 'closure', file, node, frame };
    case 'MemberExpression':
    case 'OptionalMemberExpression':
    case 'CallExpression':
    case 'OptionalCallExpression':
      if (loadedModule(node) !== undefined && isUsed)
        return { type: 'outer', file, node, keys: ['require'] };
      if (!isUsed && executeExpectation(machine, node, frame)) return path.opaque("chai's result");
      return evaluateChain(machine, node, frame, isUsed) ?? UNDEFINED;
    case 'NewExpression':
      return evaluateNew(machine, node, frame);
    case 'UnaryExpression': {
      if (node.operator === 'delete' || node.operator === 'throw')
        throw new Unreadable(`\`${node.operator}\``);
      const operand = machine.evaluate(node.argument, frame, node.operator !== 'void');
      return applyUnary(path, node.operator, termOf(machine, operand));
    }
    case 'BinaryExpression': {
      const sides = [machine.evaluate(node.left, frame), machine.evaluate(node.right, frame)];
      const [left, right] = sides.map((side) => termOf(machine, side)) as [Term, Term];
      return applyBinary(path, node.operator, left, right);
    }
    case 'LogicalExpression': {
      const left = machine.evaluate(node.left, frame);
      const defaulted = isUsed && withDefaultNumber(machine, node, left, frame);
      if (defaulted) return defaulted;
      return goesRight(machine, node.operator, left)
        ? machine.evaluate(node.right, frame, isUsed)
        : left;
    }
    case 'ConditionalExpression':
      return machine.evaluate(
        path.decide(termAt(machine, node.test, frame)) ? node.consequent : node.alternate,
        frame,
        isUsed,
      );
    case 'SequenceExpression':
      return node.expressions
        .map((one, index, all) => machine.evaluate(one, frame, isUsed && index === all.length - 1))
        .at(-1)!;
    case 'AssignmentExpression':
      return evaluateAssignment(
        machine,
        node.left,
        node.operator.slice(0, -1),
        node.right,
        frame,
      )[1];
    case 'UpdateExpression':
      return evaluateAssignment(machine, node.argument, node.operator[0]!, undefined, frame)[
        Number(node.prefix)
      ]!;
    case 'AwaitExpression':
      return evaluateAwait(machine, node, frame);
    default:
      throw unknownConstruct(node);
  }
}
