import type { DialectName } from '../../../model/options';
import type { Meaning } from '../meaning/meaning';
import type { Dialect } from '../meaning/table';
import { chai } from './chai';
import { deno } from './deno';
import { node } from './node';
import { nose } from './nose';
import { unittest } from './unittest';
import { wpt } from './wpt';

export const DIALECTS: Readonly<Record<DialectName, Dialect>> = {
  nose,
  wpt,
  deno,
  unittest,
  node,
  chai,
};

export const namesOf = (dialect: Dialect): string[] => [
  ...dialect.meanings.keys(),
  ...dialect.left.keys(),
];

export const hasName = (dialect: Dialect, name: string): boolean =>
  dialect.meanings.has(name) || dialect.left.has(name);

export const meaningIn = (dialect: DialectName, name: string): Meaning | undefined =>
  DIALECTS[dialect].meanings.get(name) ?? DIALECTS[dialect].plainest?.get(name);
