// From the paths of a definition to one condition, with the `&&` and `||` that a person would write.
import { cached } from '../../../model/collections';
import { checkActs } from './acts';
import { ACCIDENT, type Leaf, type Path } from './path';
import { conditional, logical, not, truth, type Term } from './terms';

/** Equal branches are one object. */
export type Diagram = boolean | Fork;

export interface Fork {
  id: number;
  test: Term;
  yes: Diagram;
  no: Diagram;
}

const idOf = (diagram: Diagram): string =>
  String(typeof diagram === 'boolean' ? diagram : diagram.id);

/**
 * Leaves out each test that makes no difference, and checks that no act is lost with it. A path that
 * `mayDiffer` needs no such check, because it fails either way.
 */
export function diagramOf<Outcome>(
  leaves: readonly Leaf<Outcome>[],
  verdictOf: (leaf: Leaf<Outcome>) => boolean,
  mayDiffer: (leaf: Leaf<Outcome>) => boolean,
): Diagram {
  const forks = new Map<string, Fork>();
  const kept = new Map<Path, Term[]>(leaves.map(({ path }) => [path, []]));

  function build(group: readonly Leaf<Outcome>[], depth: number): Diagram {
    const test = group[0]!.path.decisions[depth]?.test;
    if (!test) return verdictOf(group[0]!);
    const [yes, no] = [true, false].map((holds) =>
      build(
        group.filter(({ path }) => path.decisions[depth]!.holds === holds),
        depth + 1,
      ),
    ) as [Diagram, Diagram];
    if (yes === no || test.name === ACCIDENT) return no;
    for (const { path } of group) kept.get(path)!.unshift(path.decisions[depth]!.test);
    const key = `${test.text} ${test.opposite?.text} ${idOf(yes)} ${idOf(no)}`;
    return cached(forks, key, () => ({ id: forks.size, test, yes, no }));
  }

  const root = build(leaves, 0);
  for (const leaf of leaves) if (!mayDiffer(leaf)) checkActs(leaf.path, kept.get(leaf.path)!);
  return root;
}

export function forksOf(root: Diagram, found = new Set<Fork>()): Set<Fork> {
  if (typeof root === 'boolean' || found.has(root)) return found;
  found.add(root);
  return forksOf(root.no, forksOf(root.yes, found));
}

/** Folds a branch into its fork when both can end in the same place, and nothing else leads to it. */
function mergeOnce(forks: Fork[]): boolean {
  const entries = (target: Fork): number =>
    forks.filter(({ yes, no }) => yes === target || no === target).length;
  for (const fork of forks) {
    for (const side of ['yes', 'no'] as const) {
      const other = side === 'yes' ? 'no' : 'yes';
      const inner = fork[side];
      if (typeof inner === 'boolean' || entries(inner) > 1) continue;
      const isAligned = inner[other] === fork[other];
      if (!isAligned && inner[side] !== fork[other]) continue;
      const operator = side === 'yes' ? '&&' : '||';
      fork.test = logical(operator, fork.test, isAligned ? inner.test : not(inner.test));
      fork[side] = isAligned ? inner[side] : inner[other];
      return true;
    }
  }
  return false;
}

function written(diagram: Diagram): Term {
  if (typeof diagram === 'boolean') return truth(diagram);
  const { test, yes, no } = diagram;
  if (typeof yes === 'boolean' && typeof no === 'boolean') return yes ? test : not(test);
  if (typeof yes === 'boolean')
    return yes ? logical('||', test, written(no)) : logical('&&', not(test), written(no));
  if (typeof no === 'boolean')
    return no ? logical('||', not(test), written(yes)) : logical('&&', test, written(yes));
  return conditional(test, written(yes), written(no));
}

function copied(diagram: Diagram, copies: Map<Fork, Fork>): Diagram {
  if (typeof diagram === 'boolean') return diagram;
  return cached(copies, diagram, () => ({
    ...diagram,
    yes: copied(diagram.yes, copies),
    no: copied(diagram.no, copies),
  }));
}

/** Truthy exactly when the diagram ends in `true`, and evaluates the same tests on the way. */
export function conditionOf(diagram: Diagram): Term {
  const root = copied(diagram, new Map());
  while (mergeOnce([...forksOf(root)]));
  return written(root);
}
