// `const db = open()` among the tests becomes `let db` above them, and an assignment where it stood.
import type * as t from '@babel/types';
import type { Edit } from '../../../model/edits';
import { bindingOf, type Binding } from '../syntax/bindings';
import { dottedName, rangeOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { ownNodes } from './statements';

export function declaredIn(statement: t.Node): Binding[] {
  if (statement.type === 'FunctionDeclaration' || statement.type === 'ClassDeclaration')
    return [bindingOf(statement.id!)!];
  if (statement.type !== 'VariableDeclaration') return [];
  return statement.declarations
    .flatMap(({ id }) => ownNodes(id))
    .flatMap((node) => {
      const binding = bindingOf(node);
      const declares = binding && [binding.id, ...binding.redeclarations].some((id) => id === node);
      return declares ? binding : [];
    });
}

/** The type that a `let` without a value needs. Nothing where only the compiler knows it. */
export function typeOf({ id, declaration }: Binding, file: SourceFile): string | undefined {
  const { id: target, init } = declaration as t.VariableDeclarator;
  if (target !== id) return undefined;
  if (id.typeAnnotation)
    return file.slice((id.typeAnnotation as t.TSTypeAnnotation).typeAnnotation);
  const call = init?.type === 'AwaitExpression' ? init.argument : init;
  if (call?.type !== 'CallExpression' && call?.type !== 'NewExpression') return undefined;
  // Of a generic or an overloaded function, `ReturnType` would say something else.
  const maker = bindingOf(call.callee)?.declaration as t.FunctionDeclaration | undefined;
  if (!/^(?:Function|Class)Declaration$/.test(maker?.type ?? '') || maker!.typeParameters)
    return undefined;
  const name = dottedName(call.callee)!;
  if (call.type === 'NewExpression') return name;
  return call === init ? `ReturnType<typeof ${name}>` : `Awaited<ReturnType<typeof ${name}>>`;
}

/** Edits that make assignments of a declaration. */
export function asAssignments({ start, declarations }: t.VariableDeclaration): Edit[] {
  const needsParentheses = declarations[0]!.id.type === 'ObjectPattern';
  const end = declarations.at(-1)!.end!;
  return [
    { start: start!, end: declarations[0]!.start!, text: needsParentheses ? '(' : '' },
    ...declarations.flatMap(({ id }) => {
      const { typeAnnotation } = id as t.Identifier;
      return typeAnnotation ? { ...rangeOf(typeAnnotation), text: '' } : [];
    }),
    ...(needsParentheses ? [{ start: end, end, text: ')' }] : []),
  ];
}
