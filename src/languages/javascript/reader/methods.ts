// Calls of methods. One that is not known stays in the condition as it is, or the helper is unknown.
import { Unreadable } from '../meaning/condition';
import { ANY, Kind } from '../operands/kinds';
import { checkActs, isIngredient } from './acts';
import { callKnownMethod } from './built-ins';
import { parametersOf } from './functions';
import { Thrown, isTerm, type Held, type List, type Machine } from './machine';
import { COUNT, applyBinary } from './operators';
import { termOf } from './outside';
import type { Leaf } from './path';
import { actOfAll, callbackOf, forEvery, innerCondition } from './quantifiers';
import {
  UNDEFINED,
  constant,
  isCallOf,
  isConstant,
  methodCall,
  named,
  truth,
  type Term,
} from './terms';
import { changeable, itemsOf } from './variables';

/** Calls anything that can be called. */
export type Apply = (callee: Held, args: Held[], isUsed: boolean) => Held;

const TAKES_TEST = /^(every|some|filter|find|findIndex)$/;
const TAKES_CALLBACK = /^(forEach|map|sort|toSorted|reduce)$/;

export function callOnList(
  machine: Machine,
  list: List,
  name: string,
  args: Held[],
  apply: Apply,
): Held | undefined {
  const items = itemsOf(list);
  const { path } = machine;
  const listOf = (held: Held[]): List => ({ type: 'list', items: held, depth: path.depth });
  const [first] = args;
  const visit = (item: Held, index: number, isUsed = true): Held =>
    apply(first!, [item, constant(index), list], isUsed);
  const holds = (item: Held, index: number): boolean =>
    path.decide(termOf(machine, visit(item, index)));
  const numbers = args.map((one) =>
    isTerm(one) && typeof one.value === 'number' ? one.value : undefined,
  );
  if (name === 'push') return constant(changeable(machine, list, args).items.push(...args));
  if (name === 'unshift') return constant(changeable(machine, list, args).items.unshift(...args));
  if (name === 'pop' || name === 'shift')
    return changeable(machine, list).items[name]() ?? UNDEFINED;
  if (name === 'slice' && !numbers.includes(undefined)) return listOf(items.slice(...numbers));
  if (name === 'at' && numbers[0] !== undefined) return items.at(numbers[0]) ?? UNDEFINED;
  if (args.length !== 1) return undefined;
  if (name === 'every' || name === 'some') return truth(items[name](holds));
  if (name === 'filter') return listOf(items.filter(holds));
  if (name === 'map') return listOf(items.map((item, index) => visit(item, index)));
  if (name === 'includes' && isTerm(first!) && isConstant(first) && !Number.isNaN(first.value))
    return truth(
      items.some((item) => path.decide(applyBinary(path, '===', termOf(machine, item), first))),
    );
  if (name !== 'forEach') return undefined;
  items.forEach((item, index) => visit(item, index, false));
  return UNDEFINED;
}

function callWithCallback(
  machine: Machine,
  receiver: Term,
  name: string,
  given: Held,
  rest: Term[],
  apply: Apply,
): Term {
  const { path } = machine;
  const isArray = path.facts.is(receiver, Kind.array);
  const written = given.type === 'closure' ? parametersOf(given.node) : [undefined];
  if (name === 'forEach' ? !isArray : written.some((param) => param?.type === 'RestElement'))
    throw new Unreadable(`\`${name}\` on what may not be an array`);
  const hasIndex = isArray && !/sort|reduce/i.test(name);
  const params = [0, 1, 2].map((index) => {
    const param = written[index];
    const local = machine.freshLocal(
      param?.type === 'Identifier' && param.name !== '_'
        ? param.name
        : ['item', 'index', 'list'][index]!,
    );
    const isPair = isCallOf(receiver, 'Object.entries') && !index;
    return named('local', local, isPair ? Kind.array : hasIndex && index === 1 ? COUNT : ANY);
  });
  const isTest = TAKES_TEST.test(name);
  const leaves = machine.exploreInner((): Term => {
    const result = termOf(machine, apply(given, [...params], name !== 'forEach'));
    return isTest ? truth(machine.path.decide(result)) : result;
  });
  machine.localNames.length -= params.length;
  const act = isArray && !/sort/i.test(name) ? actOfAll(leaves) : 'calls';
  const thrown = leaves.find(({ outcome }) => outcome instanceof Thrown)?.outcome;
  if (name === 'forEach') {
    const test = innerCondition(machine, leaves, (outcome) => !(outcome instanceof Thrown));
    const every = forEvery(machine, receiver, params, test, act);
    if (thrown && !path.decide(every)) throw thrown;
    return UNDEFINED;
  }
  if (thrown) throw new Unreadable('a callback that throws');
  const isQuiet = leaves.every(
    (leaf) =>
      !leaf.path.traces.length &&
      leaf.path.acts.every((one) => isIngredient(one, leaf.path) && !leaf.path.deliberate.has(one)),
  );
  const kinds = !isArray
    ? ANY
    : /every|some/.test(name)
      ? Kind.boolean
      : /map|filter|sort/i.test(name)
        ? Kind.array
        : ANY;
  if (machine.isVetting && isArray && isQuiet && act !== 'calls')
    return path.opaque('a list', kinds, [receiver]);
  const body = isTest
    ? innerCondition(machine, leaves, (outcome) => (outcome as Term).value === true)
    : soleResult(leaves as Leaf<Term>[]);
  const pure = methodCall(receiver, name, [callbackOf(params, body), ...rest], kinds);
  return path.perform(pure, isQuiet && act !== 'calls' && name === 'map' ? 'formats' : act);
}

function soleResult([leaf, ...others]: Leaf<Term>[]): Term {
  const { path, outcome } = leaf!;
  if (others.length || path.traces.length || path.mustFail)
    throw new Unreadable('a callback with branches or effects');
  checkActs(path, [outcome]);
  return outcome;
}

export function callOnTerm(
  machine: Machine,
  receiver: Term,
  name: string,
  args: Held[],
  apply: Apply,
): Term {
  const { path } = machine;
  const [first, ...others] = args;
  const isCode =
    first && (first.type === 'closure' || first.type === 'outer' || first.type === 'built-in');
  const terms = (held: Held[]): Term[] => held.map((one) => termOf(machine, one, true));
  if (isCode && (TAKES_TEST.test(name) || TAKES_CALLBACK.test(name)))
    return callWithCallback(machine, receiver, name, first, terms(others), apply);
  const given = terms(args);
  const known = callKnownMethod(path, receiver, name, given);
  return known ?? path.perform(methodCall(receiver, name, given), 'calls');
}
