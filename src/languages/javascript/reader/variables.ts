// Reading and assigning: variables, properties and patterns.
import type * as t from '@babel/types';
import { Unreadable } from '../meaning/condition';
import { ANY, Kind, NULLISH } from '../operands/kinds';
import { bindingOf, isWriteTarget, type Binding } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { enclosingBody, isFunction, keyName, parentOf, unwrap } from '../syntax/nodes';
import { builtInNamed, memberOfBuiltIn } from './built-ins';
import {
  isTerm,
  unknownConstruct,
  type Fields,
  type Frame,
  type Held,
  type List,
  type Machine,
} from './machine';
import { COUNT, applyBinary } from './operators';
import { fixedValue, termOf } from './outside';
import { isErrorClass } from './shapes';
import { UNDEFINED, constant, isConstant, member, named, type Term } from './terms';

/** The running call that a variable belongs to. */
export function frameOf({ scope }: Binding, frame: Frame | undefined): Frame | undefined {
  const owner = isFunction(scope) ? scope : enclosingBody(scope);
  while (frame && frame.node !== owner) frame = frame.parent;
  return frame;
}

export const emptyFrame = ({ file, depth }: Frame): Frame => ({
  file,
  values: new Map(),
  args: [],
  depth,
  isResultUsed: true,
});

function argumentsObject(frame: Frame | undefined): List {
  while (frame?.node?.type === 'ArrowFunctionExpression') frame = frame.parent;
  if (!frame?.node) throw new Unreadable('`arguments` of another function');
  return { type: 'list', items: frame.args, depth: -1, argumentsOf: frame };
}

function beforeAssignment(binding: Binding, home: Frame): Held {
  const { declaration, kind, redeclared } = binding;
  if (kind === 'function' && !redeclared)
    return { type: 'closure', file: home.file, node: declaration as t.Function, frame: home };
  if (kind === 'variable' && (parentOf(declaration) as t.VariableDeclaration).kind === 'var')
    return UNDEFINED;
  throw new Unreadable(`\`${binding.name}\` before it has a value`);
}

export function readVariable(machine: Machine, node: t.Identifier, frame: Frame): Held {
  const binding = bindingOf(node);
  const { file } = frame;
  if (!binding) {
    if (node.name === 'arguments') return argumentsObject(frame);
    const given = frame.given?.(node.name) ?? builtInNamed(node.name);
    return given ?? { type: 'outer', file, node, root: node, keys: [] };
  }
  const home = frameOf(binding, frame);
  if (home) return home.values.get(binding) ?? beforeAssignment(binding, home);
  const fixed = fixedValue(machine, file, binding);
  return fixed
    ? machine.evaluate(fixed, emptyFrame(frame))
    : { type: 'outer', file, node, root: node, keys: [] };
}

export function itemsOf(list: List, only?: number): Held[] {
  if (list.isLost) throw new Unreadable('a list that other code may have changed');
  // In sloppy code, `arguments` follows the parameters.
  const changed = list.argumentsOf?.changed;
  if (changed && (only === undefined || changed.has(only)))
    throw new Unreadable('`arguments` after an assignment');
  return list.items;
}

function memberOfContainer(owner: List | Fields, key: Term): Held | undefined {
  if (!isConstant(key) || owner.isLost) return undefined;
  const name = String(key.value);
  if (owner.type === 'fields') {
    if (name in Object.prototype && !owner.entries.has(name)) throw new Unreadable(`\`${name}\``);
    return owner.entries.get(name) ?? UNDEFINED;
  }
  if (name === 'length') return constant(owner.items.length);
  if (/^(0|-?[1-9]\d*)$/.test(name)) return itemsOf(owner, Number(name))[Number(name)] ?? UNDEFINED;
  if (owner.argumentsOf || owner.items.length) throw new Unreadable(`\`${name}\` of a list`);
  return memberOfBuiltIn(named('built-in', 'Array.prototype'), name);
}

function memberOfTerm({ path }: Machine, owner: Term, key: Term): Term {
  const { facts } = path;
  const { value: name } = key;
  if (owner.type === 'built-in' && typeof name === 'string') return memberOfBuiltIn(owner, name);
  if (name === 'length' && typeof owner.value === 'string') return constant(owner.value.length);
  if (name === 'length' && facts.is(owner, Kind.string | Kind.array))
    return path.perform(member(owner, key, COUNT), 'looks');
  if (owner.type === 'new' && isErrorClass(owner.name)) {
    const message = owner.parts[1] ?? constant('');
    if (name === 'message' && facts.is(message, Kind.string)) return message;
    if (name === 'name') return constant(owner.name);
    if (name === 'constructor') return owner.parts[0]!;
  }
  const isThere = !(facts.kindsOf(owner) & NULLISH);
  if (owner.type === 'opaque' && isThere) return path.opaque(owner.name, ANY, [owner, key]);
  const isItem = facts.is(owner, Kind.string | Kind.array) && facts.is(key, COUNT);
  return path.perform(member(owner, key), isItem ? 'looks' : 'reads');
}

/** `node` is the expression that names the result, when there is one. */
export function readMember(machine: Machine, owner: Held, key: Term, node?: t.Node): Held {
  if (owner.type === 'outer' && typeof key.value === 'string' && node)
    return { ...owner, node, keys: [...owner.keys, key.value] };
  if (
    owner.type === 'fields' &&
    !owner.entries.size &&
    /^(toString|hasOwnProperty)$/.test(String(key.value))
  )
    return memberOfBuiltIn(named('built-in', 'Object.prototype'), String(key.value));
  const found = (owner.type === 'list' || owner.type === 'fields') && memberOfContainer(owner, key);
  return found || memberOfTerm(machine, termOf(machine, owner), key);
}

export function keyOf(
  machine: Machine,
  node: t.MemberExpression | t.OptionalMemberExpression | t.ObjectProperty,
  frame: Frame,
): Term {
  const key = 'key' in node ? node.key : node.property;
  if (!node.computed && key.type === 'Identifier') return constant(key.name);
  return termOf(machine, machine.evaluate(key, frame));
}

/** The list or object, if it may be changed and given these. It never comes to hold itself. */
export function changeable<Owner extends List | Fields>(
  machine: Machine,
  owner: Owner,
  added: readonly Held[] = [],
): Owner {
  if (added.some(({ type }) => type === 'list' || type === 'fields'))
    throw new Unreadable('an object that is put into another');
  if (owner.isLost) throw new Unreadable('an object that other code may have changed');
  if (owner.depth !== machine.path.depth)
    throw new Unreadable('an object that is filled in a loop');
  return owner;
}

function setVariable(machine: Machine, binding: Binding, home: Frame, value: Held): void {
  if (home.depth < machine.path.depth && !machine.loose.has(binding))
    throw new Unreadable(`a callback that changes \`${binding.name}\``);
  if (binding.kind === 'parameter' && home.values.has(binding))
    (home.changed ??= new Set()).add(home.node!.params.indexOf(binding.id));
  home.values.set(binding, value);
}

function setMember(machine: Machine, owner: Held, key: Term, value: Held): void {
  if (owner.type === 'fields' && isConstant(key) && key.value !== '__proto__')
    changeable(machine, owner, [value]).entries.set(String(key.value), value);
  else if (
    owner.type === 'list' &&
    Number.isInteger(key.value) &&
    (key.value as number) >= 0 &&
    (key.value as number) <= owner.items.length
  )
    changeable(machine, owner, [value]).items[key.value as number] = value;
  else throw new Unreadable('an assignment to a property');
}

function unpackList(machine: Machine, pattern: t.ArrayPattern, value: Held, frame: Frame): void {
  const isPair = isTerm(value) && machine.path.facts.is(value, Kind.array);
  if (value.type !== 'list' && !isPair) throw new Unreadable('unpacking what may not be an array');
  pattern.elements.forEach((element, index) => {
    if (element?.type !== 'RestElement') {
      if (element) assign(machine, element, readMember(machine, value, constant(index)), frame);
      return;
    }
    if (value.type !== 'list') throw unknownConstruct(element);
    const items = itemsOf(value).slice(index);
    assign(machine, element.argument, { type: 'list', items, depth: machine.path.depth }, frame);
  });
}

/** Whether assigning to it changes something that outlives the call. */
export function isOutside(machine: Machine, target: t.Node, frame: Frame): boolean {
  let root = unwrap(target);
  const isWhole = root.type === 'Identifier';
  while (root.type === 'MemberExpression') root = unwrap(root.object);
  if (root.type === 'ThisExpression') return true;
  if (root.type !== 'Identifier' || root.name === 'arguments') return false;
  const binding = bindingOf(root);
  if (!binding || !frameOf(binding, frame)) return true;
  return !isWhole && readVariable(machine, root, frame).type === 'outer';
}

export function assign(machine: Machine, pattern: t.Node, value: Held, frame: Frame): void {
  const target = unwrap(pattern);
  switch (target.type) {
    case 'Identifier': {
      const binding = bindingOf(target);
      const home = binding && frameOf(binding, frame);
      if (!home) throw new Unreadable(`an assignment to \`${target.name}\``);
      return setVariable(machine, binding, home, value);
    }
    case 'MemberExpression':
      return setMember(
        machine,
        machine.evaluate(target.object, frame),
        keyOf(machine, target, frame),
        value,
      );
    case 'AssignmentPattern': {
      const { path } = machine;
      const isMissing = path.decide(applyBinary(path, '===', termOf(machine, value), UNDEFINED));
      return assign(
        machine,
        target.left,
        isMissing ? machine.evaluate(target.right, frame) : value,
        frame,
      );
    }
    case 'ArrayPattern':
      return unpackList(machine, target, value, frame);
    case 'ObjectPattern':
      if (!target.properties.length) throw unknownConstruct(target);
      for (const property of target.properties) {
        const name = property.type === 'ObjectProperty' ? keyName(property) : undefined;
        if (name === undefined) throw unknownConstruct(property);
        const inner = (property as t.ObjectProperty).value;
        assign(machine, inner, readMember(machine, value, constant(name), inner), frame);
      }
      return;
    default:
      throw unknownConstruct(target);
  }
}

/** The variables of running calls that the code assigns or declares. */
export function assignedIn(code: t.Node, frame: Frame): Binding[] {
  const bindings = new Set<Binding>();
  someNode(code, (node) => {
    const binding = bindingOf(node);
    if (!binding || binding.kind === 'function' || !frameOf(binding, frame)) return false;
    const isDeclared = binding.id === node || (parentOf(node) as t.VariableDeclarator).id === node;
    if (isDeclared || isWriteTarget(node)) bindings.add(binding);
    return false;
  });
  return [...bindings];
}

export function forget({ path }: Machine, binding: Binding, frame: Frame): void {
  frameOf(binding, frame)!.values.set(
    binding,
    path.opaque(`\`${binding.name}\`, which may have changed`),
  );
}
