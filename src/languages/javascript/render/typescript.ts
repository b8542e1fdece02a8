// Adjusts a shape so that a TypeScript file that compiled still does.
import type * as t from '@babel/types';
import type { Narrowing as HelperNarrowing } from '../meaning/meaning';
import {
  FINITE,
  Kind,
  NULLISH,
  NUMBER,
  OBJECT,
  PRIMITIVE,
  definingExpression,
  isOnly,
  kindsOf,
} from '../operands/kinds';
import type { Piece } from '../operands/operand';
import type { StaticType, TypeFacts } from '../operands/type-facts';
import {
  EQUALITY_OPERATORS,
  dottedName,
  isCall,
  isMember,
  isNamed,
  keyName,
  parentOf,
  rangeOf,
  type Call,
} from '../syntax/nodes';
import { fill, pieceNumber, shapeOf } from '../syntax/shape';
import type { SourceFile } from '../syntax/source-file';
import { Assertions, type LegacyCall } from './assertions';
import { isCircular } from './circular';
import { declaredType } from './declared-types';
import { narrowedBy, type Narrowed } from './facts';
import type { Harm } from './later-uses';
import { Narrowing, worstOf } from './narrowing';

export interface TypedCall {
  call: Call;
  pieces: readonly Piece[];
  narrows: HelperNarrowing | undefined;
}

const NARROWING_METHOD = /^\$\$assert\.(strictEqual|deepStrictEqual)\(/;
/** Whatever their names, our predicates and the libraries' equalities are no type guards. */
const PROVIDED_CALL = /^!?\$\$[\w$.]+\([^()]*\)$/;

/** Elsewhere, as in an arrow's body, an assertion narrows nothing. */
const isStatement = (call: Call): boolean =>
  /^(ExpressionStatement|SequenceExpression)$/.test(parentOf(call)!.type);

/** The type that a hole's place in the shape demands, as a cast. */
function demandOn(hole: t.Node): 'number' | 'string' | 'any' | undefined {
  const parent = parentOf(hole)!;
  if (parent.type === 'BinaryExpression')
    return /^([<>]=?|[-+*/%])$/.test(parent.operator) ? 'number' : undefined;
  if (parent.type === 'MemberExpression' && parent.object === hole) return 'any';
  if (!isCall(parent) || !isMember(parent.callee) || parent.callee === hole) return undefined;
  if (isNamed(parent.callee.object, 'Math')) return 'number';
  return keyName(parent.callee) === 'test' ? 'string' : undefined;
}

/** What stands against writing a check as it is. */
export interface Assessment {
  /** The check, with the casts that its operators demand. */
  text: string;
  narrowed: Narrowed[];
  harm: Harm;
  /** The compiler may hold the comparison itself to be impossible. */
  clashes: boolean;
  /** In a loop, it would make a variable's inferred type circular. */
  isCircular: boolean;
  /** Later code relies on this narrowing, so no cast may take it away. */
  mustNarrow: boolean;
}

export class TypeScriptForms {
  private readonly assertions: Assertions;
  private readonly narrowing: Narrowing;

  constructor(
    private readonly file: SourceFile,
    legacy: readonly LegacyCall[],
    private readonly types: TypeFacts | undefined,
    private readonly checksIndexedAccess: boolean,
  ) {
    this.assertions = new Assertions(legacy);
    this.narrowing = new Narrowing(file, this.assertions, types);
  }

  /** Nothing if the check would not narrow as the helper did, and later code needs that. */
  assess(check: string, typed: TypedCall): Assessment | undefined {
    const { call, pieces, narrows } = typed;
    const text = this.withDemandsMet(check, typed);
    const { root } = shapeOf(text);
    const isMethod = NARROWING_METHOD.test(text);
    const subject =
      isMethod && pieces[pieceNumber((root as t.CallExpression).arguments[0]!) ?? -1]?.node;
    const narrowed: Narrowed[] = !isStatement(call)
      ? []
      : isMethod
        ? subject
          ? [{ reference: subject, is: 'anything' }]
          : []
        : PROVIDED_CALL.test(text)
          ? []
          : narrowedBy(root, pieces);

    const promised = pieces[0]?.node;
    const mustNarrow =
      narrows !== undefined &&
      promised !== undefined &&
      isStatement(call) &&
      (narrows === 'condition' || this.narrowing.isReliedOn(promised, call));
    const isPromised = ({ reference }: Narrowed): boolean =>
      narrows === 'condition' ||
      (narrows === 'operand' && this.narrowing.isSame(reference, promised!));
    if (mustNarrow && narrows === 'operand' && !narrowed.some(isPromised)) return undefined;

    const harms = narrowed.map((one) => (isPromised(one) ? 'none' : this.harmOf(one, call)));
    return {
      text,
      narrowed,
      harm: worstOf(harms),
      clashes: this.mayNotOverlap(root, typed),
      isCircular:
        isMethod &&
        !narrows &&
        isStatement(call) &&
        isCircular(call, (use) => this.narrowing.mayNarrow(use)),
      mustNarrow,
    };
  }

  /** The last resort: the check with a cast that keeps the compiler from drawing conclusions. */
  withCast(assessment: Assessment, pieces: readonly Piece[]): Assessment | undefined {
    const { text, harm, clashes, mustNarrow } = assessment;
    if (mustNarrow) return clashes ? undefined : assessment;
    if (harm !== 'breaks' && !clashes) return assessment;
    const cast = NARROWING_METHOD.test(text)
      ? text.replace('(', '<unknown>(')
      : this.withoutNarrowing(text, pieces, clashes);
    return { ...assessment, text: cast, narrowed: [] };
  }

  /** Tells the calls after this one what the compiler will believe there. */
  settle(call: Call, { narrowed }: Assessment): void {
    this.assertions.record(call, narrowed);
  }

  /** Node's types want a message to be a string or an Error. */
  message(template: string, node: t.Node | undefined): string {
    const type = node && this.typeOf(node);
    const isText =
      !type || (!type.isUnknown && type.kinds & (Kind.string | Kind.otherObject | Kind.undefined));
    return isText ? template : `String(${template})`;
  }

  private typeOf(node: t.Node): StaticType {
    return (
      this.types?.typeAt(rangeOf(node)) ?? declaredType(this.file, node, this.checksIndexedAccess)
    );
  }

  private harmOf(narrowed: Narrowed, call: Call): Harm {
    const { reference } = narrowed;
    // A `number` that equals a `number` is still a `number`.
    if ('to' in narrowed && [reference, narrowed.to].every((side) => this.typeOf(side).isWide))
      return 'none';
    // A type guard takes from `any` the freedom to have every member.
    if (narrowed.is === 'typed' && this.typeOf(reference).isAny)
      return this.narrowing.isUsedLater(reference, call) ? 'breaks' : 'none';
    return this.narrowing.harmOf(narrowed, call);
  }

  /** The helper took `number | undefined` or `unknown`, which `<` and `.test` do not. */
  private withDemandsMet(check: string, { call, pieces }: TypedCall): string {
    const casts = new Map<string, string>();
    const { free } = shapeOf(check);
    const isGuarded = /typeof \$\d+ ===/.test(check);
    for (const hole of free) {
      const node = pieces[pieceNumber(hole) ?? -1]?.node;
      const demand = node && demandOn(hole);
      if (!demand || (isGuarded && check.includes(`typeof ${hole.name} `))) continue;
      const { kinds, isUnknown } = this.typeOf(node);
      if (isUnknown) casts.set(hole.name, `${hole.name} as ${demand}`);
      else if (demand === 'any' && this.narrowing.isHeldNullish(node, call))
        casts.set(hole.name, `${hole.name} as any`);
      else if (kinds & NULLISH) casts.set(hole.name, `${hole.name}!`);
    }
    const { root } = shapeOf(check);
    const tested = [root, (root as t.UnaryExpression).argument].find(
      (node) => node?.type === 'BinaryExpression' && node.operator === 'instanceof',
    ) as t.BinaryExpression | undefined;
    const instance = tested && pieces[pieceNumber(tested.left) ?? -1]?.node;
    if (
      instance &&
      (isOnly(this.typeOf(instance).kinds, PRIMITIVE) ||
        this.narrowing.isHeldNullish(instance, call))
    )
      casts.set(dottedName(tested.left)!, `${dottedName(tested.left)} as unknown`);
    return casts.size ? fill(check, (name) => casts.get(name)) : check;
  }

  /** TypeScript rejects `a === b` when it believes that the two cannot be equal. */
  private mayNotOverlap(root: t.Node, { pieces, call }: TypedCall): boolean {
    if (root.type !== 'BinaryExpression' || !EQUALITY_OPERATORS.has(root.operator)) return false;
    const [left, right] = [root.left, root.right].map(
      (side) => pieces[pieceNumber(side) ?? -1]?.node ?? side,
    ) as [t.Node, t.Node];
    if ([left, right].some((side) => side.type === 'NullLiteral' || isNamed(side, 'undefined')))
      return false;
    // Comparing with a new object, or with NaN, is an error of its own.
    if (
      [left, right].some(
        (side) => /^(Object|Array)Expression$/.test(side.type) || isNamed(side, 'NaN'),
      )
    )
      return true;
    if (this.narrowing.isStale(left, right, call) || this.narrowing.isStale(right, left, call))
      return true;
    const arePieces = pieceNumber(root.left) !== undefined && pieceNumber(root.right) !== undefined;
    if (this.types && arePieces) return !this.types.comparable(rangeOf(left), rangeOf(right));
    const widen = (kinds: number): number =>
      (kinds & NUMBER ? kinds | NUMBER : kinds) | (kinds & OBJECT ? OBJECT : 0);
    const [a, b] = [left, right].map((side) => declaredType(this.file, side, false).kinds) as [
      number,
      number,
    ];
    if (!(widen(a) & widen(b)) && !isOnly(a, NULLISH) && !isOnly(b, NULLISH)) return true;
    const hasOneValue = (side: t.Node): boolean => {
      const value = definingExpression(side);
      return (
        /^(String|Boolean)Literal$/.test(value.type) ||
        (isOnly(kindsOf(value), FINITE) && value.type !== 'BinaryExpression') ||
        /^[A-Z]\w*\.[A-Z]\w*$/.test(dottedName(value) ?? '')
      );
    };
    return root.operator.startsWith('!') && hasOneValue(left) && hasOneValue(right);
  }

  private withoutNarrowing(text: string, pieces: readonly Piece[], clashes: boolean): string {
    const { root } = shapeOf(text);
    if (root.type === 'BinaryExpression' && EQUALITY_OPERATORS.has(root.operator)) {
      const holes = [root.left, root.right].filter(
        (side) => pieceNumber(side) !== undefined,
      ) as t.Identifier[];
      const isReference = (hole: t.Identifier): boolean =>
        /^(Identifier|(Optional)?MemberExpression|TSNonNullExpression)$/.test(
          pieces[pieceNumber(hole)!]!.node.type,
        );
      const hole = holes.find(isReference) ?? (clashes ? holes[0] : undefined);
      if (hole)
        return fill(text, (name) => (name === hole.name ? `${name} as unknown` : undefined));
    }
    return `Boolean(${text})`;
  }
}
