// Adjusts a shape so that a TypeScript file that compiled still does.
import type * as t from '@babel/types';
import type { Narrowing as HelperNarrowing } from '../meaning/meaning';
import {
  FINITE,
  Kind,
  NULLISH,
  NUMBER,
  OBJECT,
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
import { pieceNumber, shapeOf } from '../syntax/shape';
import type { SourceFile } from '../syntax/source-file';
import { Assertions, type LegacyCall } from './assertions';
import { withDemandsMet, withoutNarrowing } from './casts';
import { isCircular } from './circular';
import { declaredType } from './declared-types';
import { narrowedBy, type Narrowed } from './facts';
import { isStandIn, resolved } from './holes';
import type { Harm } from './later-uses';
import { Narrowing, worstOf } from './narrowing';
import { isNarrowable } from './references';

export interface TypedCall {
  call: Call;
  pieces: readonly Piece[];
  narrows: HelperNarrowing | undefined;
}

const NARROWING_METHOD = /^\$\$assert\.(strictEqual|deepStrictEqual)\(/;
/** Whatever their names, our predicates and the libraries' equalities are no type guards. */
const PROVIDED_CALL = /^!?\$\$[\w$.]+\([^()]*\)$/;
/** It demands nothing of its operands' types. */
const PLAIN_COMPARISON = /^\$\d [!=]==? \$\d$/;

/** Elsewhere, as in an arrow's body, an assertion narrows nothing. */
const isStatement = (call: Call): boolean =>
  /^(ExpressionStatement|SequenceExpression)$/.test(parentOf(call)!.type);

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

const HARMLESS: Omit<Assessment, 'text'> = {
  narrowed: [],
  harm: 'none',
  clashes: false,
  isCircular: false,
  mustNarrow: false,
};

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

  /** Nothing if it cannot compile, or would not narrow as the helper did where later code needs that. */
  assess(check: string, typed: TypedCall): Assessment | undefined {
    const { call, pieces, narrows } = typed;
    const isInert = PROVIDED_CALL.test(check) && !check.startsWith('$$assert.');
    if (isInert && !narrows) return { ...HARMLESS, text: check };
    const text = PLAIN_COMPARISON.test(check)
      ? check
      : withDemandsMet(check, pieces, {
          typeOf: (node) => this.typeOf(node),
          isHeldNullish: (node) => this.narrowing.isHeldNullish(node, call),
        });
    const { root } = shapeOf(text);
    if (this.seeksForeignItem(root, pieces)) return undefined;
    const isMethod = NARROWING_METHOD.test(text);
    const subject = isMethod && resolved((root as t.CallExpression).arguments[0]!, pieces);
    const narrowed: Narrowed[] = !isStatement(call)
      ? []
      : isMethod
        ? subject
          ? [{ reference: subject, is: 'anything' }]
          : []
        : isInert
          ? []
          : narrowedBy(root, pieces).filter(({ reference }) => isNarrowable(reference));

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
      : withoutNarrowing(text, pieces, clashes);
    return { ...assessment, text: cast, narrowed: [] };
  }

  /** Tells the calls after this one what the compiler will believe there. */
  settle(call: Call, { narrowed }: Assessment): void {
    this.assertions.record(call, narrowed);
    for (const { reference } of narrowed)
      if (isStandIn(reference)) this.narrowing.addUse(reference);
  }

  /** Node's types want a message to be a string or an Error. */
  message(template: string, node: t.Node | undefined): string {
    const type = node && this.typeOf(node);
    const isText =
      !type || (!type.isUnknown && type.kinds & (Kind.string | Kind.otherObject | Kind.undefined));
    return isText ? template : `String(${template})`;
  }

  /** `list.includes(item)` wants an item of the list's type, which the helper may not have. */
  private seeksForeignItem(root: t.Node, pieces: readonly Piece[]): boolean {
    const search = root.type === 'UnaryExpression' ? root.argument : root;
    if (!this.types || !isCall(search) || !isMember(search.callee)) return false;
    if (!/^(includes|has)$/.test(keyName(search.callee) ?? '')) return false;
    const [container, item] = [search.callee.object, search.arguments[0]].map(
      (hole) => hole && pieces[pieceNumber(hole) ?? -1]?.range,
    );
    if (!container || !item) return false;
    const { kinds } = this.types.typeAt(container);
    const isCollection = isOnly(kinds, Kind.array | Kind.string | Kind.set | Kind.map);
    return isCollection && !this.types.canHold(container, item);
  }

  private typeOf(node: t.Node): StaticType {
    return (
      this.types?.typeAt(rangeOf(node)) ?? declaredType(this.file, node, this.checksIndexedAccess)
    );
  }

  private harmOf(narrowed: Narrowed, call: Call): Harm {
    const { reference } = narrowed;
    // A `number` that equals a `number` is still a `number`.
    if ('to' in narrowed && [narrowed.to, reference].every((side) => this.typeOf(side).isWide))
      return 'none';
    // A type guard takes from `any` the freedom to have every member.
    if (narrowed.is === 'typed' && this.typeOf(reference).isAny)
      return this.narrowing.isUsedLater(reference, call) ? 'breaks' : 'none';
    return this.narrowing.harmOf(narrowed, call);
  }

  /** TypeScript rejects `a === b` when it believes that the two cannot be equal. */
  private mayNotOverlap(root: t.Node, { pieces, call }: TypedCall): boolean {
    if (root.type !== 'BinaryExpression' || !EQUALITY_OPERATORS.has(root.operator)) return false;
    const [left, right] = [root.left, root.right].map((side) => resolved(side, pieces)) as [
      t.Node,
      t.Node,
    ];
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
}
