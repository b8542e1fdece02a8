// Whether loading a module does more than define its exports. What cannot be ruled out counts.
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute } from 'node:path';
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { SourceError } from '../../../model/errors';
import { globalName } from '../operands/kinds';
import { bindingOf } from '../syntax/bindings';
import { forEachChild } from '../syntax/children';
import {
  dottedName,
  isCall,
  isFunction,
  isMember,
  keyName,
  loadedModule,
  unwrap,
} from '../syntax/nodes';
import { isDeclarationFile } from '../syntax/parse';
import type { SourceFile } from '../syntax/source-file';
import { isKnownModule } from './libraries';
import type { Workspace } from './workspace';

/** Built-ins that only make a value, given arguments that are no one else's. */
const MAKES_A_VALUE =
  /^(Symbol(\.for)?|Object\.(create|keys)|Math\.(?!random)\w+|Map|Set|WeakMap|WeakSet|RegExp|Error|TextE\w+|TextD\w+)$/;
const CHANGES_ITS_FIRST = /^Object\.(assign|defineProperty|defineProperties|freeze|seal)$/;
/** Deno's standard library keeps its effects in modules that say so. */
const INERT_PACKAGE = /^(?:jsr:\/?)?@std\/(?!.*\/load)|^https?:\/\/deno\.land\/std(?!.*\/load\.ts)/;

const ALWAYS_ACTS =
  /^(TaggedTemplateExpression|ThrowStatement|AwaitExpression|Decorator|ImportExpression|WithStatement)$/;

/** Whether the module made this very object, so that changing it stays inside the module. */
function isOwnObject(expression: t.Node, depth = 0): boolean {
  const node = unwrap(expression);
  if (isFunction(node) || /^(Object|Array|Class)Expression$/.test(node.type)) return true;
  if (node.type === 'AssignmentExpression') return isOwnObject(node.right, depth);
  if (/^(module(\.exports)?|exports)$/.test(dottedName(node) ?? '') && globalName(node))
    return true;
  if (isMember(node)) return keyName(node) === 'prototype' && isOwnObject(node.object, depth);
  const binding = bindingOf(node);
  if (binding?.kind === 'function' || binding?.kind === 'class') return binding.isConstant;
  const value = binding?.constantValue;
  return value !== undefined && depth < 10 && isOwnObject(value, depth + 1);
}

function staysInside(target: t.Node): boolean {
  const node = unwrap(target);
  if (isMember(node)) return isOwnObject(node.object);
  return bindingOf(node) !== undefined || dottedName(node) === 'exports';
}

/** `(a) => (b) => …`, of this module. */
function onlyMakesAFunction(callee: t.Node): boolean {
  const binding = bindingOf(unwrap(callee));
  const value = binding?.kind === 'function' ? binding.declaration : binding?.constantValue;
  const maker = value && binding!.isConstant ? unwrap(value) : undefined;
  if (!maker || !isFunction(maker) || maker.params.some(({ type }) => type !== 'Identifier'))
    return false;
  const first = maker.body.type === 'BlockStatement' ? maker.body.body[0] : maker.body;
  const made = first?.type === 'ReturnStatement' ? first.argument : first === maker.body && first;
  return made ? isFunction(unwrap(made)) : false;
}

function callActs(node: t.CallExpression | t.OptionalCallExpression | t.NewExpression): boolean {
  if (onlyMakesAFunction(node.callee)) return false;
  const name = globalName(node.callee) ?? '';
  const [first] = node.arguments;
  return CHANGES_ITS_FIRST.test(name) ? !first || !isOwnObject(first) : !MAKES_A_VALUE.test(name);
}

function actsItself(node: t.Node): boolean {
  if (isCall(node) || node.type === 'NewExpression') return callActs(node);
  switch (node.type) {
    case 'AssignmentExpression':
      return !staysInside(node.left);
    case 'ForInStatement':
    case 'ForOfStatement':
      return node.left.type !== 'VariableDeclaration' && !staysInside(node.left);
    case 'UpdateExpression':
      return !staysInside(node.argument);
    case 'UnaryExpression':
      return node.operator === 'delete';
    case 'VariableDeclaration':
      return node.kind.includes('using');
    case 'ObjectMethod':
      // Reading a property, anywhere at the top level, could run it.
      return node.kind !== 'method';
    default:
      return ALWAYS_ACTS.test(node.type);
  }
}

type Loads = (module: string, isBare: boolean) => boolean;

function actsWhenLoaded(node: t.Node, loads: Loads): boolean {
  if (node.type === 'ImportDeclaration')
    return node.importKind !== 'type' && loads(node.source.value, !node.specifiers.length);
  if (node.type === 'TSExternalModuleReference') return loads(node.expression.value, false);
  if (node.type.startsWith('Export') && 'source' in node && node.source?.type === 'StringLiteral')
    return (
      (node as t.ExportAllDeclaration).exportKind !== 'type' && loads(node.source.value, false)
    );
  const bareModule =
    node.type === 'ExpressionStatement' ? loadedModule(node.expression) : undefined;
  const module = bareModule ?? loadedModule(node);
  if (module !== undefined) return loads(module, bareModule !== undefined);
  if (actsItself(node)) return true;
  const { key, decorators, static: isStatic } = node as Partial<t.ClassProperty>;
  const runsLater = isFunction(node) || (/^Class\w*Property$/.test(node.type) && !isStatic);
  if (runsLater)
    return Boolean(decorators?.length) || (key !== undefined && actsWhenLoaded(key, loads));
  let acts = false;
  forEachChild(node, (child) => {
    acts ||= actsWhenLoaded(child, loads);
  });
  return acts;
}

/** What a module does itself, and what it loads. */
interface Outline {
  acts: boolean;
  modules: string[];
}

const outlines = attached<SourceFile, Outline>();

function outlineOf(file: SourceFile): Outline {
  let outline = outlines.get(file);
  if (outline) return outline;
  const modules: string[] = [];
  const acts = actsWhenLoaded(file.program, (module, isBare) => modules.push(module) > 0 && isBare);
  outlines.set(file, (outline = { acts, modules }));
  return outline;
}

/** The code under test, in a package that says `"sideEffects": false`. */
function isDeclaredInert({ host, roles }: Workspace, path: string): boolean {
  const disk = host.project?.disk;
  if (!disk || !isAbsolute(path) || !roles.isPlainlyProduct(path)) return false;
  return disk.readJson(disk.nearest('package.json', dirname(path))).sideEffects === false;
}

/**
 * A package that is not installed is taken to be what `from` uses it for, a module of helpers. Of any
 * other module that cannot be read, nothing is ruled out. `loadedAnyway` are modules that `from` keeps.
 */
export function hasTopLevelEffects(
  workspace: Workspace,
  module: string,
  from: SourceFile,
  loadedAnyway: readonly string[] = [],
): boolean {
  const { host } = workspace;
  const identify = (specifier: string, by: SourceFile): string =>
    host.resolve(specifier, by.path) ?? specifier;
  const seen = new Set(loadedAnyway.map((specifier) => identify(specifier, from)));
  const acts = (specifier: string, by: SourceFile): boolean => {
    const real = host.unalias?.(specifier, by.path) ?? specifier;
    if (isBuiltin(real) || real.startsWith('node:')) return false;
    if (isKnownModule(specifier) || isKnownModule(real) || INERT_PACKAGE.test(real)) return false;
    const identity = identify(specifier, by);
    if (seen.has(identity)) return false;
    seen.add(identity);
    if (identity.endsWith('.json') || (by !== from && isDeclaredInert(workspace, identity)))
      return false;
    const file = workspace.openImport(specifier, by);
    if (file instanceof SourceError) return true;
    if (!file || isDeclarationFile(file.path))
      return by !== from || workspace.isOwnModule(specifier, by);
    const outline = outlineOf(file);
    return outline.acts || outline.modules.some((inner) => acts(inner, file));
  };
  return acts(module, from);
}
