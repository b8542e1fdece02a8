// What a file's own annotations say about an expression, for runs without the type checker.
import type * as t from '@babel/types';
import { ANY, Kind, NUMBER, OBJECT, globalName, kindsOf } from '../operands/kinds';
import type { StaticType } from '../operands/type-facts';
import { bindingOf } from '../syntax/bindings';
import { isCall, isFunction, isMember, keyName, parentOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';

const KEYWORD_KINDS: Partial<Record<string, number>> = {
  TSUndefinedKeyword: Kind.undefined,
  TSVoidKeyword: Kind.undefined,
  TSNullKeyword: Kind.null,
  TSBooleanKeyword: Kind.boolean,
  TSStringKeyword: Kind.string,
  TSNumberKeyword: NUMBER,
  TSBigIntKeyword: Kind.bigint,
  TSArrayType: Kind.array,
  TSTypeLiteral: OBJECT,
};

const NOT_NULLISH = ANY & ~(Kind.undefined | Kind.null);
const SILENT: StaticType = { kinds: NOT_NULLISH, isUnknown: false };

function kindsOfType(type: t.Node): number {
  if (type.type === 'TSUnionType')
    return type.types.reduce((kinds, member) => kinds | kindsOfType(member), 0);
  return type.type === 'TSLiteralType'
    ? kindsOf(type.literal)
    : (KEYWORD_KINDS[type.type] ?? NOT_NULLISH);
}

function fromAnnotation(
  annotation: t.Node | null | undefined,
  isOptional?: boolean | null,
): StaticType | undefined {
  const type = annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : annotation;
  return type
    ? {
        kinds: kindsOfType(type) | (isOptional ? Kind.undefined : 0),
        isUnknown: type.type === 'TSUnknownKeyword',
        isAny: type.type === 'TSAnyKeyword',
        isWide: !isOptional && /^TS(Number|String)Keyword$/.test(type.type),
      }
    : undefined;
}

/** The first annotation of a property or method with this name, on whichever type. */
function memberType(
  file: SourceFile,
  name: string | undefined,
  isCalled: boolean,
): StaticType | undefined {
  for (const key of file.names.get(name ?? '')?.slice(0, 20) ?? []) {
    const member = parentOf(key) as
      t.TSPropertySignature | t.TSMethodSignature | t.ClassProperty | t.ClassMethod;
    if (member.key !== key || isCalled !== /Method/.test(member.type)) continue;
    const type = fromAnnotation(
      member.type === 'ClassMethod' ? member.returnType : member.typeAnnotation,
      !isCalled && member.optional,
    );
    if (type) return type;
  }
  return undefined;
}

const MAY_FIND_NOTHING = /^(get|at|find|findLast|pop|shift|match|exec|codePointAt)$/;
const orUndefined = (type: StaticType): StaticType => ({
  ...type,
  kinds: type.kinds | Kind.undefined,
  isWide: false,
});

export function declaredType(
  file: SourceFile,
  node: t.Node,
  checksIndexedAccess: boolean,
  steps = 4,
): StaticType {
  if (node.type === 'TSAsExpression' || node.type === 'TSTypeAssertion')
    return fromAnnotation(node.typeAnnotation)!;
  if (node.type === 'TSNonNullExpression' || steps === 0) return SILENT;
  if (node.type === 'AwaitExpression')
    return declaredType(file, node.argument, checksIndexedAccess, steps - 1);
  if (isMember(node)) {
    const type = memberType(file, keyName(node), false) ?? SILENT;
    return node.type === 'OptionalMemberExpression' || (node.computed && checksIndexedAccess)
      ? orUndefined(type)
      : type;
  }
  if (isCall(node) && globalName(node.callee) === 'JSON.parse') return { ...SILENT, isAny: true };
  if (isCall(node) && kindsOf(node) === ANY) {
    const method = isMember(node.callee) ? keyName(node.callee) : undefined;
    const binding = bindingOf(node.callee);
    const callee = binding?.constantValue ?? binding?.declaration;
    const type =
      callee && binding?.kind !== 'parameter' && isFunction(callee)
        ? fromAnnotation(callee.returnType)
        : memberType(file, method, true);
    const mayBeMissing =
      node.type === 'OptionalCallExpression' || (!type && MAY_FIND_NOTHING.test(method ?? ''));
    return mayBeMissing ? orUndefined(type ?? SILENT) : (type ?? SILENT);
  }
  const binding = bindingOf(node);
  if (!binding) return kindsOf(node) === ANY ? SILENT : { kinds: kindsOf(node), isUnknown: false };
  const annotated = fromAnnotation(binding.id.typeAnnotation, binding.id.optional);
  if (annotated) return annotated;
  if (binding.declaration.type === 'CatchClause') return { ...SILENT, isUnknown: true };
  const { declaration } = binding;
  const init =
    declaration.type === 'VariableDeclarator' && declaration.id === binding.id && declaration.init;
  return init ? declaredType(file, init, checksIndexedAccess, steps - 1) : SILENT;
}
