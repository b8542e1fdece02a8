import { Unreadable } from '../meaning/condition';
import { ANY, Kind, NULLISH, NUMBER, OBJECT, PRIMITIVE, isOnly } from '../operands/kinds';
import { ZEROS } from './facts';
import type { Path } from './path';
import { isNotANumber } from './plainest';
import { isErrorClass } from './shapes';
import {
  UNDEFINED,
  binary,
  constant,
  isConstant,
  not,
  term,
  truth,
  unary,
  type Act,
  type Primitive,
  type Term,
} from './terms';

/** Values that turn into a number or a string without fail. */
export const TAME = PRIMITIVE & ~(Kind.symbol | Kind.bigint);
export const COUNT = Kind.nonZero | Kind.zero;

// The types are a fiction: any two primitives come here, and JavaScript's own answer is wanted.
const FOLDED: Partial<Record<string, (left: number, right: number) => Primitive>> = {
  '===': (left, right) => left === right,
  '==': (left, right) => left == right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
};

const CONVERSE: Partial<Record<string, string>> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' };

/** As a value, unlike `not`. */
export function negation(path: Path, operand: Term): Term {
  if (isConstant(operand)) return truth(!operand.value);
  const isBoolean = path.facts.is(operand, Kind.boolean);
  if (isBoolean && operand.type === 'unary' && operand.name === '!') {
    const inner = operand.parts[0]!;
    if (path.facts.is(inner, Kind.boolean)) return inner;
  }
  const plain = unary('!', operand, Kind.boolean);
  const { text, level } = operand.type === 'binary' ? not(operand) : plain;
  return { ...plain, text, level };
}

export function applyUnary(path: Path, operator: string, operand: Term): Term {
  const { facts } = path;
  if (operator === '!') return negation(path, operand);
  if (operator === 'void') return UNDEFINED;
  if (operator === 'typeof') {
    // The type of an argument may be the very thing that is tested.
    const type = operand.type !== 'argument' && facts.typeOf(operand);
    return type ? constant(type) : unary(operator, operand, Kind.string);
  }
  const pure = unary(operator, operand, operator === '+' ? NUMBER : NUMBER | Kind.bigint);
  if (operator === '-' && typeof operand.value === 'number')
    return constant(-operand.value, pure.text, pure.level);
  return path.perform(pure, facts.is(operand, TAME) ? undefined : 'converts');
}

function folded(operator: string, left: Term, right: Term): Term | undefined {
  if (![left, right].every((side) => isConstant(side) && isOnly(side.kinds, TAME)))
    return undefined;
  const value = FOLDED[operator]?.(left.value as number, right.value as number);
  if (value === undefined) return undefined;
  const { text, level } = binary(operator, left, right, ANY);
  const isPlain = typeof value !== 'number' || Number.isSafeInteger(value);
  return isPlain ? constant(value) : constant(value, text, level);
}

function equality(path: Path, operator: string, left: Term, right: Term): Term {
  const { facts } = path;
  if (
    left.name === 'typeof' &&
    right.name === 'typeof' &&
    left.type === 'unary' &&
    right.type === 'unary'
  ) {
    const [first, second] = [left, right].map((side) => facts.typeOf(side.parts[0]!));
    if (second) return binary('===', left, constant(second), Kind.boolean);
    if (first) return binary('===', right, constant(first), Kind.boolean);
  }
  if (left.key === right.key) {
    if (/^(argument|local|member|unary|binary)$/.test(left.type))
      return negation(path, isNotANumber(left));
    if (!facts.is(left, PRIMITIVE)) throw new Unreadable('a comparison of new objects');
  }
  if (left.type === 'built-in' && right.type === 'built-in' && isErrorClass(left.name))
    return truth(left.name === right.name);
  for (const [one, other] of [
    [left, right],
    [right, left],
  ] as const) {
    if (typeof other.value === 'boolean' && one.kinds === Kind.boolean)
      return other.value ? one : negation(path, one);
    if (isConstant(other) && isOnly(other.kinds, NULLISH) && one.type === 'literal')
      return truth(false);
  }
  const sides = [left, right];
  const converts =
    operator === '==' &&
    !sides.some((side) => facts.is(side, NULLISH)) &&
    !sides.every((side) => facts.is(side, PRIMITIVE));
  return path.perform(
    binary(operator, left, right, Kind.boolean),
    converts ? 'converts' : undefined,
  );
}

function instanceOf(path: Path, left: Term, right: Term): Term {
  const type = right.type === 'built-in' ? right.name : path.facts.shapeOf(right)?.errorClass;
  if (type && left.type === 'new' && isErrorClass(left.name) && isErrorClass(type))
    return truth(type === 'Error' || type === left.name);
  const shape = path.facts.shapeOf(left);
  const own = shape?.isDense
    ? 'Array'
    : shape?.isBare
      ? 'Object'
      : shape?.kinds === Kind.regExp && 'RegExp';
  if (type && own) return truth(type === own || type === 'Object');
  return path.perform(binary('instanceof', left, right, Kind.boolean), type ? undefined : 'reads');
}

/** What making text of these does. */
export const formatting = ({ facts }: Path, parts: readonly Term[]): Act =>
  parts.every((part) => facts.is(part, TAME | Kind.bigint)) ? 'looks' : 'formats';

export function applyBinary(path: Path, operator: string, left: Term, right: Term): Term {
  if (operator[0] === '!')
    return negation(path, applyBinary(path, `=${operator.slice(1)}`, left, right));
  const known = folded(operator, left, right);
  if (known) return known;
  if (operator[0] === '=') return equality(path, operator, left, right);
  if (operator === 'instanceof') return instanceOf(path, left, right);
  if (operator === 'in') return path.perform(binary(operator, left, right, Kind.boolean), 'reads');
  if (operator === '|>') throw new Unreadable('a pipeline');
  const sides = [left, right].map((side) => path.facts.kindsOf(side));
  const both = sides[0]! | sides[1]!;
  const act = isOnly(both, TAME) ? undefined : 'converts';
  if (CONVERSE[operator]) {
    const isOrdered = isOnly(both, COUNT | ZEROS | Kind.infinite);
    const opposite = isOrdered ? binary(CONVERSE[operator], left, right, Kind.boolean) : undefined;
    return path.perform({ ...binary(operator, left, right, Kind.boolean), opposite }, act);
  }
  if (operator === '+' && sides.includes(Kind.string))
    return path.perform(
      binary(operator, left, right, Kind.string),
      formatting(path, [left, right]),
    );
  const text = operator === '+' && both & (Kind.string | OBJECT) ? Kind.string : 0;
  const bigint = sides.every((side) => side & (Kind.bigint | OBJECT)) ? Kind.bigint : 0;
  return path.perform(binary(operator, left, right, NUMBER | text | bigint), act);
}

/** `texts` are the fixed parts, as they were written and as they read. */
export function template(
  path: Path,
  texts: readonly { raw: string; cooked?: string | null }[],
  values: readonly Term[],
): Term {
  const fixed = texts.map(({ cooked }) => cooked ?? '');
  if (values.every(isConstant))
    return constant(fixed.reduce((all, text, index) => `${all}${values[index - 1]!.value}${text}`));
  const code = texts
    .map(({ raw }) => raw.replace(/\\\n/g, '').replaceAll('\n', '\\n'))
    .reduce((all, raw, index) => `${all}\${${values[index - 1]!.text}}${raw}`);
  const parts = fixed.flatMap((text, index) => [constant(text), values[index] ?? []].flat());
  return path.perform(
    term('literal', '`', parts, `\`${code}\``, Kind.string),
    formatting(path, values),
  );
}
