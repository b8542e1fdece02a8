// Where the file's own order puts a new import.
import { isBuiltin } from 'node:module';
import type * as t from '@babel/types';
import type { SourceFile } from '../syntax/source-file';
import { isRelative, leadingLoads, moduleOfStatement } from './loads';

type Compare = (one: string, other: string) => number;

const byCode: Compare = (one, other) => Number(one > other) - Number(one < other);
const byLetter: Compare = (one, other) =>
  byCode(one.toLowerCase(), other.toLowerCase()) || byCode(one, other);

/** The order that the keys are in, if any: that of most formatters, or of ESLint's `sort-imports`. */
export const orderOf = (keys: readonly string[]): Compare | undefined =>
  [byLetter, byCode].find((compare) =>
    keys.every((key, index) => index === 0 || compare(keys[index - 1]!, key) <= 0),
  );

/** Node's modules, then packages, then the project's own files. */
const groupOf = (module: string): number =>
  isBuiltin(module) || module.startsWith('node:')
    ? 0
    : isRelative(module) || /^[@~#]\//.test(module)
      ? 2
      : 1;

const withNodeAmongPackages = (module: string): number => Math.max(groupOf(module), 1);

export const isBare = (load: t.Statement): boolean =>
  load.type === 'ExpressionStatement' ||
  (load.type === 'ImportDeclaration' && !load.specifiers.length);

/** Whether a blank line parts two groups of the file's imports. */
export const partsGroups = ({ program, text }: SourceFile): boolean =>
  leadingLoads(program.body).some((load, index, loads) => {
    const above = loads[index - 1];
    const [upper, lower] = [above && moduleOfStatement(above), moduleOfStatement(load)];
    if (!upper || !lower || groupOf(upper) === groupOf(lower)) return false;
    return /\n[ \t]*\r?\n/.test(text.slice(above!.end!, load.start!));
  });

export const isOneGroup = (loads: readonly t.Statement[]): boolean =>
  new Set(loads.map((load) => groupOf(moduleOfStatement(load) ?? ''))).size === 1;

export interface Place {
  side: 'before' | 'after';
  load: t.Statement;
  /** Whether it starts a group of its own. */
  isNewGroup?: boolean;
}

/** Nothing when the loads that stay show no order. `isParted` says that the file sets its groups apart. */
export function placeAmong(
  staying: readonly t.Statement[],
  module: string,
  isParted: boolean,
): Place | undefined {
  const loads = staying.filter((load) => !isBare(load) && moduleOfStatement(load) !== undefined);
  const keyOf = (load: t.Statement): string => moduleOfStatement(load)!;
  const inOrder = (some: readonly t.Statement[], least: number): Place | undefined => {
    const compare = some.length >= least ? orderOf(some.map(keyOf)) : undefined;
    if (!compare) return undefined;
    const previous = some.findLast((load) => compare(keyOf(load), module) <= 0);
    return previous ? { side: 'after', load: previous } : { side: 'before', load: some[0]! };
  };
  const rankOf = [groupOf, withNodeAmongPackages].find((rank) =>
    loads.every((load, index) => !index || rank(keyOf(loads[index - 1]!)) <= rank(keyOf(load))),
  );
  if (!rankOf) return inOrder(loads, 3);
  const groups = loads.map((load) => rankOf(keyOf(load)));
  const own = rankOf(module);
  const peers = loads.filter((_, index) => groups[index] === own);
  if (peers.length)
    return inOrder(peers, 2) ?? (own === 0 ? { side: 'after', load: peers.at(-1)! } : undefined);
  const next = loads.find((_, index) => groups[index]! > own);
  // One package alone says nothing about where Node's modules go.
  const isShown = next !== undefined && (loads.length > 1 || groups[0] === 2 || isParted);
  return isShown ? { side: 'before', load: next, isNewGroup: true } : undefined;
}
