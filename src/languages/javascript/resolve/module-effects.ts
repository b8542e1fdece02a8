import type * as t from '@babel/types';
import { SourceError } from '../../../model/errors';
import { globalName } from '../operands/kinds';
import { bindingOf } from '../syntax/bindings';
import { forEachChild } from '../syntax/children';
import { dottedName, isCall, isFunction, loadedModule, rootOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { isKnownModule } from './tracer';
import type { Workspace } from './workspace';

const HARMLESS_CALL =
  /^(Symbol(\.for)?|Object\.(freeze|create|keys)|Math\.\w+|Map|Set|WeakMap|WeakSet|RegExp|Error|TextE\w+|TextD\w+)$/;

/** Assigning to `exports`, or to something that the module made itself, stays inside it. */
function isOwn(target: t.Node): boolean {
  const root = rootOf(target);
  const binding = bindingOf(root);
  if (!binding) return /^(module|exports)$/.test(dottedName(root) ?? '');
  return (
    root === target ||
    binding.kind === 'function' ||
    binding.kind === 'class' ||
    binding.constantValue?.type === 'ObjectExpression'
  );
}

function actsWhenLoaded(
  node: t.Node,
  loads: (module: string, isBare: boolean) => boolean,
): boolean {
  if (isFunction(node) || (node.type === 'ClassProperty' && !node.static)) return false;
  if (node.type === 'ImportDeclaration')
    return node.importKind !== 'type' && loads(node.source.value, !node.specifiers.length);
  if ('source' in node && node.source?.type === 'StringLiteral')
    return loads(node.source.value, false);
  const bareModule =
    node.type === 'ExpressionStatement' ? loadedModule(node.expression) : undefined;
  const module = bareModule ?? loadedModule(node);
  if (module !== undefined) return loads(module, bareModule !== undefined);
  if (isCall(node) || node.type === 'NewExpression') {
    const name = globalName(node.callee) ?? '';
    const fillsOwnObject =
      /^Object\.(assign|defineProperty)$/.test(name) &&
      node.arguments[0] &&
      isOwn(node.arguments[0]);
    if (!fillsOwnObject && !HARMLESS_CALL.test(name)) return true;
  }
  if (node.type === 'AssignmentExpression' && !isOwn(node.left)) return true;
  if (node.type === 'UpdateExpression' && !isOwn(node.argument)) return true;
  if (node.type === 'UnaryExpression' && node.operator === 'delete') return true;
  if (/^(TaggedTemplateExpression|ThrowStatement|AwaitExpression|Decorator)$/.test(node.type))
    return true;
  let acts = false;
  forEachChild(node, (child) => {
    acts ||= actsWhenLoaded(child, loads);
  });
  return acts;
}

const verdicts = new WeakMap<SourceFile, boolean>();

/** Whether loading the module does more than define its exports. One that cannot be found is taken not to. */
export function hasTopLevelEffects(
  workspace: Workspace,
  module: string,
  from: SourceFile,
  seen = new Set<SourceFile>(),
): boolean {
  const file = isKnownModule(module) ? undefined : workspace.openImport(module, from);
  if (file instanceof SourceError) return true;
  if (!file || seen.has(file)) return false;
  const isFirst = seen.size === 0;
  seen.add(file);
  const verdict =
    verdicts.get(file) ??
    actsWhenLoaded(
      file.program,
      (inner, isBare) => isBare || hasTopLevelEffects(workspace, inner, file, seen),
    );
  // Inside a cycle, "no" only means "not found yet".
  if (isFirst || verdict) verdicts.set(file, verdict);
  return verdict;
}
