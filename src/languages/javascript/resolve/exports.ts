import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import { isGlobal } from '../syntax/bindings';
import {
  dottedName,
  isCall,
  isMember,
  keyName,
  loadedModule,
  parentOf,
  rootOf,
  specifierName,
  unwrap,
} from '../syntax/nodes';
import { patternNames } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';

/** An expression or declaration of this file, or a name (none for the namespace) of another module. */
export type ExportSource = t.Node | { module: string; name?: string };

export interface ExportTable {
  named: Map<string, ExportSource[]>;
  /** `export * from` these. */
  starred: string[];
  /** `module.exports = …` and `export = …`. */
  whole: t.Node[];
  /** `Object.assign(exports, …)`. */
  merged: t.Node[];
}

const isExportsObject = (node: t.Node): boolean =>
  /^(module\.)?exports$/.test(dottedName(node) ?? '') && isGlobal(rootOf(node));

function collectModuleExports(
  file: SourceFile,
  table: ExportTable,
  add: (name: string, source: ExportSource) => void,
): void {
  for (const statement of file.program.body) {
    if (statement.type === 'ExportAllDeclaration') table.starred.push(statement.source.value);
    if (statement.type === 'TSExportAssignment') table.whole.push(statement.expression);
    if (statement.type === 'ExportDefaultDeclaration') add('default', statement.declaration);
    if (statement.type !== 'ExportNamedDeclaration' || statement.exportKind === 'type') continue;
    const { declaration, source } = statement;
    if (declaration?.type === 'VariableDeclaration') {
      for (const id of declaration.declarations.flatMap(({ id }) => patternNames(id)))
        add(id.name, id);
    } else if (declaration && 'id' in declaration && declaration.id?.type === 'Identifier') {
      // Not the identifier, which a parameter of the same name would hide.
      add(declaration.id.name, declaration);
    }
    for (const specifier of statement.specifiers) {
      const exported = specifierName(specifier.exported);
      if (specifier.type === 'ExportSpecifier') {
        add(
          exported,
          source ? { module: source.value, name: specifierName(specifier.local) } : specifier.local,
        );
      } else {
        add(exported, {
          module: source!.value,
          name: specifier.type === 'ExportDefaultSpecifier' ? 'default' : undefined,
        });
      }
    }
  }
}

function collectCommonJsExports(
  file: SourceFile,
  table: ExportTable,
  add: (name: string, source: ExportSource) => void,
): void {
  const objects = (file.names.get('exports') ?? [])
    .map((node) =>
      (parentOf(node) as t.MemberExpression).property === node ? parentOf(node)! : node,
    )
    .filter(isExportsObject);
  for (const object of objects) {
    const user = parentOf(object)!;
    const assignment = isMember(user) ? parentOf(user)! : user;
    if (assignment.type === 'AssignmentExpression' && assignment.left.start === object.start) {
      let value: t.Node = assignment.right;
      while (value.type === 'AssignmentExpression') value = value.right;
      // Compilers first set every export to `void 0`.
      if (value.type === 'UnaryExpression' && value.operator === 'void') continue;
      const name = isMember(user) ? keyName(user) : undefined;
      if (name) add(name, value);
      else if (user === assignment && isMember(object)) table.whole.push(value);
    } else if (isCall(user)) {
      const starred = user.arguments[1] === object ? loadedModule(user.arguments[0]!) : undefined;
      if (starred) table.starred.push(starred);
      if (dottedName(unwrap(user.callee)) === 'Object.assign')
        table.merged.push(...user.arguments.slice(1));
    }
  }
}

const tables = new WeakMap<SourceFile, ExportTable>();

export function exportsOf(file: SourceFile): ExportTable {
  return cached(tables, file, () => {
    const table: ExportTable = { named: new Map(), starred: [], whole: [], merged: [] };
    const add = (name: string, source: ExportSource): void => {
      // An overload or a type of the same name is not a second definition.
      if ('type' in source && /^TS(DeclareFunction|Interface|TypeAlias)/.test(source.type)) return;
      cached(table.named, name, (): ExportSource[] => []).push(source);
    };
    collectModuleExports(file, table, add);
    collectCommonJsExports(file, table, add);
    return table;
  });
}
