// Finds every use of a legacy helper, starting from its name and following aliases.
import type * as t from '@babel/types';
import { Refusal } from '../../../model/reasons';
import type { Helper, Helpers } from '../resolve/helpers';
import { bindingOf, isReference, isWriteTarget, type Binding } from '../syntax/bindings';
import {
  ancestor,
  dottedName,
  isCall,
  isMember,
  keyName,
  parentOf,
  specifierName,
  withWrappers,
  type Call,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { usageOf } from './usage';

export interface Mention {
  /** The name or property access that stands for the helper. */
  node: t.Node;
  helper: Helper;
  /** Nothing when the helper is used as a value. */
  call?: Call;
  /** The name that other files know it by, when that is not one we look for. */
  exportedAs?: string;
}

/** Compilers write `(0, helpers.ok_)(x)`. */
function callOf(node: t.Node): Call | undefined {
  let callee = withWrappers(node);
  const sequence = parentOf(callee);
  if (sequence?.type === 'SequenceExpression' && sequence.expressions.length === 2) {
    if (sequence.expressions[0]!.type === 'NumericLiteral') callee = sequence;
  }
  const call = parentOf(callee);
  return isCall(call) && call.callee === callee ? call : undefined;
}

/** The constant that takes the helper under another name. */
function aliasOf(node: t.Node): Binding | undefined {
  const parent = parentOf(withWrappers(node));
  if (parent?.type === 'TSImportEqualsDeclaration') return bindingOf(parent.id);
  const isValue = parent?.type === 'VariableDeclarator' && parent.init === withWrappers(node);
  const binding = isValue ? bindingOf(parent.id) : undefined;
  return binding && !binding.redeclared && !binding.writes.length ? binding : undefined;
}

/** The variable that an import or a destructuring makes of a name. */
function unpackedAs(name: t.Node): Binding | undefined {
  const parent = parentOf(name)!;
  if (parent.type === 'ImportSpecifier' && parent.imported === name) return bindingOf(parent.local);
  if (
    parent.type !== 'ObjectProperty' ||
    parent.key !== name ||
    parentOf(parent)?.type !== 'ObjectPattern'
  )
    return undefined;
  return bindingOf(parent.value.type === 'AssignmentPattern' ? parent.value.left : parent.value);
}

/** Defining, exporting or naming the type of a helper is no use of it, unless it leaves under a name we do not look for. */
function isPlumbing(node: t.Node, isHelperName: (name: string | undefined) => boolean): boolean {
  const value = withWrappers(node);
  const parent = isReExport(node) ? node : parentOf(value)!;
  if (isWriteTarget(node)) return true;
  switch (parent.type) {
    case 'ExportSpecifier':
      return (
        isHelperName(specifierName(parent.exported)) || specifierName(parent.exported) === 'default'
      );
    case 'ObjectProperty':
      return isHelperName(keyName(parent));
    case 'AssignmentExpression':
      return isMember(parent.left)
        ? isHelperName(keyName(parent.left)) || keyName(parent.left) === 'exports'
        : isHelperName((parent.left as t.Identifier).name);
    case 'UnaryExpression':
    case 'ExportDefaultDeclaration':
    case 'TSExportAssignment':
      return true;
    case 'MemberExpression':
      return !/^(call|apply|bind)$/.test(keyName(parent) ?? '');
    case 'TSImportEqualsDeclaration':
      return true;
    case 'CallExpression':
      return parent.arguments.some(
        (argument) => argument.type === 'StringLiteral' && isHelperName(argument.value),
      );
    default:
      return (
        /^TS(TypeQuery|QualifiedName|TypeReference)$/.test(parent.type) ||
        ancestor(node, (up) => 'declare' in up && up.declare === true) !== undefined
      );
  }
}

/** Something unreadable called `ok_` is taken for an assertion only where it is used like one. */
function isMereName({ name, meaning, definition }: Helper, call: Call | undefined): boolean {
  if (definition || !(meaning instanceof Refusal) || meaning.reason !== 'not-understood')
    return false;
  return !call || (!/assert/i.test(name) && usageOf(call) === 'used');
}

const isExported = (binding: Binding): boolean =>
  parentOf(parentOf(binding.declaration)!)?.type === 'ExportNamedDeclaration';

/** In `export { ok_ as truthy } from 'm'`, the name is no variable. */
const isReExport = (node: t.Node): node is t.ExportSpecifier =>
  node.type === 'ExportSpecifier' && Boolean((parentOf(node) as t.ExportNamedDeclaration).source);

function exportedName(node: t.Node): string | undefined {
  const parent = isReExport(node) ? node : parentOf(withWrappers(node))!;
  if (parent.type === 'ExportSpecifier') return specifierName(parent.exported);
  if (parent.type !== 'AssignmentExpression') return aliasOf(node)?.name;
  return /^(?:module\.)?exports\.([^.]+)$/.exec(dottedName(parent.left) ?? '')?.[1];
}

/** Unlike a listed helper, one that was found by its definition counts only where it is handed on to be called. */
function isHandedOn(node: t.Node): boolean {
  const user = parentOf(withWrappers(node));
  if (isMember(user)) return /^(call|apply|bind)$/.test(keyName(user) ?? '');
  return isCall(user) && /\.(forEach|map|every|then)$/.test(dottedName(user.callee) ?? '.map');
}

export const bySourceOrder = (a: Mention, b: Mention): number =>
  (a.call ?? a.node).start! - (b.call ?? b.node).start!;

export function findMentions(
  file: SourceFile,
  names: ReadonlySet<string>,
  helpers: Helpers,
): Mention[] {
  const candidates = new Set<t.Node>();
  const follow = (binding: Binding | undefined): void => {
    for (const reference of binding?.references ?? []) candidates.add(reference);
  };
  for (const name of names) {
    for (const node of file.names.get(name) ?? []) {
      const parent = parentOf(node)!;
      if (isMember(parent) && parent.property === node && keyName(parent) === name)
        candidates.add(parent);
      else if (parent.type === 'TSQualifiedName' && parent.right === node) candidates.add(parent);
      else if (isReExport(parent)) candidates.add(parent);
      else if (node.type.endsWith('Literal') || !isReference(node)) follow(unpackedAs(node));
      else if (node.type === 'Identifier' && bindingOf(node)?.id !== node) candidates.add(node);
    }
  }

  const isHelperName = (name: string | undefined): boolean => name !== undefined && names.has(name);
  const mentions: Mention[] = [];
  for (const node of candidates) {
    const helper = helpers.at(node);
    if (!helper) continue;
    const call = callOf(node);
    const alias = aliasOf(node);
    follow(alias);
    const isUse =
      helper.likeness !== undefined
        ? isHandedOn(node)
        : alias
          ? isExported(alias) && !isHelperName(alias.name)
          : !isPlumbing(node, isHelperName);
    if ((call || isUse) && !isMereName(helper, call))
      mentions.push({ node, helper, call, exportedAs: call ? undefined : exportedName(node) });
  }
  return mentions.sort(bySourceOrder);
}

export const refusalOfValue = ({ exportedAs, helper }: Mention): Refusal =>
  new Refusal(
    'passed-as-value',
    exportedAs
      ? {
          detail: `exported as ${exportedAs}`,
          nextStep: `convert the calls of that name with --assume ${exportedAs}=${helper.name}`,
        }
      : {},
  );
