// Everything outside the calls that changes with them: imports added and removed, predicates appended.
import type * as t from '@babel/types';
import { groupBy } from '../../../model/collections';
import type { Edit } from '../../../model/edits';
import { bindingsIn, type Binding } from '../syntax/bindings';
import { parentOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { quoted, type Style } from '../syntax/style';
import type { AssertImport } from './assert-binding';
import {
  appendFunctions,
  insertStatements,
  leadingLoads,
  lineAfter,
  moduleOfDeclaration,
  statementEnd,
  type ModuleStyle,
} from './placement';
import type { Supply } from './predicates';
import { Removal, statementOf } from './removal';

export interface HeaderChange {
  assert?: AssertImport;
  supplies: Supply[];
  removable: ReadonlySet<Binding>;
}

export interface HeaderContext {
  file: SourceFile;
  style: Style;
  moduleStyle: ModuleStyle;
  hasEffects(module: string): boolean;
  /** Statements that load the helpers. New imports go after the last, and so take its place when it goes. */
  helperLoads: ReadonlySet<t.Node>;
}

function specifierList(imports: AssertImport[], separator: string): string {
  return imports
    .map(({ imported, name }) => (imported === name ? name : imported + separator + name))
    .join(', ');
}

function importStatement(
  imports: AssertImport[],
  { file, style, moduleStyle }: HeaderContext,
): string {
  const { module, imported, name } = imports[0]!;
  const source = quoted(module, style);
  if (moduleStyle === 'import-equals' && (!imported || imported === 'strict'))
    return `import ${name} = require(${source})`;
  if (moduleStyle !== 'require')
    return `import ${imported ? `{ ${specifierList(imports, ' as ')} }` : name} from ${source}`;
  const kinds = file.program.body.flatMap((node) =>
    node.type === 'VariableDeclaration' ? node.kind : [],
  );
  const keyword =
    kinds.length && kinds.every((kind) => kind === 'var') && !imported ? 'var' : 'const';
  return `${keyword} ${imported ? `{ ${specifierList(imports, ': ')} }` : name} = require(${source})`;
}

/** Adds named imports to a statement that already takes some from their module. */
function mergedInto(
  file: SourceFile,
  imports: AssertImport[],
  removable: ReadonlySet<Binding>,
): Edit | undefined {
  const loads = leadingLoads(file);
  for (const binding of [...bindingsIn(file.program).values()].reverse()) {
    const { declaration, id } = binding;
    const statement = statementOf(binding);
    if (removable.has(binding) || moduleOfDeclaration(declaration) !== imports[0]!.module) continue;
    const item = parentOf(id)!;
    const isImport =
      item.type === 'ImportSpecifier' && (statement as t.ImportDeclaration).importKind !== 'type';
    const { id: pattern, init } = declaration as t.VariableDeclarator;
    const isRequire =
      item.type === 'ObjectProperty' &&
      parentOf(item) === pattern &&
      init?.type === 'CallExpression' &&
      loads.includes(statement as t.Statement);
    if (!isImport && !isRequire) continue;
    const gap =
      /(?:\r\n|\n)[ \t]*$/.exec(file.text.slice(statement.start!, item.start!))?.[0] ?? ' ';
    return {
      start: item.end!,
      end: item.end!,
      text: `,${gap}${specifierList(imports, isImport ? ' as ' : ': ')}`,
    };
  }
  return undefined;
}

export function headerEdits(
  { assert, supplies, removable }: HeaderChange,
  context: HeaderContext,
): Edit[] {
  const { file, style, helperLoads } = context;
  const needed = [
    ...new Set(
      supplies.flatMap((supply) => (supply.requires ? [supply, supply.requires] : supply)),
    ),
  ];
  const imports: AssertImport[] = [
    ...(assert ? [assert] : []),
    ...needed.flatMap(({ imports, name }) => (imports ? { ...imports, name } : [])),
  ];
  const edits: Edit[] = [];
  const statements: string[] = [];
  for (const group of groupBy(
    imports,
    ({ module, imported }) => `${Boolean(imported)} ${module}`,
  ).values()) {
    const merged = group[0]!.imported ? mergedInto(file, group, removable) : undefined;
    if (merged) edits.push(merged);
    else statements.push(importStatement(group, context));
  }

  const removal = new Removal(file, removable, style, context.hasEffects);
  const loads = leadingLoads(file);
  const isAssertLoad = (statement: t.Node): boolean =>
    /['"](node:)?assert['"]/.test(file.slice(statement));
  const anchor = statements.length
    ? ((assert ? undefined : loads.findLast(isAssertLoad)) ??
      loads.findLast((load) => helperLoads.has(load)) ??
      loads.at(-1))
    : undefined;
  const sharesItsLine =
    anchor !== undefined && lineAfter(file, statementEnd(file, anchor)) === undefined;
  if (sharesItsLine && removal.removed.has(anchor)) removal.replaceStatement(anchor, statements);
  else if (statements.length) edits.push(insertStatements(file, statements, anchor, style));
  const functions = needed.flatMap(({ declaration }) => declaration ?? []);
  const appended = functions.length ? [appendFunctions(file, functions, style)] : [];
  return [...edits, ...removal.finish(anchor), ...appended];
}
