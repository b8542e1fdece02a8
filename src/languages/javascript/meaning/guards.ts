import type * as t from '@babel/types';
import {
  ANY,
  FINITE,
  Kind,
  NUMBER,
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

export const guard = (says: string, holds: Guard['holds']): Guard => ({ says, holds });

export const about = (name: string, says: string, holds: (operand: Operand) => boolean): Guard =>
  guard(`\`${name}\` ${says}`, (operands) => operands[name] !== undefined && holds(operands[name]));

export const both = (...guards: Guard[]): Guard =>
  guard(guards.map(({ says }) => says).join(', and '), (operands, context) =>
    guards.every(({ holds }) => holds(operands, context)),
  );

const ofKind =
  (kinds: number, says: string) =>
  (name: string): Guard =>
    about(name, says, (operand) => isOnly(operand.kinds, kinds));

export const isPrimitive = ofKind(PRIMITIVE, 'is primitive');
export const isBoolean = ofKind(Kind.boolean, 'is a boolean');
export const isString = ofKind(Kind.string, 'is a string');
export const isNumber = ofKind(NUMBER, 'is a number');
export const isFinite = ofKind(FINITE, 'is a finite number');
export const isArray = ofKind(Kind.array, 'is an array');
export const isKeyed = ofKind(Kind.set | Kind.map, 'is a Set or a Map');
export const isRegExp = ofKind(Kind.regExp, 'is a RegExp');
export const isPlainObject = ofKind(Kind.plainObject, 'is an object literal');

export const given = (name: string): Guard => about(name, 'is given', () => true);
export const absent = (name: string): Guard =>
  guard(`there is no \`${name}\``, (operands) => operands[name] === undefined);

export const inJavaScript = guard('the file is JavaScript', (_, context) => !context.isTypeScript);

const sides = ({ a, b }: Operands): [number, number] => [a?.kinds ?? ANY, b?.kinds ?? ANY];

export const eitherSide = (kinds: number, says: string): Guard =>
  guard(`either side is ${says}`, (operands) =>
    sides(operands).some((side) => isOnly(side, kinds)),
  );

export const notBothNaN = guard('one side cannot be NaN', (operands) => {
  const [a, b] = sides(operands);
  return !(a & b & Kind.nan);
});

/** `===` and `Object.is` disagree on NaN beside NaN, and on 0 beside -0. */
export const strictIsExact = guard('NaN and ±0 cannot tell them apart', (operands) => {
  const [a, b] = sides(operands);
  const zeros =
    (a & Kind.zero && b & Kind.negativeZero) || (a & Kind.negativeZero && b & Kind.zero);
  return !zeros && !(a & b & Kind.nan);
});

export const notBeside = (kinds: number, says: string): Guard =>
  guard(
    `neither side is ${says}`,
    (operands) => !sides(operands).some((side) => isOnly(side, kinds)),
  );

export const equalityIs = (mode: CallContext['equality']): Guard =>
  guard(`\`--equality\` is \`${mode}\``, (_, context) => context.equality === mode);

/** A pattern whose `test` does not depend on earlier calls. A literal is new each time. */
export const isStateless = (name: string): Guard =>
  about(name, 'is a RegExp without state', ({ node }) => {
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
  if (kindsOf(node) === Kind.function) return true;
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
  about(name, 'names one class', ({ node }) => node !== undefined && namesOneClass(node));

/** TypeScript accepts `b.includes(a)` only for an item of the container's own type. */
export const itemTypeFits = guard(
  'TypeScript accepts the item',
  ({ a, b }, { isTypeScript, types }) => {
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
            /^(String|Numeric)Literal$/.test(element?.type ?? '') &&
            isOnly(kindsOf(element!), kinds),
        ),
    );
  },
);
