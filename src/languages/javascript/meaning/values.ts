import type * as t from '@babel/types';
import type { Location } from '../../../model/places';
import type { SourceFile } from '../syntax/source-file';
import type { Release } from './release';

interface Defined<Kind, Node> {
  kind: Kind;
  file: SourceFile;
  node: Node;
  /** The call that gave it. Two calls of one factory give two values. */
  madeBy?: t.Node;
}

/** What an expression stands for, as far as that can be told without running anything. */
export type Value =
  | Defined<'function', t.Function>
  | Defined<'object', t.ObjectExpression>
  | Defined<'class' | 'instance', t.Class>
  /** The `prototype` of a constructor function, or an object made with it. */
  | Defined<'prototype', t.Function>
  | Defined<'namespace', t.TSModuleDeclaration>
  | { kind: 'module'; file: SourceFile }
  /**
   * Inside a module whose code we do not read. `typings` is its declaration file, if that is all
   * there is, and `isOwn` marks a module of the project that cannot be found. `release` is the project's,
   * for a library whose meanings have changed.
   */
  | {
      kind: 'external';
      module: string;
      path: string[];
      typings?: SourceFile;
      isOwn?: boolean;
      release?: Release;
    }
  /** An empty path is the global object. */
  | { kind: 'global'; path: string[] }
  /** One of several, none of which is itself a choice. */
  | { kind: 'either'; values: Value[] }
  /** Defined there, by code that would have to run. */
  | { kind: 'opaque'; location: Location; isModule?: boolean }
  /** A parameter, a plain value, or a property of something that is no helper module. */
  | { kind: 'unrelated' };

export const UNRELATED: Value = { kind: 'unrelated' };
export const GLOBAL_OBJECT: Value = { kind: 'global', path: [] };

export const opaque = (file: SourceFile, node: t.Node): Value => ({
  kind: 'opaque',
  location: file.locate(node),
});

/** Some module, or something made from one. */
export const opaqueModule = (file: SourceFile, node: t.Node): Value => ({
  kind: 'opaque',
  location: file.locate(node),
  isModule: true,
});

export const alternativesOf = (value: Value): Value[] =>
  value.kind === 'either' ? value.values : [value];

export const isModule = (value: Value): boolean =>
  alternativesOf(value).some((one) =>
    one.kind === 'opaque' ? one.isModule : one.kind === 'module' || one.kind === 'external',
  );

const withoutDefault = (path: string[]): string => path.filter((key) => key !== 'default').join();

function isSame(a: Value, b: Value): boolean {
  if (a.kind !== b.kind) return false;
  if ('node' in a && 'node' in b)
    return (
      a.node.start === b.node.start &&
      a.file.path === b.file.path &&
      (!a.madeBy || !b.madeBy || a.madeBy === b.madeBy)
    );
  if (a.kind === 'module' && b.kind === 'module') return a.file.path === b.file.path;
  if (a.kind === 'global' && b.kind === 'global') return a.path.join() === b.path.join();
  return (
    a.kind === 'external' &&
    b.kind === 'external' &&
    a.module.replace(/^node:/, '') === b.module.replace(/^node:/, '') &&
    withoutDefault(a.path) === withoutDefault(b.path)
  );
}

export const mayBeSame = (a: Value, b: Value): boolean =>
  alternativesOf(a).some((one) => alternativesOf(b).some((other) => isSame(one, other)));

/** Nothing when there is nothing to choose from. */
export function oneOf(choices: readonly (Value | undefined)[]): Value | undefined {
  const values: Value[] = [];
  for (const value of choices.flatMap((choice) => (choice ? alternativesOf(choice) : [])))
    if (!values.some((known) => known === value || isSame(known, value))) values.push(value);
  return values.length > 1 ? { kind: 'either', values } : values[0];
}

export function locationOf(value: Value): Location | undefined {
  if (value.kind === 'either') return value.values.map(locationOf).find(Boolean);
  if ('node' in value) return value.file.locate(value.node);
  return value.kind === 'opaque' ? value.location : undefined;
}

export type ValueOf = (file: SourceFile, expression: t.Node) => Value;
