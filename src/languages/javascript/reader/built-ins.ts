// The closed list of built-ins. A method is here only for a receiver whose kind has been proved.
import { Unreadable } from '../meaning/condition';
import { ANY, Kind, NULLISH, NUMBER, OBJECT, PRIMITIVE } from '../operands/kinds';
import { byName } from '../meaning/table';
import { ZEROS } from './facts';
import { COUNT, TAME, applyBinary, formatting } from './operators';
import type { Path } from './path';
import { sameValue } from './plainest';
import { isErrorClass } from './shapes';
import {
  call,
  constant,
  construction,
  isConstant,
  methodCall,
  named,
  type Act,
  type Term,
} from './terms';

const { boolean: BOOLEAN, string: STRING, array: ARRAY } = Kind;

/** What it gives, and what it does. Converting and formatting do nothing to plain primitives. */
type Behaviour = [kinds: number, act?: Act];

const prefixed = (owner: string, names: string): string => names.replace(/\S+/g, `${owner}.$&`);

const FUNCTIONS = byName<Behaviour>({
  [`Boolean Array.isArray ArrayBuffer.isView Buffer.isBuffer Object.is ${prefixed('Number', 'isNaN isFinite isInteger isSafeInteger')}`]:
    [BOOLEAN],
  'isNaN isFinite': [BOOLEAN, 'converts'],
  [`Number parseInt parseFloat Number.parseInt Number.parseFloat ${prefixed('Math', 'abs ceil floor round trunc sign min max pow sqrt cbrt hypot exp log log2 log10 fround')}`]:
    [NUMBER, 'converts'],
  String: [STRING, 'formats'],
  'JSON.stringify': [STRING | Kind.undefined, 'formats'],
  'Object.prototype.toString.call': [STRING, 'looks'],
  'Object.isFrozen Object.isSealed Object.isExtensible': [BOOLEAN, 'looks'],
  'Object.hasOwn Object.prototype.hasOwnProperty.call Object.prototype.propertyIsEnumerable.call Reflect.has':
    [BOOLEAN, 'reads'],
  'Object.keys Object.values Object.entries Object.getOwnPropertyNames Reflect.ownKeys': [
    ARRAY,
    'reads',
  ],
  'Array.prototype.slice.call': [ARRAY, 'reads'],
  'Array.prototype.indexOf.call Buffer.compare': [COUNT, 'reads'],
  'Array.prototype.includes.call': [BOOLEAN, 'reads'],
  'Object.getPrototypeOf Object.getOwnPropertyDescriptor JSON.parse structuredClone BigInt RegExp':
    [ANY, 'reads'],
  'Buffer.from': [OBJECT, 'reads'],
  'Array.from': [ARRAY, 'calls'],
});

const GLOBALS = new RegExp(
  '^(Math|Number|String|Boolean|BigInt|Symbol|Object|Array|ArrayBuffer|DataView|JSON|Reflect|RegExp|Date|' +
    '(Weak)?(Set|Map)|Promise|Function|Buffer|(Big)?(Uint|Int|Float)\\d+(Clamped)?Array|isNaN|isFinite|parse(Int|Float)|structuredClone)$',
);

const CONSTANTS = new Map([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
]);

export function builtInNamed(name: string): Term | undefined {
  if (CONSTANTS.has(name)) return constant(CONSTANTS.get(name));
  if (!GLOBALS.test(name) && !isErrorClass(name)) return undefined;
  return named(
    'built-in',
    name,
    /^(Math|JSON|Reflect)$/.test(name) ? Kind.otherObject : Kind.function,
  );
}

export function memberOfBuiltIn(owner: Term, key: string): Term {
  const name = `${owner.name}.${key}`;
  const number: unknown = Reflect.get({ Math, Number }[owner.name] ?? {}, key);
  if (typeof number === 'number') return constant(number, name);
  if (key === 'name' && !owner.name.includes('.')) return constant(owner.name);
  if (owner.name === 'Symbol' && key in Symbol) return named('built-in', name, ANY & ~NULLISH);
  const isKnown =
    key === 'prototype' ||
    name === 'Error.captureStackTrace' ||
    FUNCTIONS.has(name) ||
    FUNCTIONS.has(`${name}.call`);
  if (!isKnown) throw new Unreadable(`\`${name}\``);
  return named('built-in', name, key === 'prototype' ? OBJECT : Kind.function);
}

function performed(path: Path, pure: Term, inputs: readonly Term[], act: Act | undefined): Term {
  if (act === 'formats') return path.perform(pure, formatting(path, inputs));
  const isInert = act === 'converts' && inputs.every((one) => path.facts.is(one, TAME));
  return path.perform(pure, isInert ? undefined : act);
}

/** `Object.is`, which is `===` unless NaN or a zero can be on both sides. */
export function applySameValue(path: Path, left: Term, right: Term): Term {
  const [first, second] = [path.facts.kindsOf(left), path.facts.kindsOf(right)];
  const differs =
    first & second & Kind.nan ||
    (first & ZEROS && second & ZEROS && ((first | second) & ZEROS) === ZEROS);
  return differs && left.key !== right.key
    ? sameValue(left, right)
    : differs
      ? constant(true)
      : applyBinary(path, '===', left, right);
}

/** Iterating over anything else may use it up. */
export const iteration = ({ facts }: Path, iterable: Term): Act =>
  facts.is(iterable, ARRAY | STRING | Kind.set | Kind.map) ? 'looks' : 'calls';

export function construct(path: Path, callee: Term, args: readonly Term[]): Term {
  const { name } = callee;
  if (isErrorClass(name)) return construction(callee, args, Kind.otherObject);
  if (name === 'Set' || name === 'Map') {
    const pure = construction(callee, args, name === 'Set' ? Kind.set : Kind.map);
    return path.perform(pure, args[0] ? iteration(path, args[0]) : 'looks');
  }
  if (!args.length || !/^(RegExp|Date|\w+\d\w*Array)$/.test(name))
    throw new Unreadable(`\`new ${name}\``);
  // With flags, a pattern may have a state.
  const kinds = name === 'RegExp' && args.length === 1 ? Kind.regExp : Kind.otherObject;
  return path.perform(construction(callee, args, kinds), 'reads');
}

export function callBuiltIn(path: Path, callee: Term, args: readonly Term[]): Term {
  const { name } = callee;
  const [first, second] = args;
  if (isErrorClass(name)) return construct(path, callee, args);
  const behaviour = FUNCTIONS.get(name);
  if (!behaviour || !first) throw new Unreadable(`\`${name}\``);
  if (name === 'Object.is' && second) return applySameValue(path, first, second);
  if (name === 'String' && isConstant(first)) return constant(String(first.value));
  if (name === 'Array.from' && !second)
    return path.perform(call(callee, args, ARRAY), iteration(path, first));
  return performed(path, call(callee, args, behaviour[0]), args, behaviour[1]);
}

const METHODS: [receiver: number | string, Map<string, Behaviour>][] = [
  [
    STRING,
    byName<Behaviour>({
      'includes startsWith endsWith': [BOOLEAN, 'converts'],
      'indexOf lastIndexOf localeCompare': [COUNT, 'converts'],
      [`slice substring substr charAt trim trimStart trimEnd toLowerCase toUpperCase padStart padEnd
        repeat replace replaceAll concat normalize toString`]: [STRING, 'formats'],
      split: [ARRAY, 'formats'],
    }),
  ],
  [
    NUMBER,
    byName<Behaviour>({ 'toFixed toPrecision toExponential toString': [STRING, 'formats'] }),
  ],
  [
    ARRAY,
    byName<Behaviour>({
      includes: [BOOLEAN, 'looks'],
      'indexOf lastIndexOf': [COUNT, 'looks'],
      'slice concat': [ARRAY, 'looks'],
      'join toString': [STRING, 'formats'],
    }),
  ],
  [Kind.regExp, byName<Behaviour>({ test: [BOOLEAN, 'calls'] })],
  [Kind.set | Kind.map, byName<Behaviour>({ has: [BOOLEAN, 'looks'] })],
  ['Date', byName<Behaviour>({ getTime: [NUMBER, 'looks'], toISOString: [STRING, 'formats'] })],
  // This is how `String(value)` makes text, too.
  [ANY & ~NULLISH, new Map([['toString', [ANY, 'formats']]])],
];

const isPattern = ({ type, name }: Term): boolean => type === 'literal' && name[0] === '/';

/** Nothing when the receiver or its method is not known. */
export function callKnownMethod(
  path: Path,
  receiver: Term,
  name: string,
  args: readonly Term[],
): Term | undefined {
  const { facts } = path;
  const [first] = args;
  if (name === 'exec' || name === 'test') {
    if (isPattern(receiver) && /[gy]/.test(receiver.name))
      throw new Unreadable('a pattern with state');
  }
  if (name === 'test' && isPattern(receiver))
    return performed(path, methodCall(receiver, name, args, BOOLEAN), args, 'converts');
  if (typeof receiver.value === 'string' && typeof first?.value === 'string' && args.length === 1) {
    if (name === 'includes' || name === 'startsWith' || name === 'indexOf')
      return constant(receiver.value[name](first.value));
  }
  // A function among the arguments would be called.
  if (/^(replace|split)/.test(name) && !args.every((one) => facts.is(one, PRIMITIVE | Kind.regExp)))
    return undefined;
  for (const [owner, methods] of METHODS) {
    const fits =
      typeof owner === 'string' ? facts.classOf(receiver) === owner : facts.is(receiver, owner);
    const behaviour = fits ? methods.get(name) : undefined;
    if (behaviour)
      return performed(
        path,
        methodCall(receiver, name, args, behaviour[0]),
        [receiver, ...args],
        behaviour[1],
      );
  }
  return undefined;
}
