import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import type { Value } from '../meaning/values';
import type { Surroundings } from './definition';

const remembering = attached<Surroundings, Surroundings>();

/** Every path of every shape of call asks about the same names. */
export function remembered(surroundings: Surroundings): Surroundings {
  return cached(remembering, surroundings, () => {
    const values = new WeakMap<t.Node, Value>();
    const meaningless = new WeakSet<t.Node>();
    return {
      ...surroundings,
      valueOf: (file, node) => cached(values, node, () => surroundings.valueOf(file, node)),
      // A meaning is asked for again, since whoever gives it may note that it was used.
      meaningOf(file, callee) {
        const meaning = meaningless.has(callee) ? undefined : surroundings.meaningOf(file, callee);
        if (!meaning) meaningless.add(callee);
        return meaning;
      },
    };
  });
}
