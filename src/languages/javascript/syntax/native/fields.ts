// The kinds of node that differ from Babel's in their fields at most. A kind that is not here, or in
// translate.ts, sends its file to Babel.

/**
 * `Type>BabelType fields`, in Babel's order. `from>to` renames a field, and with `?` Babel has it only
 * when it is set.
 */
const ROWS = `
  ArrayExpression elements
  ArrayPattern elements optional? typeAnnotation?
  AssignmentExpression operator left right
  AssignmentPattern left right
  AwaitExpression argument
  BreakStatement label
  CatchClause param body
  ClassBody body
  ClassDeclaration abstract? declare? id typeParameters? superClass superTypeArguments>superTypeParameters? implements? body
  ClassExpression id typeParameters? superClass superTypeArguments>superTypeParameters? implements? body
  ConditionalExpression test consequent alternate
  ContinueStatement label
  DebuggerStatement
  DoWhileStatement body test
  EmptyStatement
  ExportDefaultDeclaration exportKind? declaration
  ExportNamedDeclaration exportKind? specifiers source declaration attributes?
  ExportSpecifier local exportKind? exported
  ForInStatement left right body
  ForOfStatement await left right body
  ForStatement init test update body
  FunctionDeclaration id generator async typeParameters? params returnType? body
  FunctionExpression id generator async typeParameters? params returnType? body
  IfStatement test consequent alternate
  ImportAttribute key value
  ImportDeclaration importKind? specifiers source attributes
  ImportDefaultSpecifier local
  ImportNamespaceSpecifier local
  ImportSpecifier imported importKind? local
  JSXAttribute name value
  JSXClosingElement name
  JSXClosingFragment
  JSXElement openingElement closingElement children
  JSXEmptyExpression
  JSXExpressionContainer expression
  JSXFragment openingFragment closingFragment children
  JSXIdentifier name
  JSXMemberExpression object property
  JSXOpeningElement name typeArguments>typeParameters? attributes selfClosing
  JSXOpeningFragment
  JSXSpreadAttribute argument
  LabeledStatement body label
  LogicalExpression left operator right
  MetaProperty meta property
  NewExpression callee typeArguments>typeParameters? arguments
  ObjectExpression properties
  ObjectPattern properties optional? typeAnnotation?
  RestElement argument typeAnnotation?
  ReturnStatement argument
  SequenceExpression expressions
  SpreadElement argument
  StaticBlock body
  Super
  SwitchCase consequent test
  SwitchStatement discriminant cases
  TaggedTemplateExpression tag quasi typeArguments>typeParameters?
  ThisExpression
  ThrowStatement argument
  TryStatement block handler finalizer
  UnaryExpression operator prefix argument
  UpdateExpression operator prefix argument
  WhileStatement test body
  WithStatement object body
  YieldExpression delegate argument

  TSAnyKeyword
  TSArrayType elementType
  TSAsExpression expression typeAnnotation
  TSBigIntKeyword
  TSBooleanKeyword
  TSCallSignatureDeclaration typeParameters? params>parameters returnType>typeAnnotation?
  TSClassImplements>TSExpressionWithTypeArguments expression typeArguments>typeParameters?
  TSConditionalType checkType extendsType trueType falseType
  TSConstructSignatureDeclaration typeParameters? params>parameters returnType>typeAnnotation?
  TSConstructorType abstract typeParameters? params>parameters returnType>typeAnnotation?
  TSDeclareFunction declare? id generator async typeParameters? params returnType?
  TSEnumMember id initializer?
  TSFunctionType typeParameters? params>parameters returnType>typeAnnotation?
  TSIndexSignature readonly? parameters typeAnnotation?
  TSIndexedAccessType objectType indexType
  TSInferType typeParameter
  TSInstantiationExpression expression typeArguments>typeParameters
  TSInterfaceBody body
  TSInterfaceDeclaration declare? id typeParameters? extends? body
  TSInterfaceHeritage>TSExpressionWithTypeArguments expression typeArguments>typeParameters?
  TSIntersectionType types
  TSLiteralType literal
  TSMethodSignature key computed optional? typeParameters? params>parameters returnType>typeAnnotation? kind
  TSNamedTupleMember optional label elementType
  TSNeverKeyword
  TSNonNullExpression expression
  TSNullKeyword
  TSNumberKeyword
  TSObjectKeyword
  TSOptionalType typeAnnotation
  TSParameterProperty accessibility? readonly? override? parameter
  TSParenthesizedType typeAnnotation
  TSPropertySignature readonly? key computed optional? typeAnnotation?
  TSQualifiedName left right
  TSRestType typeAnnotation
  TSSatisfiesExpression expression typeAnnotation
  TSStringKeyword
  TSSymbolKeyword
  TSThisType
  TSTupleType elementTypes
  TSTypeAliasDeclaration declare? id typeParameters? typeAnnotation
  TSTypeAnnotation typeAnnotation
  TSTypeAssertion typeAnnotation expression
  TSTypeLiteral members
  TSTypeOperator operator typeAnnotation
  TSTypeParameterDeclaration params
  TSTypeParameterInstantiation params
  TSTypePredicate parameterName typeAnnotation asserts
  TSTypeQuery exprName typeArguments>typeParameters?
  TSTypeReference typeName typeArguments>typeParameters?
  TSUndefinedKeyword
  TSUnionType types
  TSUnknownKeyword
  TSVoidKeyword
`;

export interface Field {
  from: string;
  to: string;
  isOptional: boolean;
}

export const fieldsOf = (words: string): Field[] =>
  (words.match(/\S+/g) ?? []).map((word) => {
    const [from, to = from] = word.replace('?', '').split('>') as [string, string?];
    return { from, to, isOptional: word.endsWith('?') };
  });

export const SHAPES = new Map(
  ROWS.match(/\S.*/g)!.map((row) => {
    const [kind, ...fields] = fieldsOf(row);
    return [kind!.from, { type: kind!.to, fields }];
  }),
);
