import type * as t from '@babel/types';
import { bindingOf } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { isFunction, isMember, keyName, parentOf, unwrap } from '../syntax/nodes';
import { mayChangeUnseen } from './hidden-writes';
import { PRIMITIVE, constantNumber, globalName, isOnly, kindsOf } from './kinds';

/** How much evaluating an expression depends on, or does to, the world. Each level includes the last. */
export enum Effect {
  /** Gives the same value whenever it is evaluated. */
  Constant,
  /** Reads a variable that no call can change. */
  Local,
  /** Reads state that a call can change. */
  Read,
  /** Reads a property, which may throw or run a getter. */
  Getter,
  Call,
  /** Assigns, or lets other code run with `await` or `yield`. */
  Mutation,
}

const BUILT_IN_FUNCTION =
  /^(JSON\.(parse|stringify)|(Math|Object|Number|Reflect)\.[a-z]\w*|Array\.isArray)$/;

/** A built-in such as `JSON.parse`, which is always there and ignores its `this`. */
export const isBuiltInFunction = (node: t.Node): boolean =>
  isMember(node) && BUILT_IN_FUNCTION.test(globalName(node) ?? '');

function effectOfVariable(node: t.Identifier): Effect {
  const binding = bindingOf(node);
  if (!binding || binding.kind === 'import') {
    // Another file owns it. Classes and constants are the names that nobody assigns twice.
    return /^([A-Z]|undefined$)/.test(node.name) ? Effect.Constant : Effect.Read;
  }
  if (/^(variable|parameter)$/.test(binding.kind) && mayChangeUnseen(binding)) return Effect.Read;
  if (binding.isConstant) return Effect.Constant;
  return binding.changesInClosure ? Effect.Read : Effect.Local;
}

const worst = (nodes: (t.Node | null)[]): Effect =>
  nodes.reduce(
    (effect, node) => (node ? Math.max(effect, effectOf(node)) : effect),
    Effect.Constant,
  );

/** Turning an object into a number or a string reads its state. */
const coerced = (nodes: t.Node[]): Effect =>
  Math.max(worst(nodes), nodes.every(isPlainValue) ? Effect.Constant : Effect.Read);

function isPlainValue(node: t.Node): boolean {
  const binding = bindingOf(node);
  const declaration = binding?.declaration;
  // A loop counter starts as a primitive and is only stepped.
  if (
    declaration?.type === 'VariableDeclarator' &&
    declaration.id === binding?.id &&
    declaration.init
  ) {
    const isStepped = binding.writes.length <= 4 && binding.writes.every(isStep);
    if (isStepped && !binding.redeclared && !mayChangeUnseen(binding))
      return isOnly(kindsOf(declaration.init), PRIMITIVE);
  }
  return isOnly(kindsOf(node), PRIMITIVE);
}

const isStep = (write: t.Node): boolean => parentOf(write)?.type === 'UpdateExpression';

const MUTATING = new Set([
  'AssignmentExpression',
  'UpdateExpression',
  'AwaitExpression',
  'YieldExpression',
]);

const READER =
  /^(Object\.(keys|values|entries|getOwnPropertyNames)|Math\.(?!random)\w+|(Big)?(Uint|Int|Float)\d+\w*Array)$/;

/** A built-in that looks at its arguments and changes nothing, or the sorting of what one returns. */
function onlyReads(node: t.Node): node is t.CallExpression | t.NewExpression {
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return false;
  const { callee } = node;
  const sortsNewArray = isMember(callee) && keyName(callee) === 'sort' && !node.arguments.length;
  return sortsNewArray
    ? callee.object.type === 'ArrayExpression' || onlyReads(callee.object)
    : READER.test(globalName(callee) ?? '');
}

export function effectOf(expression: t.Node): Effect {
  const node = unwrap(expression);
  if (isFunction(node)) return Effect.Constant;
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
    case 'NullLiteral':
    case 'BigIntLiteral':
    case 'RegExpLiteral':
    case 'ThisExpression':
    case 'PrivateName':
      return Effect.Constant;
    case 'Identifier':
      return effectOfVariable(node);
    case 'TemplateLiteral':
      return coerced(node.expressions);
    case 'ArrayExpression':
      return worst(node.elements);
    case 'ObjectExpression':
      return worst(node.properties);
    case 'ObjectProperty':
      return worst([node.computed ? node.key : null, node.value]);
    case 'UnaryExpression':
      if (node.operator === 'delete') return Effect.Mutation;
      return /^[-+~]$/.test(node.operator) ? coerced([node.argument]) : effectOf(node.argument);
    case 'BinaryExpression':
      return (/^[!=]==$/.test(node.operator) ? worst : coerced)([node.left, node.right]);
    case 'LogicalExpression':
      return worst([node.left, node.right]);
    case 'ConditionalExpression':
      return worst([node.test, node.consequent, node.alternate]);
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      if (isBuiltInFunction(node) || constantNumber(node) !== undefined) return Effect.Constant;
      return Math.max(Effect.Getter, worst([node.object, node.computed ? node.property : null]));
    default:
      if (onlyReads(node))
        return Math.max(
          Effect.Getter,
          worst([
            ...node.arguments,
            isMember(node.callee) && !globalName(node.callee) ? node.callee.object : null,
          ]),
        );
      return someNode(node, (inner) => MUTATING.has(inner.type)) ? Effect.Mutation : Effect.Call;
  }
}

/** Whether two evaluations can trade places. */
export function commute(first: Effect, second: Effect): boolean {
  const weaker = Math.min(first, second);
  const stronger = Math.max(first, second);
  if (weaker === Effect.Constant || stronger <= Effect.Read) return true;
  return weaker === Effect.Local && stronger < Effect.Mutation;
}

/** Whether writing the expression twice is short, and gives the same value both times. */
export function isRepeatable(expression: t.Node): boolean {
  const node =
    expression.type === 'UnaryExpression' && expression.operator === '-'
      ? expression.argument
      : expression;
  if (node !== expression) return node.type === 'NumericLiteral';
  return /^(Identifier|ThisExpression|(String|Numeric|Boolean|Null|BigInt)Literal)$/.test(
    node.type,
  );
}
