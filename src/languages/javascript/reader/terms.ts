// Expressions over a call's arguments, which is what a definition is evaluated to.
import { Unreadable } from '../meaning/condition';
import { ANY, Kind, OBJECT, kindOfNumber } from '../operands/kinds';

export type Primitive = string | number | bigint | boolean | null | undefined;

/** What evaluating a term can do, from least to most. */
export type Act =
  /** Depends on an object's state, and cannot throw. */
  | 'looks'
  /** Makes text of a value. */
  | 'formats'
  /** Makes a primitive of a value that may be an object. */
  | 'converts'
  /** May throw, or run a getter. */
  | 'reads'
  /** May do anything. */
  | 'calls';

export interface Term {
  type:
    | 'constant'
    | 'argument'
    /** A callback's parameter, or a caught error. */
    | 'local'
    | 'built-in'
    /** A name that the converted file must be given. */
    | 'provided'
    /** A value that cannot be written at the call. */
    | 'opaque'
    | 'unary'
    | 'binary'
    | 'logical'
    | 'conditional'
    | 'member'
    | 'call'
    | 'new'
    | 'literal'
    | 'callback'
    /** Whether a library's assertion passes. */
    | 'passes'
    /** Whether its only part throws, or rejects. */
    | 'throws';
  /** The operator, or the name. */
  name: string;
  /** In the order of their evaluation. */
  parts: readonly Term[];
  /** As code, with `$n` for argument n. */
  text: string;
  /** Terms with the same key have the same value on one path. */
  key: string;
  level: number;
  kinds: number;
  value?: Primitive;
  act?: Act;
  /** With `act`: how many calls came before it on its path. */
  epoch?: number;
  /** A better way to write its negation than `!`. */
  opposite?: Term;
}

const LEVELS = ['=>', '?', '|| ??', '&&', '|', '^', '&', '== != === !==']
  .concat('< <= > >= in instanceof', '<< >> >>>', '+ -', '* / %', '**', 'unary', 'atom')
  .flatMap((operators, level) => operators.split(' ').map((name) => [name, level] as const));
const LEVEL_OF = new Map(LEVELS);
const levelOf = (operator: string): number => LEVEL_OF.get(operator)!;
const [UNARY, ATOM] = [levelOf('unary'), levelOf('atom')];

const MAX_TEXT_LENGTH = 2000;

export function term(
  type: Term['type'],
  name: string,
  parts: readonly Term[],
  text: string,
  kinds: number,
  level = ATOM,
): Term {
  if (parts.length && text.length > MAX_TEXT_LENGTH) throw new Unreadable('a long expression');
  const key = parts.length ? `${type} ${name}(${parts.map((part) => part.key).join()})` : text;
  return { type, name, parts, text, key, level, kinds };
}

const within = ({ text, level }: Term, least: number): string =>
  level < least ? `(${text})` : text;
const listed = (terms: readonly Term[]): string => terms.map(({ text }) => text).join(', ');

export function kindOfValue(value: Primitive): number {
  if (typeof value === 'number') return kindOfNumber(value);
  return value === null ? Kind.null : Kind[typeof value as 'string'];
}

function spelled(value: Primitive): string {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'string') return Object.is(value, -0) ? '-0' : String(value);
  const quoted = JSON.stringify(value);
  return /['"]/.test(value) ? quoted : `'${quoted.slice(1, -1)}'`;
}

/** `text` keeps `1e-9` and `Math.PI` as they were written. */
export function constant(value: Primitive, text = spelled(value), level = ATOM): Term {
  const own = text[0] === '-' ? Math.min(level, UNARY) : level;
  return { ...term('constant', '', [], text, kindOfValue(value), own), value };
}

export const [UNDEFINED, TRUE, FALSE] = [constant(undefined), constant(true), constant(false)];
export const truth = (value: boolean): Term => (value ? TRUE : FALSE);
export const isConstant = (one: Term): boolean => one.type === 'constant';

export const argument = (index: number, kinds: number): Term =>
  term('argument', String(index), [], `$${index}`, kinds);

export const named = (type: 'local' | 'built-in' | 'provided', name: string, kinds = ANY): Term =>
  term(type, name, [], name, kinds);

export function unary(operator: string, operand: Term, kinds: number): Term {
  const inner = within(operand, UNARY);
  const gap = operator.length > 1 || (operator !== '!' && inner[0] === operator) ? ' ' : '';
  return term('unary', operator, [operand], operator + gap + inner, kinds, UNARY);
}

const isComparing = (level: number): boolean => level === levelOf('==') || level === levelOf('<');

export function binary(operator: string, left: Term, right: Term, kinds: number): Term {
  const level = levelOf(operator);
  const least = isComparing(level) ? levelOf('<<') : operator === '**' ? ATOM : level;
  const text = `${within(left, least)} ${operator} ${within(right, Math.max(least, level + 1))}`;
  return term('binary', operator, [left, right], text, kinds, level);
}

export function logical(operator: '&&' | '||' | '??', left: Term, right: Term): Term {
  const side = (one: Term): string =>
    one.type === 'logical' && one.name === operator ? one.text : within(one, levelOf('|'));
  const text = `${side(left)} ${operator} ${side(right)}`;
  const kinds = left.kinds | right.kinds;
  return term('logical', operator, [left, right], text, kinds, levelOf(operator));
}

export function conditional(test: Term, yes: Term, no: Term): Term {
  const text = `${within(test, levelOf('||'))} ? ${within(yes, levelOf('||'))} : ${no.text}`;
  return term('conditional', '?', [test, yes, no], text, yes.kinds | no.kinds, levelOf('?'));
}

const isName = (text: unknown): text is string =>
  typeof text === 'string' && /^[A-Za-z_$][\w$]*$/.test(text);

/** Its name is empty when the key is computed. */
export function member(object: Term, key: Term, kinds = ANY): Term {
  const owner = typeof object.value === 'number' ? `(${object.text})` : within(object, ATOM);
  const name = isName(key.value) ? key.value : '';
  const text = name ? `${owner}.${name}` : `${owner}[${key.text}]`;
  return term('member', name, [object, key], text, kinds);
}

export const call = (callee: Term, args: readonly Term[], kinds = ANY): Term =>
  term('call', callee.name, [callee, ...args], `${within(callee, ATOM)}(${listed(args)})`, kinds);

export const methodCall = (object: Term, name: string, args: readonly Term[], kinds = ANY): Term =>
  call(member(object, constant(name)), args, kinds);

export const construction = (callee: Term, args: readonly Term[], kinds = OBJECT): Term =>
  term('new', callee.name, [callee, ...args], `new ${callee.text}(${listed(args)})`, kinds);

export const array = (items: readonly Term[]): Term =>
  term('literal', '[]', items, `[${listed(items)}]`, Kind.array);

export const spreadOut = (iterable: Term): Term =>
  term('literal', '...', [iterable], `[...${iterable.text}]`, Kind.array);

export function record(fields: ReadonlyMap<string, Term>): Term {
  const entries = [...fields].map(
    ([key, { text }]) => `${isName(key) ? key : spelled(key)}: ${text}`,
  );
  const text = entries.length ? `{ ${entries.join(', ')} }` : '{}';
  return term(
    'literal',
    `{${[...fields.keys()].join()}}`,
    [...fields.values()],
    text,
    Kind.plainObject,
  );
}

export function callback(params: readonly string[], body: Term): Term {
  const text = `(${params.join(', ')}) => ${body.text[0] === '{' ? `(${body.text})` : body.text}`;
  return term('callback', params.join(), [body], text, Kind.function, levelOf('=>'));
}

/** For where only truth matters. `!(a < b)` is not `a >= b`, because of NaN. */
export function not(one: Term): Term {
  const { type, name, parts } = one;
  const [left, right] = parts as [Term, Term];
  if (one.opposite) return { ...one.opposite, opposite: one };
  if (type === 'constant') return truth(!one.value);
  if (type === 'unary' && name === '!') return left;
  if (type === 'binary' && /^[!=]==?$/.test(name))
    return binary((name[0] === '!' ? '=' : '!') + name.slice(1), left, right, Kind.boolean);
  if (type === 'logical' && name !== '??')
    return logical(name === '&&' ? '||' : '&&', not(left), not(right));
  return unary('!', one, Kind.boolean);
}

export function someTerm(root: Term, test: (one: Term) => boolean): boolean {
  return test(root) || root.parts.some((part) => someTerm(part, test));
}

/** The numbers of the arguments in it, once for each mention. */
export const argumentsIn = (root: Term): number[] =>
  root.type === 'argument' ? [Number(root.name)] : root.parts.flatMap(argumentsIn);

/** Whether it is a call of this built-in, such as `Object.is`. */
export const isCallOf = ({ type, parts }: Term, name: string): boolean =>
  type === 'call' && parts[0]!.type !== 'member' && parts[0]!.name === name;
