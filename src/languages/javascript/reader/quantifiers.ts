// Code that runs once for each item, as `items.every((item) => …)`.
import { Unreadable } from '../meaning/condition';
import { Kind } from '../operands/kinds';
import { conditionOf, diagramOf } from './diagram';
import { Thrown, type Machine } from './machine';
import type { Leaf } from './path';
import { singleComparison } from './plainest';
import { callback, methodCall, not, someTerm, type Act, type Term } from './terms';

/** The most that any of these paths does. */
export function actOfAll(leaves: readonly Leaf<unknown>[]): Act {
  const acts = new Set(leaves.flatMap(({ path }) => path.acts.map(({ act }) => act)));
  return (
    (['calls', 'reads', 'converts', 'formats'] as const).find((act) => acts.has(act)) ?? 'looks'
  );
}

/** When the inner code ends as `goesOn` says. Its paths may leave nothing behind. */
export function innerCondition<Outcome>(
  machine: Machine,
  leaves: readonly Leaf<Outcome | Thrown>[],
  goesOn: (outcome: Outcome | Thrown) => boolean,
): Term {
  const fails = ({ outcome }: Leaf<unknown>): boolean => outcome instanceof Thrown;
  for (const leaf of leaves) {
    const { traces, mustFail } = leaf.path;
    if (traces.some(({ kind }) => kind !== 'logs' || !fails(leaf)))
      throw new Unreadable('a loop that logs or counts');
    if (mustFail && !fails(leaf)) throw new Unreadable(mustFail);
  }
  const diagram = diagramOf(leaves, ({ outcome }) => goesOn(outcome), fails);
  return singleComparison(diagram, machine.path.facts) ?? conditionOf(diagram);
}

/** Without the parameters at the end that the body does not use, and with `_` for the others. */
export function callbackOf(params: readonly Term[], body: Term): Term {
  const isUsed = (param: Term): boolean => someTerm(body, ({ key }) => key === param.key);
  const used = params.slice(0, params.findLastIndex(isUsed) + 1);
  return callback(
    used.map((param, index) => (isUsed(param) || index ? param.name : '_')),
    body,
  );
}

const isNegative = ({ type, name }: Term): boolean => type !== 'call' && name[0] === '!';

/** Whether the test holds for every item. Its negation is written with `some`, where that is plainer. */
export function forEvery(
  machine: Machine,
  items: Term,
  params: readonly Term[],
  test: Term,
  act: Act,
): Term {
  const every = methodCall(items, 'every', [callbackOf(params, test)], Kind.boolean);
  const some = methodCall(items, 'some', [callbackOf(params, not(test))], Kind.boolean);
  return machine.path.perform({ ...every, opposite: isNegative(test) ? some : undefined }, act);
}
