// The statements that load modules, and what their variables hold.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { bindingOf, type Binding } from '../syntax/bindings';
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
  type Call,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';

export const NAMESPACE = '*';

export interface Import {
  module: string;
  /** An export's name or NAMESPACE. Nothing for the default export, or for all that `require` returns. */
  imported?: string;
}

export const canonical = (module: string): string => module.replace(/^node:/, '');
export const isRelative = (module: string): boolean => /^\.\.?(\/|$)/.test(module);

export const statementOf = ({ declaration }: Binding): t.Node =>
  declaration.type === 'TSImportEqualsDeclaration' ? declaration : parentOf(declaration)!;

/** The module in `require('m')`, `require('m').a` or `await import('m')`. */
export function moduleBehind(expression: t.Node | null | undefined): string | undefined {
  if (!expression) return undefined;
  const node = unwrap(expression);
  return isMember(node) ? moduleBehind(node.object) : loadedModule(node);
}

/** The module that a specifier or declarator takes its value from. */
export function moduleOfDeclaration(declaration: t.Node): string | undefined {
  if (declaration.type === 'VariableDeclarator') return moduleBehind(declaration.init);
  const statement = parentOf(declaration);
  return statement?.type === 'ImportDeclaration' ? statement.source.value : requiredBy(declaration);
}

const MAX_ALIASES = 5;

/** The variable that loads a call's helper, behind aliases such as `const eq = h.eq`. */
export function loaderOfCallee({ callee }: Call): Binding | undefined {
  let binding = bindingOf(rootOf(callee));
  for (let step = 0; binding && step < MAX_ALIASES; step++) {
    if (moduleOfDeclaration(binding.declaration) !== undefined) return binding;
    const { init } = binding.declaration as Partial<t.VariableDeclarator>;
    binding = init ? bindingOf(rootOf(init)) : undefined;
  }
  return undefined;
}

export function moduleOfCallee(call: Call): string | undefined {
  const loader = loaderOfCallee(call);
  return loader && moduleOfDeclaration(loader.declaration);
}

export function requiredBy(statement: t.Node): string | undefined {
  if (
    statement.type === 'TSImportEqualsDeclaration' &&
    statement.moduleReference.type === 'TSExternalModuleReference'
  ) {
    return statement.moduleReference.expression.value;
  }
  if (statement.type !== 'VariableDeclaration') return undefined;
  const isRequire = ({ init }: t.VariableDeclarator): boolean =>
    moduleBehind(init) !== undefined && unwrap(init!).type !== 'AwaitExpression';
  return statement.declarations.every(isRequire)
    ? moduleBehind(statement.declarations[0]!.init)
    : undefined;
}

/** The module of a statement that does nothing but load it. */
export function moduleOfStatement(statement: t.Node): string | undefined {
  if (statement.type === 'ImportDeclaration') return statement.source.value;
  return statement.type === 'ExpressionStatement' && isCall(statement.expression)
    ? loadedModule(statement.expression)
    : requiredBy(statement);
}

const CLOSURE_HEADER =
  /^goog\.(module(\.declareLegacyNamespace)?|provide|require(Type)?|setTestOnly|forwardDeclare|declareModuleId)$/;

function isClosureHeader(statement: t.Node): boolean {
  const value =
    statement.type === 'VariableDeclaration'
      ? statement.declarations.at(-1)!.init
      : (statement as t.ExpressionStatement).expression;
  return value?.type === 'CallExpression' && CLOSURE_HEADER.test(dottedName(value.callee) ?? '');
}

/** A statement that only loads a module, so that none of this file's code has run after it. */
export const isLoad = (statement: t.Node): boolean =>
  moduleOfStatement(statement) !== undefined || isClosureHeader(statement);

export function leadingLoads(statements: readonly t.Statement[]): readonly t.Statement[] {
  const end = statements.findIndex((statement) => !isLoad(statement));
  return end === -1 ? statements : statements.slice(0, end);
}

export const isTypeOnly = ({ declaration }: Binding): boolean =>
  [declaration, parentOf(declaration)].some((node) =>
    /^type/.test((node as t.ImportSpecifier | undefined)?.importKind ?? ''),
  );

const IN_A_TYPE =
  /^TS(TypeReference|TypeQuery|QualifiedName|ExpressionWithTypeArguments|InterfaceHeritage|ClassImplements)$/;

/** TypeScript drops an import that has no such name, and so never loads its module. */
export const isUsedAsValue = (binding: Binding): boolean =>
  !isTypeOnly(binding) && binding.references.some((use) => !IN_A_TYPE.test(parentOf(use)!.type));

/** What a variable was imported as, when it is a module or one export of it. */
export function importOf(binding: Binding): Import | undefined {
  const { declaration, id } = binding;
  const module = moduleOfDeclaration(declaration);
  if (module === undefined || !binding.isConstant || isTypeOnly(binding)) return undefined;
  if (declaration.type === 'ImportNamespaceSpecifier') return { module, imported: NAMESPACE };
  if (declaration.type === 'ImportSpecifier') {
    const imported = specifierName(declaration.imported);
    return imported === 'default' ? { module } : { module, imported };
  }
  if (declaration.type !== 'VariableDeclarator') return { module };
  const init = unwrap(declaration.init!);
  if (declaration.id === id) {
    if (!isMember(init)) return isCall(init) ? { module } : { module, imported: NAMESPACE };
    const imported = loadedModule(unwrap(init.object)) === undefined ? undefined : keyName(init);
    return imported ? { module, imported } : undefined;
  }
  const property = parentOf(id)!;
  const imported =
    property.type === 'ObjectProperty' && parentOf(property) === declaration.id && !isMember(init)
      ? keyName(property)
      : undefined;
  return imported ? { module, imported } : undefined;
}

export const requireCalls = (file: SourceFile): t.Node[] =>
  (file.names.get('require') ?? [])
    .map((name) => parentOf(name)!)
    .filter((call) => loadedModule(call) !== undefined);

const loadedModules = attached<SourceFile, string[]>();

/** Every module that the file imports, re-exports or requires at run time. */
export const modulesLoadedBy = (file: SourceFile): readonly string[] =>
  cached(loadedModules, file, () => {
    const declared = file.program.body.flatMap((statement) => {
      const { source, importKind, exportKind } = statement as Partial<
        Pick<t.ImportDeclaration, 'source' | 'importKind'> & { exportKind: string }
      >;
      if (importKind === 'type' || exportKind === 'type') return [];
      return source?.value ?? requiredBy(statement) ?? [];
    });
    return [...new Set([...declared, ...requireCalls(file).map((call) => loadedModule(call)!)])];
  });
