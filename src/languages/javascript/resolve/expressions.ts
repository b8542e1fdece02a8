// Rewrites an expression from a helper's body so that it would mean the same in the test file.
import type * as t from '@babel/types';
import {
  Unreadable,
  copyExpression,
  identifier,
  objectIs,
  printCondition,
  substitute,
} from '../meaning/condition';
import type { ValueOf } from '../meaning/values';
import { PRIMITIVE, globalName, isOnly, kindsOf } from '../operands/kinds';
import { bindingOf, type Binding } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import {
  contains,
  isCall,
  isFunction,
  isMember,
  isNamed,
  keyName,
  parentOf,
  type Call,
} from '../syntax/nodes';
import { provided, shapeOf } from '../syntax/shape';
import type { SourceFile } from '../syntax/source-file';
import { isPureBuiltInCall, utilFunction } from './purity';

const MAX_STEPS = 400;
const SAFE_GLOBAL =
  /^(undefined|NaN|Infinity|Math|Number|String|Boolean|BigInt|Symbol|Object|Array|JSON|RegExp|Date|Set|Map|Promise|Function|\w*Error|\w+Array|isNaN|isFinite|parseInt|parseFloat)$/;

/** How `Object.is` was spelled before it existed: in testharness.js, and in the usual polyfill. */
const SAME_VALUE = [
  'y !== y ? x !== x : x === 0 && y === 0 ? 1 / x === 1 / y : x === y',
  'x === y ? x !== 0 || 1 / x === 1 / y : x !== x && y !== y',
];

export class ExpressionReader {
  private steps = 0;

  constructor(
    private readonly file: SourceFile,
    private readonly helper: t.Function,
    private readonly valueOf: ValueOf,
  ) {}

  /** The expression in terms of the parameters alone. */
  read(root: t.Node, file = this.file, values = new Map<Binding, t.Expression>()): t.Expression {
    return copyExpression(root, (node) => {
      if (++this.steps > MAX_STEPS) throw new Unreadable();
      if (node.type === 'Identifier') return this.variable(node, file, values);
      if (
        isMember(node) &&
        node.object.type === 'ObjectExpression' &&
        !node.object.properties.length
      ) {
        // `{}.toString` is the short way to write it.
        return substitute(shapeOf(`Object.prototype.${keyName(node)}`).root, new Map());
      }
      if ((isCall(node) || node.type === 'NewExpression') && !isPureBuiltInCall(node))
        return this.inlined(node, file, values);
      return undefined;
    });
  }

  private variable(
    node: t.Identifier,
    file: SourceFile,
    values: Map<Binding, t.Expression>,
  ): t.Expression {
    const binding = bindingOf(node);
    if (!binding) {
      if (!SAFE_GLOBAL.test(node.name)) throw new Unreadable();
      return identifier(node.name);
    }
    if (values.has(binding)) return values.get(binding)!;
    if (binding.kind === 'parameter' && binding.isConstant && contains(this.helper, binding.id)) {
      const isShadowing =
        binding.declaration !== this.helper &&
        this.helper.params.some((param) => someNode(param, (id) => isNamed(id, node.name)));
      if (isShadowing || parentOf(binding.id)?.type === 'RestElement') throw new Unreadable();
      return identifier(node.name);
    }
    const value = binding.constantValue;
    const isLocal = file === this.file && contains(this.helper, binding.id);
    // From outside the helper, only a literal is sure to mean the same in the test file.
    const isLiteral =
      value &&
      isOnly(kindsOf(value), PRIMITIVE) &&
      !someNode(value, (inner) => isCall(inner) && !globalName(inner.callee)?.startsWith('Math.'));
    if (!value || !(isLocal ? binding.declaration.end! < node.start! : isLiteral))
      throw new Unreadable();
    return this.read(value, file, values);
  }

  /** A call of a function that only returns, such as `const same = (a, b) => a === b`. */
  private inlined(
    call: Call | t.NewExpression,
    file: SourceFile,
    values: Map<Binding, t.Expression>,
  ): t.Expression {
    const callee = this.valueOf(file, call.callee);
    const args = call.arguments.map((argument) => this.read(argument, file, values));
    if (
      call.type !== 'CallExpression' ||
      args.some((argument) => (argument as t.Node).type === 'SpreadElement')
    )
      throw new Unreadable();
    if (utilFunction(callee) === 'isDeepStrictEqual') {
      return {
        type: 'CallExpression',
        callee: identifier(provided('isDeepStrictEqual')),
        arguments: args,
      };
    }
    if (callee.kind !== 'function' || callee.node.async || callee.node.generator)
      throw new Unreadable();
    const { body, params } = callee.node;
    if (params.some(({ type }) => type !== 'Identifier') || someNode(body, isFunction))
      throw new Unreadable();
    const returnedFor = (given: t.Expression[]): t.Expression => {
      const bound = new Map(
        params.map((param, index) => [bindingOf(param)!, given[index] ?? identifier('undefined')]),
      );
      return returnedBy([body], (node) => this.read(node, callee.file, bound));
    };
    const isSameValue =
      params.length === 2 &&
      SAME_VALUE.includes(printCondition(returnedFor([identifier('x'), identifier('y')])));
    return isSameValue ? objectIs(args) : returnedFor(args);
  }
}

/** What a body of nothing but `if` and `return` comes to. */
function returnedBy(
  [first, ...rest]: t.Node[],
  read: (node: t.Node) => t.Expression,
): t.Expression {
  if (!first) return identifier('undefined');
  if (first.type === 'BlockStatement') return returnedBy([...first.body, ...rest], read);
  if (first.type === 'ReturnStatement')
    return returnedBy(first.argument ? [first.argument] : [], read);
  if (first.type !== 'IfStatement') return read(first);
  return {
    type: 'ConditionalExpression',
    test: read(first.test),
    consequent: returnedBy([first.consequent, ...rest], read),
    alternate: returnedBy(first.alternate ? [first.alternate, ...rest] : rest, read),
  };
}
