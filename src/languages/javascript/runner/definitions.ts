// The functions and classes at the top of a file, and how each is used.
import type * as t from '@babel/types';
import { bindingOf } from '../syntax/bindings';
import { dottedName, isCall, isClass, isFunction, parentOf, rootOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { hookFor, isTestName } from './names';

export interface Definition {
  name: string;
  /** Where a finding points. */
  id: t.Node;
  statement: t.Statement;
  /** A function, a class, or a call that wraps a function. */
  value: t.Node;
  /** The expression that reaches it. */
  path: string;
  isExported: boolean;
  /** Whether the statement holds nothing else. */
  standsAlone: boolean;
  /** Statements that only export it, perhaps beside other names. */
  exportLists: t.Statement[];
  /** All other mentions. */
  uses: t.Node[];
}

export const parametersOf = ({ value }: Definition): number =>
  isFunction(value) ? value.params.length : 0;

/** A helper that nothing calls. */
export const isDead = ({ name, value, uses, isExported }: Definition): boolean =>
  isFunction(value) && !uses.length && !isExported && !isTestName(name) && !hookFor(name, 'module');

const EXPORTS = /^(?:module\.)?exports(?:\.([\w$ -]+))?$/;
const WRAPPERS = new Set(['raises', 'timed', 'with_setup']);

function isWrapped(node: t.Node): boolean {
  if (!isCall(node) || !isCall(node.callee) || node.arguments.length !== 1) return false;
  return WRAPPERS.has(dottedName(node.callee.callee)?.replace(/.*\./, '') ?? '');
}

const isDefinable = (node: t.Node | null | undefined): node is t.Node =>
  !!node && (isFunction(node) || isClass(node) || isWrapped(node));

/** `exports.name = value`, or with no name `module.exports = value`. */
export function exportAssignment(
  statement: t.Node,
): { name?: string; target: t.Node; value: t.Node } | undefined {
  const node = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (node?.type !== 'AssignmentExpression' || node.operator !== '=') return undefined;
  const match = EXPORTS.exec(dottedName(node.left) ?? '');
  return match && !bindingOf(rootOf(node.left))
    ? { name: match[1], target: node.left, value: node.right }
    : undefined;
}

/** What a statement lists for export, if that is all it does. */
export function listedBy(statement: t.Node): t.Node[] {
  if (statement.type === 'ExportNamedDeclaration' && !statement.source)
    return statement.specifiers.map((specifier) => (specifier as t.ExportSpecifier).local);
  const value =
    statement.type === 'ExportDefaultDeclaration'
      ? statement.declaration
      : exportAssignment(statement)?.value;
  if (value?.type !== 'ObjectExpression') return value ? [value] : [];
  return value.properties.map((entry) => (entry.type === 'ObjectProperty' ? entry.value : entry));
}

function declaredBy(
  statement: t.Statement,
): { id: t.Identifier; value: t.Node; standsAlone: boolean }[] {
  const node = (statement as t.ExportNamedDeclaration).declaration ?? statement;
  if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration')
    return node.id ? [{ id: node.id, value: node, standsAlone: true }] : [];
  if (node.type !== 'VariableDeclaration') return [];
  return node.declarations.flatMap(({ id, init }) =>
    id.type === 'Identifier' && isDefinable(init)
      ? { id, value: init, standsAlone: node.declarations.length === 1 && !id.typeAnnotation }
      : [],
  );
}

export function definitionsOf(file: SourceFile, body: t.Statement[]): Definition[] {
  const lists = new Map(body.flatMap((one) => listedBy(one).map((entry) => [entry, one] as const)));
  return body.flatMap((statement): Definition[] => {
    const assigned = exportAssignment(statement);
    if (assigned?.name && isDefinable(assigned.value)) {
      const { name, target, value } = assigned;
      const mentions = (file.names.get(name) ?? []).map((node) => parentOf(node)!);
      const uses = mentions.filter((node) => node !== target && node.type === 'MemberExpression');
      const path = file.slice(target);
      return [
        {
          name,
          id: target,
          statement,
          value,
          path,
          isExported: true,
          standsAlone: true,
          exportLists: [],
          uses,
        },
      ];
    }
    return declaredBy(statement).map(({ id, value, standsAlone }) => {
      const binding = bindingOf(id);
      const references = binding?.references ?? [];
      const exportLists = references.flatMap((node) => lists.get(node) ?? []);
      const isOverloaded = file.names
        .get(id.name)!
        .some((node) => parentOf(node)?.type === 'TSDeclareFunction');
      return {
        name: id.name,
        id,
        statement,
        value,
        path: id.name,
        isExported: statement.type.startsWith('Export') || exportLists.length > 0,
        standsAlone: standsAlone && binding?.isConstant === true && !isOverloaded,
        exportLists,
        uses: references.filter((node) => !lists.has(node)),
      };
    });
  });
}
