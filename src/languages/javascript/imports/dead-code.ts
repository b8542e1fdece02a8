// Definitions that can go once nothing uses them, and the comments that are theirs.
import type * as t from '@babel/types';
import { Binding } from '../syntax/bindings';
import { isFunction, parentOf, unwrap } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { lineEnd, nextLineStart } from '../syntax/text';
import { commentsAbove, commentsAfter, isDirective } from './directives';
import { ABOUT_THE_FILE, isBlankLine, statementEnd } from './placement';

export const isInStatementList = (statement: t.Node): boolean =>
  /^(Program|BlockStatement|TSModuleBlock)$/.test(parentOf(statement)!.type);

/** Whether making the value does nothing else. */
function isInert(expression: t.Node): boolean {
  const node = unwrap(expression);
  if (node.type === 'ObjectExpression') return node.properties.every(isInert);
  if (node.type === 'ArrayExpression') return node.elements.every((one) => !one || isInert(one));
  if ('computed' in node && node.computed) return false;
  if (node.type === 'ObjectProperty') return isInert(node.value);
  if (node.type === 'TemplateLiteral') return !node.expressions.length;
  if (node.type === 'UnaryExpression') return node.argument.type === 'NumericLiteral';
  return isFunction(node) || node.type.endsWith('Literal');
}

/** A class that only has methods, such as a helper's own kind of error. */
const isInertClass = ({ superClass, decorators, body }: t.Class): boolean =>
  (!superClass || superClass.type === 'Identifier') &&
  !decorators?.length &&
  body.body.every((member) => {
    const { computed, decorators: own, static: isStatic } = member as t.ClassProperty;
    return (
      member.type !== 'StaticBlock' &&
      !computed &&
      !own?.length &&
      (!isStatic || isFunction(member))
    );
  });

const isInertNamespace = ({ body, declare }: t.TSModuleDeclaration): boolean =>
  !declare &&
  body?.type === 'TSModuleBlock' &&
  body.body.every((member) => {
    const inner = member.type === 'ExportNamedDeclaration' ? member.declaration : member;
    return inner?.type === 'FunctionDeclaration';
  });

/** Outside a module, other files can add to a namespace and use it. */
const isMerged = (file: SourceFile, namespace: t.Node, name: string): boolean =>
  file.program.sourceType !== 'module' ||
  file.names.get(name)!.some((id) => {
    const holder = parentOf(id)!;
    return holder !== namespace && holder.type.endsWith('Declaration');
  });

const isTypeDeclaration = (
  node: t.Node,
): node is t.TSTypeAliasDeclaration | t.TSInterfaceDeclaration =>
  node.type === 'TSTypeAliasDeclaration' || node.type === 'TSInterfaceDeclaration';

/** Scopes know no types, so the ones that a module keeps to itself get bindings here. */
export function privateTypesOf({ program, names }: SourceFile): Map<string, Binding> {
  const declarations =
    program.sourceType === 'module' ? program.body.filter(isTypeDeclaration) : [];
  return new Map(
    declarations.map((one) => [one.id.name, new Binding(one.id, 'other', one, program, names)]),
  );
}

/** The statements that define the variable, or its part of a `var` list, if removing them changes nothing else. */
export function deadStatements(file: SourceFile, binding: Binding): t.Node[] | undefined {
  const { declaration, name, redeclared } = binding;
  const statement =
    declaration.type === 'VariableDeclarator' ? parentOf(declaration)! : declaration;
  if (binding.kind === 'parameter' || redeclared || !isInStatementList(statement)) return undefined;
  if (declaration.type === 'FunctionDeclaration') {
    const overloads = file.names
      .get(name)!
      .map((node) => parentOf(node)!)
      .filter((node) => node.type === 'TSDeclareFunction' && node.id?.name === name)
      .filter((node) => parentOf(node) === parentOf(declaration));
    return [...new Set(overloads), declaration];
  }
  if (isTypeDeclaration(declaration)) return [declaration];
  if (declaration.type === 'TSModuleDeclaration')
    return isInertNamespace(declaration) && !isMerged(file, declaration, name)
      ? [declaration]
      : undefined;
  if (declaration.type === 'ClassDeclaration')
    return isInertClass(declaration) ? [statement] : undefined;
  if (declaration.type !== 'VariableDeclarator' || declaration.id !== binding.id) return undefined;
  const { declarations, kind } = statement as t.VariableDeclaration;
  if (kind.includes('using') || (declaration.init && !isInert(declaration.init))) return undefined;
  return [declarations.length === 1 ? statement : declaration];
}

/** These say something about more than the statement below them. */
const REACHES_FURTHER =
  /@(typedef|callback|import)\b|#(end)?region|-(start|end)\b|nose2assert|^\s*[-=*#/]{4,}\s*$/;

/** The comments that touch a definition and are about it alone. */
export function ownComments(file: SourceFile, statement: t.Node, name: string): t.Comment[] {
  const { text } = file;
  const end = statementEnd(file, statement);
  const above = commentsAbove(file, statement.start!);
  const isDoc = ({ type, value }: t.Comment): boolean =>
    type === 'CommentBlock' && value.startsWith('*');
  const isWider = (comment: t.Comment): boolean =>
    !isDirective(comment) &&
    (ABOUT_THE_FILE.test(comment.value) || REACHES_FURTHER.test(comment.value));
  // With more code right below, a plain comment may be the heading of it all.
  const below = nextLineStart(text, end);
  const standsAlone =
    isBlankLine(text, below) || /^\s*(\/[/*]|\}|<\/)/.test(text.slice(below, lineEnd(text, below)));
  const isNamed = name !== '' && above.some(({ value }) => value.includes(name));
  const takesAll = !above.some(isWider) && (standsAlone || isNamed);
  return [
    ...above.filter((one) => takesAll || isDirective(one) || (isDoc(one) && !isWider(one))),
    ...commentsAfter(file, end).filter((one) => !isWider(one)),
  ];
}
