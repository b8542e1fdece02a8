import type * as t from '@babel/types';
import type { Location } from '../../../model/places';
import type { SourceFile } from '../syntax/source-file';

/** What an expression stands for, as far as that can be told without running anything. */
export type Value =
  | { kind: 'function'; file: SourceFile; node: t.Function }
  | { kind: 'object'; file: SourceFile; node: t.ObjectExpression }
  | { kind: 'class' | 'instance'; file: SourceFile; node: t.Class }
  | { kind: 'module'; file: SourceFile }
  /** Inside a module whose code we do not read. `typings` is its declaration file, if that is all there is. */
  | { kind: 'external'; module: string; path: string[]; typings?: SourceFile }
  /** An empty path is the global object. */
  | { kind: 'global'; path: string[] }
  /** Defined there, by code that would have to run. */
  | { kind: 'opaque'; location: Location; isModule?: boolean }
  /** A parameter, a plain value, or a property of something that is no helper module. */
  | { kind: 'unrelated' };

export const UNRELATED: Value = { kind: 'unrelated' };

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

export const isModule = (value: Value): boolean =>
  value.kind === 'opaque'
    ? value.isModule === true
    : value.kind === 'module' || value.kind === 'external';

export type ValueOf = (file: SourceFile, expression: t.Node) => Value;
