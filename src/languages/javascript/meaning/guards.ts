import type * as t from '@babel/types';
import {
  ANY,
  FINITE,
  Kind,
  NUMBER,
  OBJECT,
  PRIMITIVE,
  definingExpression,
  globalName,
  isOnly,
  kindsOf,
} from '../operands/kinds';
import type { Operand } from '../operands/operand';
import { bindingOf } from '../syntax/bindings';
import { isMember, keyName, rangeOf } from '../syntax/nodes';
import type { CallContext, Guard, Operands } from './meaning';

export const about =
  (name: string, holds: (operand: Operand) => boolean): Guard =>
  (operands) =>
    operands[name] !== undefined && holds(operands[name]);

export const both =
  (...guards: Guard[]): Guard =>
  (operands, context) =>
    guards.every((holds) => holds(operands, context));

const ofKind =
  (kinds: number) =>
  (name: string): Guard =>
    about(name, (operand) => isOnly(operand.kinds, kinds));

export const isBigInt = ofKind(Kind.bigint);
export const isPrimitive = ofKind(PRIMITIVE);
export const isBoolean = ofKind(Kind.boolean);
export const isString = ofKind(Kind.string);
export const isNumber = ofKind(NUMBER);
export const isFinite = ofKind(FINITE);
export const isArray = ofKind(Kind.array);
export const isKeyed = ofKind(Kind.set | Kind.map);
export const isRegExp = ofKind(Kind.regExp);
export const isObject = ofKind(OBJECT);
export const isPlainObject = ofKind(Kind.plainObject);

export const given = (name: string): Guard => about(name, () => true);
export const absent =
  (name: string): Guard =>
  (operands) =>
    operands[name] === undefined;

export const inJavaScript: Guard = (_, context) => !context.isTypeScript;
export const inTypeScript: Guard = (_, context) => context.isTypeScript;

const sides = ({ a, b }: Operands): [number, number] => [a?.kinds ?? ANY, b?.kinds ?? ANY];

export const eitherSide =
  (kinds: number): Guard =>
  (operands) =>
    sides(operands).some((side) => isOnly(side, kinds));

export const notBeside =
  (kinds: number): Guard =>
  (operands) =>
    !sides(operands).some((side) => isOnly(side, kinds));

export const notBothNaN: Guard = (operands) => {
  const [a, b] = sides(operands);
  return !(a & b & Kind.nan);
};

/** `===` and `Object.is` disagree on NaN beside NaN, and on 0 beside -0. */
export function isStrictExact(a: number, b: number): boolean {
  const zeros =
    (a & Kind.zero && b & Kind.negativeZero) || (a & Kind.negativeZero && b & Kind.zero);
  return !zeros && !(a & b & Kind.nan);
}

export const strictIsExact: Guard = (operands) => isStrictExact(...sides(operands));

export const equalityIs =
  (mode: CallContext['equality']): Guard =>
  (_, context) =>
    context.equality === mode;

/** A pattern whose `test` does not depend on earlier calls. A literal is new each time. */
export const isStateless = (name: string): Guard =>
  about(name, ({ node }) => {
    const pattern = node && definingExpression(node);
    return pattern?.type === 'RegExpLiteral' && (pattern === node || !/[gy]/.test(pattern.flags));
  });

export function builtInClassName(operand: Operand | undefined): string | undefined {
  return operand?.node && globalName(definingExpression(operand.node));
}

export const PRIMITIVE_CLASSES = ['String', 'Number', 'Boolean', 'BigInt', 'Symbol', 'Function'];

function namesOneClass(expression: t.Node): boolean {
  const node = definingExpression(expression);
  if (PRIMITIVE_CLASSES.includes(globalName(node) ?? '')) return false;
  if (kindsOf(node) === Kind.function) return node.type !== 'ArrowFunctionExpression';
  const binding = bindingOf(node);
  const isUnpacked = binding?.declaration.type === 'VariableDeclarator' && binding.declaration.init;
  if (binding && binding.kind !== 'import' && !(isUnpacked && binding.isConstant)) return false;
  const name = isMember(node) ? keyName(node) : node.type === 'Identifier' ? node.name : undefined;
  // ERRORS or NumberTypes may well be a list.
  return (
    name !== undefined &&
    /^[A-Z]/.test(name) &&
    /[a-z]|^(.|URL)$/.test(name) &&
    !/(Errors|Types|Classes)$/.test(name)
  );
}

/** One class, rather than an array of them or `String`, which a variable could also hold. */
export const isClass = (name: string): Guard =>
  about(name, ({ node }) => node !== undefined && namesOneClass(node));

/** TypeScript accepts `b.includes(a)` only for an item of the container's own type. */
export const itemTypeFits: Guard = ({ a, b }, { isTypeScript, types }) => {
  if (!isTypeScript) return true;
  if (!a?.node || !b?.node) return false;
  if (types) return types.canHold(rangeOf(b.node), rangeOf(a.node));
  const list = b.node;
  return [Kind.string, NUMBER].some(
    (kinds) =>
      isOnly(a.kinds, kinds) &&
      list.type === 'ArrayExpression' &&
      list.elements.length > 0 &&
      list.elements.every(
        (element) =>
          /^(String|Numeric)Literal$/.test(element?.type ?? '') && isOnly(kindsOf(element!), kinds),
      ),
  );
};
