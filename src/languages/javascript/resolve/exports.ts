import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { bindingOf } from '../syntax/bindings';
import {
  dottedName,
  isCall,
  isMember,
  keyName,
  loadedModule,
  parentOf,
  specifierName,
} from '../syntax/nodes';
import { patternNames } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { amdDependencies } from './wrappers';
import { assignmentTo } from './writes';

/** An expression or declaration of this file, or a name (none for the namespace) of another module. */
export type ExportSource = t.Node | { module: string; name?: string };

/** Properties that are assigned to `exports` are not listed: they are writes like any other. */
export interface ExportTable {
  named: Map<string, ExportSource[]>;
  /** `export * from` these. */
  starred: string[];
  /** `module.exports = …`, `export = …`, and the last argument of AMD's `define`. */
  whole: { site: t.Node; source: t.Node }[];
}

/** `exports` or `module.exports`, as CommonJS or an AMD loader provides it. */
export function isExportsObject(node: t.Node): boolean {
  const root = isMember(node) && keyName(node) === 'exports' ? node.object : node;
  if (root.type !== 'Identifier' || root.name !== (root === node ? 'exports' : 'module'))
    return false;
  const binding = bindingOf(root);
  return !binding || (binding.kind === 'parameter' && !!amdDependencies(binding.declaration));
}

function collectModuleExports(file: SourceFile, table: ExportTable): void {
  const add = (name: string, source: ExportSource): void => {
    // An overload or a type of the same name is not a second definition.
    if ('type' in source && /^TS(DeclareFunction|Interface|TypeAlias)/.test(source.type)) return;
    cached(table.named, name, (): ExportSource[] => []).push(source);
  };
  for (const statement of file.program.body) {
    if (statement.type === 'ExportAllDeclaration') table.starred.push(statement.source.value);
    if (statement.type === 'TSExportAssignment')
      table.whole.push({ site: statement, source: statement.expression });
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

export const exportsObjectsIn = (file: SourceFile): t.Node[] =>
  (file.names.get('exports') ?? [])
    .map((node) =>
      (parentOf(node) as t.MemberExpression).property === node ? parentOf(node)! : node,
    )
    .filter(isExportsObject);

function collectScriptExports(file: SourceFile, table: ExportTable): void {
  const isClosureModule = file.names.has('goog') && /\bgoog\.module\(/.test(file.text);
  for (const object of exportsObjectsIn(file)) {
    const site = assignmentTo(object);
    if (site && (isMember(object) || isClosureModule))
      table.whole.push({ site, source: site.right });
    const user = parentOf(object);
    const starred =
      isCall(user) && user.arguments[1] === object && loadedModule(user.arguments[0]!);
    if (starred) table.starred.push(starred);
  }
  // A UMD file says the same to both loaders.
  if (table.whole.length) return;
  for (const callee of file.globalUses('define')) {
    const site = parentOf(callee);
    const source = isCall(site) && dottedName(site.callee) === 'define' && site.arguments.at(-1);
    if (source) table.whole.push({ site, source });
  }
}

const tables = attached<SourceFile, ExportTable>();

export function exportsOf(file: SourceFile): ExportTable {
  return cached(tables, file, () => {
    const table: ExportTable = { named: new Map(), starred: [], whole: [] };
    collectModuleExports(file, table);
    collectScriptExports(file, table);
    return table;
  });
}

/** After `module.exports = …`, the variable `exports` is some other object. */
export const isDetached = (file: SourceFile, target: t.Node): boolean =>
  !isMember(target) &&
  isExportsObject(target) &&
  !bindingOf(target) &&
  exportsOf(file).whole.some(({ site }) => site.type === 'AssignmentExpression') &&
  !exportsObjectsIn(file).some((object) => !isMember(object) && assignmentTo(object));

/** Those that are declared with `export`, or assigned to `exports` one by one. */
export function exportedNames(file: SourceFile): string[] {
  const assigned = exportsObjectsIn(file).flatMap((object) => {
    const member = parentOf(object);
    return (isMember(member) && assignmentTo(member) && keyName(member)) || [];
  });
  return [...new Set([...exportsOf(file).named.keys(), ...assigned])];
}
