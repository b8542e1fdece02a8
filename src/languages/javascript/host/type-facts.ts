import type * as ts from 'typescript';
import type { Range } from '../../../model/places';
import { ANY, Kind, NULLISH, NUMBER, kindOfNumber } from '../operands/kinds';
import type { TypeFacts } from '../operands/type-facts';

const SOMETHING = ANY & ~NULLISH;
const BUILT_IN_KINDS = new Map([
  ['Set', Kind.set],
  ['ReadonlySet', Kind.set],
  ['Map', Kind.map],
  ['ReadonlyMap', Kind.map],
  ['RegExp', Kind.regExp],
]);

/** Answers the core's questions about one file, by position. */
export function typeFactsFor(
  compiler: typeof ts,
  checker: ts.TypeChecker,
  source: ts.SourceFile,
): TypeFacts {
  const { TypeFlags } = compiler;
  const expressions = new Map<string, ts.Node>();
  const index = (node: ts.Node): void => {
    if (compiler.isExpression(node)) expressions.set(`${node.getStart(source)} ${node.end}`, node);
    node.forEachChild(index);
  };
  index(source);

  const nodeAt = ({ start, end }: Range): ts.Node | undefined => expressions.get(`${start} ${end}`);
  const typeAt = (range: Range): ts.Type => {
    const node = nodeAt(range);
    return node ? checker.getTypeAtLocation(node) : checker.getAnyType();
  };

  const primitives: [ts.TypeFlags, number][] = [
    [TypeFlags.StringLike, Kind.string],
    [TypeFlags.NumberLike, NUMBER],
    [TypeFlags.BooleanLike, Kind.boolean],
    [TypeFlags.BigIntLike, Kind.bigint],
    [TypeFlags.ESSymbolLike, Kind.symbol],
    [TypeFlags.Null, Kind.null],
    [TypeFlags.Undefined, Kind.undefined],
  ];

  function kindsOf(type: ts.Type, whenOpen: number): number {
    if (type.isUnion())
      return type.types.reduce((kinds, member) => kinds | kindsOf(member, whenOpen), 0);
    if (type.isIntersection())
      return (
        type.types.reduce((kinds, member) => kinds & kindsOf(member, whenOpen), ANY) || whenOpen
      );
    if (type.isNumberLiteral())
      return type.value === 0 ? Kind.zero | Kind.negativeZero : kindOfNumber(type.value);
    const primitive = primitives.find(([flags]) => type.flags & flags);
    if (primitive) return primitive[1];
    if (checker.isArrayType(type) || checker.isTupleType(type)) return Kind.array;
    if (!(type.flags & TypeFlags.Object)) {
      const constraint = checker.getBaseConstraintOfType(type);
      return constraint && constraint !== type ? kindsOf(constraint, whenOpen) : whenOpen;
    }
    const isBuiltIn = type.symbol?.declarations?.some((node) =>
      /[\\/]lib\.[\w.]+\.d\.ts$/.test(node.getSourceFile().fileName),
    );
    // A string fits many an interface, so other object types rule out only null and undefined.
    return (isBuiltIn && BUILT_IN_KINDS.get(type.symbol.name)) || SOMETHING;
  }

  return {
    kinds(range) {
      let node = nodeAt(range);
      while (
        node &&
        (compiler.isNonNullExpression(node) || compiler.isParenthesizedExpression(node))
      )
        node = node.expression;
      // A cast is the author's hope, and often in a test a deliberate lie.
      if (!node || compiler.isAssertionExpression(node)) return ANY;
      const symbol =
        compiler.isIdentifier(node) || compiler.isPropertyAccessExpression(node)
          ? checker.getSymbolAtLocation(node)
          : undefined;
      const target =
        symbol && symbol.flags & compiler.SymbolFlags.Alias
          ? checker.getAliasedSymbol(symbol)
          : symbol;
      return (
        kindsOf(checker.getTypeAtLocation(node), ANY) |
        (target ? kindsOf(checker.getTypeOfSymbol(target), ANY) : 0)
      );
    },
    typeAt(range) {
      const type = typeAt(range);
      return {
        kinds: kindsOf(type, SOMETHING),
        isUnknown: Boolean(type.flags & TypeFlags.Unknown),
        isAny: Boolean(type.flags & TypeFlags.Any),
        isWide: Boolean(type.flags & (TypeFlags.Number | TypeFlags.String)),
      };
    },
    isUnion: (range) => checker.getNonNullableType(typeAt(range)).isUnion(),
    comparable(left, right) {
      const [a, b] = [left, right]
        .map(typeAt)
        .map((type) => (type.isUnion() ? type.types : [type]));
      return a!.some((one) =>
        b!.some(
          (other) =>
            checker.isTypeAssignableTo(one, other) || checker.isTypeAssignableTo(other, one),
        ),
      );
    },
    canHold(container, item) {
      const type = typeAt(container);
      const isReference =
        type.flags & TypeFlags.Object &&
        (type as ts.ObjectType).objectFlags & compiler.ObjectFlags.Reference;
      const element =
        type.getNumberIndexType() ??
        (isReference ? checker.getTypeArguments(type as ts.TypeReference)[0] : undefined);
      const hasMethod = type.getProperty('includes') ?? type.getProperty('has');
      return Boolean(hasMethod && element && checker.isTypeAssignableTo(typeAt(item), element));
    },
  };
}
