// All that the evaluator may know of a call, so that one evaluation serves every call that looks alike.
import { ANY, Kind, globalName } from '../operands/kinds';
import type { Operand } from '../operands/operand';
import { someNode } from '../syntax/children';
import { keyName, stringValue, unwrap } from '../syntax/nodes';
import type { Primitive } from './terms';

export interface ArgumentShape {
  kinds: number;
  /** An array literal without holes. */
  isDense?: boolean;
  /** An object literal that inherits nothing enumerable. */
  isBare?: boolean;
  /** A function literal that looks at its `this`. */
  usesThis?: boolean;
  /** The built-in error class that it names. */
  errorClass?: string;
  /** Set for a literal. Only its truth is part of the shape until the evaluator asks for the value. */
  literal?: { value: Primitive };
}

export const UNKNOWN_ARGUMENT: ArgumentShape = { kinds: ANY };
export const unknownArguments = (count: number): ArgumentShape[] =>
  Array<ArgumentShape>(count).fill(UNKNOWN_ARGUMENT);

export const isErrorClass = (name: string): boolean =>
  /^(Type|Range|Syntax|Reference|Eval|URI)?Error$/.test(name);

export function shapeOfOperand({ kinds, node: written, number }: Operand): ArgumentShape {
  const node = written && unwrap(written);
  switch (node?.type) {
    case 'BooleanLiteral':
      return { kinds, literal: { value: node.value } };
    case 'NumericLiteral':
    case 'UnaryExpression':
      return { kinds, literal: number === undefined ? undefined : { value: number } };
    case 'ArrayExpression':
      return { kinds, isDense: !node.elements.includes(null) };
    case 'ObjectExpression':
      return {
        kinds,
        isBare: !node.properties.some((one) => 'key' in one && keyName(one) === '__proto__'),
      };
    case 'FunctionExpression':
      return { kinds, usesThis: someNode(node, ({ type }) => type === 'ThisExpression') };
    case 'Identifier':
      return isErrorClass(node.name) && globalName(node)
        ? { kinds: Kind.function, errorClass: node.name }
        : { kinds };
    default: {
      const value = stringValue(node);
      return value === undefined ? { kinds } : { kinds, literal: { value } };
    }
  }
}

export function keyOfShapes(shapes: readonly ArgumentShape[]): string {
  let key = '';
  for (const { kinds, isDense, isBare, usesThis, errorClass, literal } of shapes)
    key += `${kinds}${isDense || isBare || usesThis ? '+' : ''}${errorClass ?? ''}${literal ? Boolean(literal.value) : ''},`;
  return key;
}
