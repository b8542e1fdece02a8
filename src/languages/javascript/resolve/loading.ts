// What a module's name stands for, under each way of loading it.
import type * as t from '@babel/types';
import { SourceError } from '../../../model/errors';
import { UNRELATED, type Value } from '../meaning/values';
import { parentOf } from '../syntax/nodes';
import { isDeclarationFile } from '../syntax/parse';
import type { SourceFile } from '../syntax/source-file';
import { exportsOf } from './exports';
import type { LoadKind } from './host';
import { isKnownModule } from './libraries';
import type { Tracer } from './tracer';

function open({ scope, workspace }: Tracer, path: string, module: string): Value {
  if (scope.opens && !scope.opens(path)) return UNRELATED;
  const loaded = workspace.open(path);
  if (loaded instanceof SourceError) {
    const location = { file: loaded.file, line: 1, column: 1, ...loaded.position };
    return { kind: 'opaque', location };
  }
  return !loaded || isDeclarationFile(loaded.path)
    ? { kind: 'external', module, path: [], typings: loaded }
    : { kind: 'module', file: loaded };
}

/** The packages whose meanings differ between releases. */
const VERSIONED = /^(?:chai|@std\/assert|@jsr\/std__assert)(?=\/|$)/;

export function namespaceOf(
  tracer: Tracer,
  file: SourceFile,
  specifier: string,
  kind?: LoadKind,
): Value {
  const { workspace } = tracer;
  const module = workspace.host.unalias?.(specifier, file.path) ?? specifier;
  if (isKnownModule(module)) {
    const name = VERSIONED.exec(module)?.[0];
    const release = name === undefined ? undefined : workspace.host.releaseOf?.(name, file.path);
    return { kind: 'external', module, path: [], ...(release && { release }) };
  }
  const path = workspace.host.resolve(specifier, file.path, kind);
  if (path !== undefined) return open(tracer, path, module);
  return { kind: 'external', module, path: [], isOwn: workspace.isOwnModule(specifier, file) };
}

/** The value that a file makes its whole export, which for AMD is what a function returns. */
export function exportedWhole(tracer: Tracer, file: SourceFile, source: t.Node): Value {
  const value = tracer.trace(file, source);
  const isFactory = parentOf(source)!.type === 'CallExpression' && value.kind === 'function';
  return isFactory ? (tracer.resultOf(value, source) ?? UNRELATED) : value;
}

function exportsValue(tracer: Tracer, module: Value): Value {
  if (module.kind !== 'module') return module;
  const { file } = module;
  const [only, other] = exportsOf(file).whole;
  const isOneValue = only && !other && !/\bexports\s*[.[,]/.test(file.text);
  const value = isOneValue ? exportedWhole(tracer, file, only.source) : UNRELATED;
  return value === UNRELATED ? module : value;
}

export const required = (tracer: Tracer, file: SourceFile, specifier: string): Value =>
  exportsValue(tracer, namespaceOf(tracer, file, specifier, 'require'));

/** An AMD name is a path from a base folder, which is most often the file's own or one above it. */
export function amdModule(tracer: Tracer, file: SourceFile, name: string): Value {
  const specifier = ['', './', '../', '../../', '../../../']
    .map((base) => base + name)
    .find((one) => tracer.workspace.host.resolve(one, file.path, 'require'));
  return required(tracer, file, specifier ?? name);
}

/** `goog.require('a.b')` gives a `goog.module`'s exports, or the global that `goog.provide` made. */
export function closureModule(tracer: Tracer, file: SourceFile, name: string): Value {
  const path = tracer.workspace.index.closureModule(name, file.path);
  return path === undefined
    ? { kind: 'global', path: name.split('.') }
    : exportsValue(tracer, open(tracer, path, name));
}
