// What is known of terms on one path: from the call's shape, and from the branches taken so far.
import { FINITE, Kind, NULLISH, NUMBER, OBJECT, isOnly } from '../operands/kinds';
import type { ArgumentShape } from './shapes';
import { isCallOf, isConstant, kindOfValue, type Primitive, type Term } from './terms';

export const ZEROS = Kind.zero | Kind.negativeZero;
const FALSY = NULLISH | ZEROS | Kind.nan;
const EITHER_WAY = Kind.boolean | Kind.string | Kind.bigint;

const TYPE_NAMES = new Map<Primitive, number>([
  ...(['undefined', 'boolean', 'string', 'bigint', 'symbol', 'function'] as const).map(
    (name) => [name, Kind[name]] as const,
  ),
  ['number', NUMBER],
  ['object', (OBJECT & ~Kind.function) | Kind.null],
]);

const ONLY_VALUES = new Map(
  [undefined, null, 0, -0, NaN].map((value) => [kindOfValue(value), { value }]),
);

/** Built-in tests: the kinds that always pass, and the kinds that can. */
const KIND_TESTS = new Map([
  ['Array.isArray', [Kind.array, Kind.array]],
  ['Number.isNaN', [Kind.nan, Kind.nan]],
  ['Number.isFinite', [FINITE, FINITE]],
  ['Number.isInteger', [ZEROS, FINITE]],
  ['Number.isSafeInteger', [ZEROS, FINITE]],
  ['isNaN', [Kind.nan | Kind.undefined, ~(FINITE | Kind.infinite)]],
  ['isFinite', [FINITE, ~(Kind.nan | Kind.infinite)]],
]);

/** A question that comes down to the kind of one term. */
interface KindTest {
  subject: Term;
  always: number;
  possibly: number;
}

const equalTo = (kinds: number): number => (kinds & ZEROS ? kinds | ZEROS : kinds) & ~Kind.nan;
const isTypeOf = ({ type, name }: Term): boolean => type === 'unary' && name === 'typeof';

function comparedKinds(
  operator: string,
  subject: Term,
  { value, kinds }: Term,
): KindTest | undefined {
  if (isTypeOf(subject) && typeof value === 'string') {
    const named = TYPE_NAMES.get(value) ?? 0;
    return { subject: subject.parts[0]!, always: named, possibly: named };
  }
  if (operator === '==')
    return kinds & NULLISH ? { subject, always: NULLISH, possibly: NULLISH } : undefined;
  const possibly = equalTo(kinds);
  return { subject, always: ONLY_VALUES.has(kinds) ? possibly : 0, possibly };
}

function kindTestOf(test: Term): KindTest | undefined {
  const { type, name, parts } = test;
  const [left, right] = parts as [Term, Term];
  if (type === 'call' && parts.length === 2 && isCallOf(test, name) && KIND_TESTS.has(name)) {
    const [always, possibly] = KIND_TESTS.get(name) as [number, number];
    return { subject: right, always, possibly };
  }
  if (type !== 'binary' || (name !== '===' && name !== '==')) return undefined;
  if (isConstant(right)) return comparedKinds(name, left, right);
  return isConstant(left) ? comparedKinds(name, right, left) : undefined;
}

export class Facts {
  private readonly kinds: Map<string, number>;
  private readonly truths: Map<string, boolean>;
  private readonly values: Map<string, { value: Primitive }>;
  private readonly classes: Map<string, string>;
  /** Pairs that were found to be strictly equal. */
  private readonly equals: [Term, Term][];

  constructor(
    private readonly shapes: readonly ArgumentShape[] = [],
    /** Collects the arguments whose literal value was asked for. */
    private readonly consulted = new Set<number>(),
    inherited?: Facts,
  ) {
    this.kinds = new Map(inherited?.kinds);
    this.truths = new Map(inherited?.truths);
    this.values = new Map(inherited?.values);
    this.classes = new Map(inherited?.classes);
    this.equals = [...(inherited?.equals ?? [])];
  }

  copy(): Facts {
    return new Facts(this.shapes, this.consulted, this);
  }

  /** The same, but for what the call's literals tell. */
  withoutShapes(): Facts {
    return new Facts([], this.consulted, this);
  }

  shapeOf({ type, name }: Term): ArgumentShape | undefined {
    return type === 'argument' ? this.shapes[Number(name)] : undefined;
  }

  kindsOf(one: Term): number {
    return this.kinds.get(one.key) ?? one.kinds;
  }

  is(one: Term, kinds: number): boolean {
    return isOnly(this.kindsOf(one), kinds);
  }

  narrow(one: Term, kinds: number): void {
    if (!isConstant(one)) this.kinds.set(one.key, this.kindsOf(one) & kinds);
  }

  /** The built-in class that it was found to be an instance of. */
  classOf(one: Term): string | undefined {
    return this.classes.get(one.key);
  }

  /** What `typeof` gives. */
  typeOf(one: Term): string | undefined {
    return [...TYPE_NAMES].find(([, kinds]) => this.is(one, kinds))?.[0] as string | undefined;
  }

  valueOf(one: Term): { value: Primitive } | undefined {
    if (isConstant(one)) return { value: one.value };
    const known = ONLY_VALUES.get(this.kindsOf(one)) ?? this.values.get(one.key);
    if (known) return known;
    const type = isTypeOf(one) && this.typeOf(one.parts[0]!);
    if (type) return { value: type };
    if (one.type === 'binary' && one.name === '/' && this.is(one.parts[1]!, ZEROS)) {
      const [above, below] = one.parts.map((part) => this.valueOf(part)?.value);
      if (typeof above === 'number' && typeof below === 'number') return { value: above / below };
    }
    const literal = this.shapeOf(one)?.literal;
    if (literal) this.consulted.add(Number(one.name));
    return literal;
  }

  /** Two arguments are never compared here: that comparison is what the test is about. */
  truthOf(test: Term): boolean | undefined {
    if (isConstant(test)) return Boolean(test.value);
    const known = this.truths.get(test.key);
    if (known !== undefined) return known;
    const literal = this.shapeOf(test)?.literal;
    if (literal) return Boolean(literal.value);
    if (this.is(test, FALSY)) return false;
    if (!(this.kindsOf(test) & (FALSY | EITHER_WAY))) return true;
    const byKind = kindTestOf(test);
    if (byKind && this.is(byKind.subject, byKind.always)) return true;
    if (byKind && !(this.kindsOf(byKind.subject) & byKind.possibly)) return false;
    if (test.type !== 'binary') return undefined;
    const [left, right] = test.parts as [Term, Term];
    if (test.name === 'instanceof' && right.type === 'built-in' && !(this.kindsOf(left) & OBJECT))
      return false;
    if (test.name === '==' && this.truths.get(test.key.replace('==', '==='))) return true;
    const isStrict =
      test.name === '===' ||
      (test.name === '==' && test.parts.every((part) => this.is(part, NUMBER)));
    if (!isStrict) return undefined;
    if (this.is(left, Kind.nan) || this.is(right, Kind.nan)) return false;
    if (left.type === 'argument' && right.type === 'argument') return undefined;
    if (!test.parts.some((part) => part.type !== 'argument' && this.valueOf(part)))
      return undefined;
    const [first, second] = [this.valueOf(left), this.valueOf(right)];
    return first && second && first.value === second.value;
  }

  /** Whether terms of these kinds can be strictly equal, and can differ. */
  relationsOf(left: Term, right: Term): boolean[] {
    if (!(equalTo(this.kindsOf(left)) & this.kindsOf(right))) return [false];
    const [first, second] = [this.valueOf(left), this.valueOf(right)];
    return first && second ? [first.value === second.value] : [true, false];
  }

  assume(test: Term, holds: boolean): void {
    this.truths.set(test.key, holds);
    this.narrow(test, holds ? ~FALSY : FALSY | EITHER_WAY);
    if (this.is(test, Kind.boolean)) this.values.set(test.key, { value: holds });
    const byKind = kindTestOf(test);
    if (byKind) this.narrow(byKind.subject, holds ? byKind.possibly : ~byKind.always);
    if (holds && test.type === 'binary') this.assumeRelation(test);
    for (const [left, right] of this.equals) {
      this.equate(left, right);
      this.equate(right, left);
    }
  }

  private assumeRelation(test: Term): void {
    const [left, right] = test.parts as [Term, Term];
    if (test.name === 'instanceof' || test.name === 'in') this.narrow(right, OBJECT);
    if (test.name === 'instanceof' && right.type === 'built-in') {
      this.narrow(left, OBJECT);
      this.classes.set(left.key, right.name);
    }
    if (test.name === '===') this.equals.push([left, right]);
  }

  private equate(one: Term, other: Term): void {
    this.narrow(one, equalTo(this.kindsOf(other)));
    // 0 is also equal to -0.
    if (isConstant(other) && other.value !== 0) this.values.set(one.key, { value: other.value });
  }
}
