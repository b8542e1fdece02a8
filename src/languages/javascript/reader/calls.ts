// What a call inside a helper comes to, by what is called.
import type * as t from '@babel/types';
import { Unreadable } from '../meaning/condition';
import { ANY, Kind, NULLISH } from '../operands/kinds';
import { provided } from '../syntax/shape';
import { callBuiltIn } from './built-ins';
import type { Definition } from './definition';
import { checksThenFormats, invoke, isFormatter } from './functions';
import { callAssertion, callbackMethod } from './libraries';
import { Thrown, isTerm, type Frame, type Held, type Machine, type Outer } from './machine';
import { callOnList, callOnTerm, type Apply } from './methods';
import { borrow, termOf, utilFunction, valueOfOuter } from './outside';
import { callUnread, nameOfOuter } from './reporting';
import { UNDEFINED, call, isConstant, named, term, type Term } from './terms';
import { itemsOf, readMember } from './variables';

export const DEEP_EQUAL = provided('isDeepStrictEqual');

/** The error that a callback threw. Only one is ever in sight. */
export const CAUGHT = named('local', 'error');

/** Goes both ways on whether evaluating the term throws, or awaiting it. */
export function attemptInTry({ path }: Machine, risky: Term, how: 'throws' | 'rejects'): Term {
  const test = path.perform(
    term('throws', how, [risky], `${how}(${risky.text})`, Kind.boolean),
    'calls',
  );
  if (path.decide(test)) throw new Thrown(CAUGHT);
  return path.opaque("a callback's result");
}

function callTerm(machine: Machine, callee: Term, args: Held[], isUsed = true): Held {
  const { path } = machine;
  const [first] = args;
  if (callee.type === 'built-in') {
    if (callee.name === 'Error.captureStackTrace') return UNDEFINED;
    const copies = /^Array\.(from|prototype\.slice\.call)$/.test(callee.name);
    if (copies && first?.type === 'list' && (args.length === 1 || callee.name !== 'Array.from'))
      return (
        callOnList(machine, first, 'slice', args.slice(1), () => UNDEFINED) ??
        unreadable(callee.name)
      );
    if (args.some(({ type }) => type === 'closure')) return unreadable(callee.name);
    return callBuiltIn(
      path,
      callee,
      args.map((one) => termOf(machine, one)),
    );
  }
  // Called through a variable, a method has lost its object.
  if (callee.type === 'member' && callee.act) return unreadable(callee.name);
  const terms = args.map((one) => termOf(machine, one, true));
  if (callee.name === DEEP_EQUAL) return path.perform(call(callee, terms, Kind.boolean), 'looks');
  if ((path.catching || (path.trying && !isUsed)) && callee.type === 'argument')
    return attemptInTry(machine, call(callee, terms), 'throws');
  return path.perform(call(callee, terms), 'calls');
}

function unreadable(name: string): never {
  throw new Unreadable(`this use of \`${name}\``);
}

function inline(machine: Machine, definition: Definition, args: Held[]): Held {
  const isOutermost = !machine.inlining;
  if (isOutermost) machine.inlined.add((machine.inlining = definition.node));
  let isLost = false;
  try {
    return invoke(machine, { type: 'closure', ...definition }, args, true);
  } catch (error) {
    isLost = error instanceof Unreadable;
    throw error;
  } finally {
    if (isOutermost && !isLost) machine.inlining = undefined;
  }
}

function formatted(machine: Machine, name: string, args: Held[], node?: t.Node): Term {
  const why = `the result of \`${name}\``;
  if (node) machine.formatters.set(why, node);
  const terms = args.map((one) => termOf(machine, one));
  return machine.path.perform(machine.path.opaque(why, node ? ANY : Kind.string, terms), 'formats');
}

function callOuter(
  machine: Machine,
  callee: Outer,
  args: Held[],
  frame: Frame,
  isUsed: boolean,
): Held {
  const { approach, setting, path } = machine;
  const value = valueOfOuter(machine, callee);
  const meaning = setting.surroundings.meaningOf(callee.file, callee.node) ?? callbackMethod(value);
  if (meaning) return callAssertion(machine, meaning, args, frame);
  const name = nameOfOuter(callee);
  const util = utilFunction(value);
  if (util === 'isDeepStrictEqual') return callTerm(machine, named('provided', DEEP_EQUAL), args);
  if (util === 'inspect' || util === 'format' || name === 'Deno.inspect')
    return formatted(machine, name, args);
  if (value.kind === 'function') {
    const { file, node } = value;
    const isOurs = file === callee.file || !setting.surroundings.isUnderTest?.(file);
    if (!isUsed && isOurs) {
      const result = invoke(machine, { type: 'closure', file, node }, args, false);
      // What another module computes is not for us to write out.
      const isPlain =
        file === callee.file ||
        (isTerm(result) && (isConstant(result) || result.type === 'argument'));
      return isPlain ? result : path.opaque(`the result of \`${name}\``);
    }
    if (isUsed && !approach.unfolded.has(node) && isFormatter(machine, value))
      return formatted(machine, name, args, node);
    if (
      isUsed &&
      !approach.borrowsAll &&
      !approach.borrowed.has(node) &&
      file !== callee.file &&
      checksThenFormats(machine, value)
    ) {
      const text = inline(machine, value, args);
      return formatted(machine, name, [text]);
    }
    if (isUsed && file === callee.file && !approach.borrowsAll && !approach.borrowed.has(node))
      return inline(machine, value, args);
  }
  const isMissing = value.kind === 'global' && !callee.keys.length;
  const borrowed = isUsed && !isMissing ? borrow(callee) : undefined;
  if (borrowed) return callTerm(machine, borrowed, args);
  if (!isUsed) return callUnread(machine, callee, args);
  const terms = args.map((one) => termOf(machine, one, true));
  return path.perform(path.opaque(`a call of \`${name}\``, ANY, terms), 'calls');
}

export function apply(
  machine: Machine,
  callee: Held,
  args: Held[],
  frame: Frame,
  isUsed: boolean,
): Held {
  if (callee.type === 'outer') return callOuter(machine, callee, args, frame, isUsed);
  if (callee.type !== 'closure') return callTerm(machine, termOf(machine, callee), args, isUsed);
  return invoke(machine, callee, args, isUsed);
}

/** `f.call(this, a)` and `f.apply(null, list)` are plain calls. */
function forwarded(name: string, [self, ...rest]: Held[]): Held[] | undefined {
  const isPlain =
    !self ||
    (isTerm(self)
      ? isConstant(self) && self.kinds & NULLISH
      : self.type === 'outer' && !self.root && !self.keys.length);
  if (!isPlain) return undefined;
  if (name === 'call') return rest;
  return name === 'apply' && rest[0]?.type === 'list' ? [...itemsOf(rest[0])] : undefined;
}

/** `node` is the callee, which names `name` of the owner. */
export function applyMethod(
  machine: Machine,
  owner: Held,
  key: Term,
  node: t.Node,
  args: Held[],
  frame: Frame,
  isUsed: boolean,
): Held {
  const name = key.value;
  if (typeof name !== 'string') throw new Unreadable('a computed method');
  const applyHere: Apply = (callee, given, isWanted) =>
    apply(machine, callee, given, frame, isWanted);
  const needsThis =
    isTerm(owner) && args[0]?.type === 'outer' && machine.path.facts.shapeOf(owner)?.usesThis;
  const passed = needsThis ? undefined : forwarded(name, args);
  if (passed && (owner.type === 'closure' || owner.type === 'outer' || owner.type === 'argument'))
    return applyHere(owner, passed, isUsed);
  if (owner.type === 'list') {
    if (owner.argumentsOf) return unreadable('arguments');
    const result = callOnList(machine, owner, name, args, applyHere);
    if (result) return result;
    const isReading = /^(join|includes|indexOf)$/.test(name);
    return callOnTerm(machine, termOf(machine, owner, !isReading), name, args, applyHere);
  }
  if (isTerm(owner) && owner.type !== 'built-in')
    return callOnTerm(machine, owner, name, args, applyHere);
  if (owner.type === 'fields' || owner.type === 'closure') return unreadable(name);
  return applyHere(readMember(machine, owner, key, node), args, isUsed);
}
