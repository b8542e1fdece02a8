// The part of a hand-made run that a runner does itself: counting, printing and the exit status.
import type * as t from '@babel/types';
import { bindingOf, isReference, type Binding } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { dottedName, isCall, isFunction, isMember, keyName, rootOf } from '../syntax/nodes';
import { isExit, isOutput, OUTPUT, ownNodes } from './statements';

const PLAIN_NODE =
  /Literal$|^(?:Identifier|TemplateElement|ObjectProperty|TS\w+)$|^(?:Array|Object|Unary|Binary|Logical|Conditional|(?:Optional)?Member)Expression$/;
const PLAIN_GLOBAL = /^(?:Date|Error|JSON|Math|String|performance|undefined)$/;
const PLAIN_CALL =
  /^(?:Error|String|now|stringify|round|repeat|toFixed|toString|join|split|slice|trim|pad(?:End|Start)|keys|values|entries)$/;
const ASKS = /^(?:(?:starts|ends)With|includes|indexOf|match|test|hasOwn(?:Property)?)$/;
const SAYS_FAILED = /fail|err|not ok|throw|exit|stack|[✗✘✖❌]/i;
const SAYS_EXPECTED = /\b(?:expected|correctly|rightly|pass(?:ed)?)\b|(?<!not )\bok\b/i;

const calledName = ({ callee }: t.CallExpression | t.NewExpression): string =>
  (isMember(callee) ? keyName(callee) : dottedName(callee)) ?? '';

/** Working it out changes nothing. */
export const isPlain = (value: t.Node): boolean =>
  ownNodes(value).every((node) =>
    node.type === 'CallExpression' || node.type === 'NewExpression'
      ? PLAIN_CALL.test(calledName(node)) ||
        (isMember(node.callee) && node.arguments.length > 0 && ASKS.test(calledName(node)))
      : PLAIN_NODE.test(node.type) && (node as t.UnaryExpression).operator !== 'delete',
  );

export const variablesIn = (root: t.Node): t.Node[] =>
  ownNodes(root, () => true).filter((node) => node.type === 'Identifier' && isReference(node));

function startsEmpty(value: t.Node): boolean {
  if (value.type === 'ObjectExpression')
    return value.properties.every((one) => one.type === 'ObjectProperty' && startsEmpty(one.value));
  if (value.type === 'ArrayExpression') return !value.elements.length;
  if (value.type === 'NumericLiteral') return value.value === 0;
  return value.type === 'BooleanLiteral';
}

export const returnsFalse = (node: t.Node): boolean =>
  node.type === 'ReturnStatement' &&
  node.argument?.type === 'BooleanLiteral' &&
  !node.argument.value;

export class Bookkeeping {
  /** Lists of tests, and functions that run one. */
  readonly machinery = new Set<Binding>();

  /** @param live What looks like bookkeeping, but has turned out to matter to code that stays. */
  constructor(readonly live: ReadonlySet<Binding>) {}

  owns(binding: Binding | undefined, depth = 0): binding is Binding {
    if (!binding || this.live.has(binding) || depth > 3) return false;
    const { kind, declaration } = binding;
    if (this.machinery.has(binding) || kind === 'parameter') return true;
    if (declaration.type !== 'VariableDeclarator') return declaration.type === 'CatchClause';
    const { init } = declaration;
    if (!init) return binding.scope.type.startsWith('For') || !binding.writes.length;
    const isWorkedOut = variablesIn(init).length > 0 && this.readsOwnOnly(init, depth + 1);
    return startsEmpty(init) || isWorkedOut;
  }

  isOwnIn(node: t.Node): boolean {
    return variablesIn(node).some((one) => this.owns(bindingOf(one)));
  }

  readsOwnOnly(value: t.Node, depth = 0): boolean {
    const isKnown = (node: t.Node): boolean =>
      bindingOf(node) ? this.owns(bindingOf(node), depth) : PLAIN_GLOBAL.test(dottedName(node)!);
    return isPlain(value) && variablesIn(value).every(isKnown);
  }

  /** Whether the statement, or the function, does nothing else. */
  isAllOf(node: t.Node): boolean {
    if (isFunction(node)) return this.isAllOf(node.body);
    switch (node.type) {
      case 'EmptyStatement':
        return true;
      case 'BlockStatement':
        return node.body.every((one) => this.isAllOf(one));
      case 'ExpressionStatement':
        return this.isAllOf(node.expression);
      case 'IfStatement':
        return (
          this.isOwnIn(node.test) &&
          this.readsOwnOnly(node.test) &&
          [node.consequent, node.alternate].every((one) => !one || this.isAllOf(one))
        );
      case 'ForOfStatement':
        return this.isOwnIn(node.right) && this.readsOwnOnly(node.right) && this.isAllOf(node.body);
      case 'ThrowStatement':
        return this.isOwnIn(node.argument) || this.readsOwnOnly(node.argument);
      case 'VariableDeclaration':
        return node.declarations.every(({ id, init }) => init && this.owns(bindingOf(id)));
      case 'UpdateExpression':
        return this.readsOwnOnly(node.argument);
      case 'AssignmentExpression':
        return (isExit(node.left) || this.readsOwnOnly(node.left)) && this.readsOwnOnly(node.right);
      case 'CallExpression':
        return this.isAllOfCall(node);
      default:
        return OUTPUT.test(dottedName(node) ?? '');
    }
  }

  private isAllOfCall(call: t.CallExpression): boolean {
    const { callee, arguments: given } = call;
    if (isOutput(call))
      return (
        given.every(isPlain) && (this.isOwnIn(call) || given.every((one) => this.readsOwnOnly(one)))
      );
    if (isExit(callee)) return given.every((one) => this.readsOwnOnly(one));
    if (!isMember(callee) || !this.owns(bindingOf(rootOf(callee)))) return false;
    return keyName(callee) === 'push'
      ? given.every(isPlain)
      : keyName(callee) === 'forEach' && given.every((one) => this.isAllOf(one));
  }

  /** Whether a handler reports a failure, and not an error that the test was meant to throw. */
  reportsFailure(handler: t.Node, text: string): boolean {
    const body = isFunction(handler) ? handler.body : handler;
    const words = text.slice(body.start!, body.end!);
    const showsError = variablesIn(body).some((one) => bindingOf(one)?.scope.end === handler.end);
    const parts = body.type === 'BlockStatement' ? body.body : [body];
    return (
      parts.every((one) => returnsFalse(one) || this.isAllOf(one)) &&
      (showsError || SAYS_FAILED.test(words)) &&
      (/fail/i.test(words) || !SAYS_EXPECTED.test(words))
    );
  }
}

/** Whether a statement ends the run whenever it is reached. */
export const endsRun = (statement: t.Node): boolean =>
  statement.type === 'ThrowStatement' ||
  (statement.type === 'ExpressionStatement' &&
    isCall(statement.expression) &&
    someNode(statement.expression.callee, isExit));
