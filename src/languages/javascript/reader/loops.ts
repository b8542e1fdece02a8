// A loop over a list that the helper made is unrolled. Any other must be a search: each round goes on
// and changes nothing, or ends the loop in one and the same way.
import type * as t from '@babel/types';
import { Unreadable } from '../meaning/condition';
import { ANY, Kind } from '../operands/kinds';
import { bindingOf, isWriteTarget, type Binding } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { isNamed, parentOf } from '../syntax/nodes';
import { callBuiltIn, iteration } from './built-ins';
import {
  NORMAL,
  Thrown,
  isTerm,
  type Completion,
  type Frame,
  type Held,
  type Machine,
} from './machine';
import { COUNT } from './operators';
import { termOf } from './outside';
import { actOfAll, forEvery, innerCondition } from './quantifiers';
import { call, isCallOf, isConstant, named, record, spreadOut, type Term } from './terms';
import { assign, assignedIn, forget, frameOf, itemsOf } from './variables';

const MAX_ROUNDS = 12;

/** How a round ends the loop, and the flags that it sets on the way. */
interface Exit {
  completion: Completion;
  flags: Map<Binding, Term>;
}

const endsLoop = ({ type }: Completion): boolean => type === 'break' || type === 'return';
const afterLoop = (completion: Completion): Completion =>
  completion.type === 'return' ? completion : NORMAL;

function keyOfExit(outcome: Exit | Thrown): string | undefined {
  if (outcome instanceof Thrown) return outcome.isExit ? 'exit' : 'throw';
  const { completion, flags } = outcome;
  if (!endsLoop(completion) && !flags.size) return undefined;
  const value = completion.type === 'return' ? completion.value : undefined;
  if (value && !(isTerm(value) && isConstant(value)))
    throw new Unreadable('a loop that returns a value');
  const settings = [...flags].map(([{ name }, { text }]) => `${name}=${text}`);
  return `${completion.type.replace('continue', 'normal')} ${value?.text} ${settings.join()}`;
}

/** A variable that the loop only ever sets to a literal. */
const isFlag = (binding: Binding, loop: t.Node): boolean =>
  binding.id.start! < loop.start! &&
  !someNode(loop, (node) => {
    if (bindingOf(node) !== binding) return false;
    const { operator, left, right } = parentOf(node) as t.AssignmentExpression;
    return (
      operator !== '=' ||
      left !== node ||
      !/^(Boolean|Numeric|String|Null)Literal$/.test(right.type)
    );
  });

function search(
  machine: Machine,
  loop: t.For,
  frame: Frame,
  items: Term,
  variable: t.Node,
  isIndex: boolean,
): Completion {
  const assigned = assignedIn(loop, frame);
  const flags = assigned.filter((binding) => isFlag(binding, loop));
  const valuesOf = (binding: Binding): Map<Binding, Held> => frameOf(binding, frame)!.values;
  const before = new Map(flags.map((flag) => [flag, valuesOf(flag).get(flag)]));
  const forgetAll = (): void => assigned.forEach((binding) => forget(machine, binding, frame));
  const isAllowed = (binding: Binding): boolean =>
    frameOf(binding, frame)!.depth === machine.path.depth || machine.loose.has(binding);
  if (!assigned.every(isAllowed)) throw new Unreadable('a callback that changes a variable');
  const loosened = assigned.filter((binding) => !machine.loose.has(binding));
  const name = machine.freshLocal(variable.type === 'Identifier' ? variable.name : 'item');
  const param = named('local', name, isIndex ? COUNT : ANY);

  for (const binding of loosened) machine.loose.add(binding);
  const leaves = machine.exploreInner((): Exit => {
    forgetAll();
    assign(machine, variable, param, frame);
    const completion = machine.execute(loop.body, frame);
    const values = flags.map((flag) => [flag, valuesOf(flag).get(flag) as Term] as const);
    return { completion, flags: new Map(values.filter(([, value]) => isConstant(value))) };
  });
  for (const binding of loosened) machine.loose.delete(binding);
  machine.localNames.pop();

  forgetAll();
  for (const [flag, value] of before) {
    if (value) valuesOf(flag).set(flag, value);
    else valuesOf(flag).delete(flag);
  }
  const exits = leaves.filter(({ outcome }) => keyOfExit(outcome));
  if (new Set(exits.map(({ outcome }) => keyOfExit(outcome))).size > 1)
    throw new Unreadable('a loop with several ways out');
  const test = innerCondition(machine, leaves, (outcome) => !keyOfExit(outcome));
  const act = actOfAll(leaves);
  if (items.act === 'calls' && act === 'calls')
    throw new Unreadable('a loop over what may be an iterator');
  const every = forEvery(
    machine,
    items,
    isIndex ? [named('local', '_'), param] : [param],
    test,
    act,
  );
  if (!exits[0] || machine.path.decide(every)) return NORMAL;
  const exit = exits[0].outcome;
  if (exit instanceof Thrown) throw exit;
  // The loop would have gone on, or left an iterator half read.
  if (!endsLoop(exit.completion) || items.act === 'calls')
    machine.path.mustFail = 'a loop that does more than search';
  for (const [flag, value] of exit.flags) valuesOf(flag).set(flag, value);
  return afterLoop(exit.completion);
}

/** `for…in` also sees what is inherited, which is nothing for a literal. */
function keysOf({ path }: Machine, object: Held): Term {
  const shape = isTerm(object) ? path.facts.shapeOf(object) : undefined;
  if (!shape?.isDense && !shape?.isBare) throw new Unreadable('`for…in` over what is no literal');
  return callBuiltIn(path, named('built-in', 'Object.keys', Kind.function), [object as Term]);
}

export function executeForEach(machine: Machine, loop: t.ForXStatement, frame: Frame): Completion {
  const { left } = loop;
  if (loop.type === 'ForOfStatement' && loop.await) throw new Unreadable('`for await`');
  const variable = left.type === 'VariableDeclaration' ? left.declarations[0]!.id : left;
  const right = machine.evaluate(loop.right, frame);
  const source = loop.type === 'ForInStatement' ? keysOf(machine, right) : right;
  if (source.type === 'list') {
    for (let index = 0; index < itemsOf(source).length; index++) {
      if (index > MAX_ROUNDS) throw new Unreadable('a long loop');
      assign(machine, variable, source.items[index]!, frame);
      const completion = machine.execute(loop.body, frame);
      if (endsLoop(completion)) return afterLoop(completion);
    }
    return NORMAL;
  }
  const { path } = machine;
  const iterable = termOf(machine, source);
  const isDense = path.facts.shapeOf(iterable)?.isDense || isCallOf(iterable, 'Object.keys');
  const items = isDense ? iterable : path.perform(spreadOut(iterable), iteration(path, iterable));
  return search(machine, loop, frame, items, variable, false);
}

/** The counter of `for (let i = 0; i < …; i++)`, if nothing else assigns to it. */
function counterOf({ test, update, body }: t.ForStatement): t.Identifier | undefined {
  if (test?.type !== 'BinaryExpression' || test.operator !== '<' || test.left.type !== 'Identifier')
    return undefined;
  const counter = test.left;
  const isStep =
    update?.type === 'UpdateExpression'
      ? update.operator === '++' && isNamed(update.argument, counter.name)
      : update?.type === 'AssignmentExpression' &&
        update.operator === '+=' &&
        isNamed(update.left, counter.name) &&
        (update.right as t.NumericLiteral).value === 1;
  const isChanged = someNode(body, (node) => isNamed(node, counter.name) && isWriteTarget(node));
  return isStep && !isChanged ? counter : undefined;
}

/** A list with one item for each index below a length. */
function indicesBelow({ path }: Machine, length: Term): Term {
  if (length.type !== 'member' || length.name !== 'length')
    throw new Unreadable('a loop that does not end at a length');
  const owner = length.parts[0]!;
  if (path.facts.shapeOf(owner)?.isDense || isCallOf(owner, 'Object.keys')) return owner;
  const from = named('built-in', 'Array.from', Kind.function);
  return call(from, [record(new Map([['length', length]]))], Kind.array);
}

export function executeFor(machine: Machine, loop: t.ForStatement, frame: Frame): Completion {
  const { init, test, update, body } = loop;
  if (init?.type === 'VariableDeclaration') machine.execute(init, frame);
  else if (init) machine.evaluate(init, frame, false);
  const valueOf = (node: t.Node): Term => termOf(machine, machine.evaluate(node, frame));
  const counter = counterOf(loop);
  if (counter && valueOf(counter).value === 0) {
    const bound = (test as t.BinaryExpression).right;
    const length = valueOf(bound);
    const assigned = assignedIn(loop.body, frame);
    if (someNode(bound, (node) => assigned.includes(bindingOf(node)!)))
      throw new Unreadable('a loop that moves its end');
    if (!isConstant(length))
      return search(machine, loop, frame, indicesBelow(machine, length), counter, true);
  }
  for (let round = 0; test && round <= MAX_ROUNDS; round++) {
    const goesOn = valueOf(test);
    if (!isConstant(goesOn)) break;
    if (!goesOn.value) return NORMAL;
    const completion = machine.execute(body, frame);
    if (endsLoop(completion)) return afterLoop(completion);
    if (update) machine.evaluate(update, frame, false);
  }
  throw new Unreadable('a loop that is no plain search');
}
