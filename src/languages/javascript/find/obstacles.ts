// What the code around a call can do to rule its conversion out.
import type * as t from '@babel/types';
import { Refusal } from '../../../model/reasons';
import { NODE_MODULE } from '../dialects/node';
import type { Meaning } from '../meaning/meaning';
import { Kind, kindsOf } from '../operands/kinds';
import type { Helper, Helpers } from '../resolve/helpers';
import { bindingOf } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import {
  ancestor,
  contains,
  dottedName,
  enclosingBody,
  isCall,
  isMember,
  keyName,
  parentOf,
  withWrappers,
  type Call,
} from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { linesAfter } from './ignore-comments';

type Usage = 'discarded' | 'returned' | 'used';

function usageOf(expression: t.Node): Usage {
  const node = withWrappers(expression);
  const parent = parentOf(node)!;
  switch (parent.type) {
    case 'ExpressionStatement':
      return 'discarded';
    case 'ReturnStatement':
    case 'ArrowFunctionExpression':
      return 'returned';
    case 'UnaryExpression':
      return parent.operator === 'void' ? 'discarded' : 'used';
    case 'AwaitExpression':
      return usageOf(parent);
    case 'SequenceExpression':
      return parent.expressions.at(-1) === node ? usageOf(parent) : 'discarded';
    case 'LogicalExpression':
      return parent.right === node ? usageOf(parent) : 'used';
    case 'ConditionalExpression':
      return parent.test === node ? 'used' : usageOf(parent);
    case 'ForStatement':
      return parent.test === node ? 'used' : 'discarded';
    default:
      return 'used';
  }
}

export class Obstacles {
  private readonly expectsTypeError: Set<number>;
  private readonly hasWith: boolean;

  constructor(
    private readonly file: SourceFile,
    private readonly helpers: Helpers,
  ) {
    this.expectsTypeError = linesAfter(file, '@ts-expect-error');
    this.hasWith = file.program.sourceType === 'script' && /\bwith\s*\(/.test(file.text);
  }

  find(call: Call, helper: Helper, meaning: Meaning): Refusal | undefined {
    if (call.type === 'OptionalCallExpression') return new Refusal('optional-call');
    if (call.arguments.some(({ type }) => type === 'SpreadElement')) return new Refusal('spread');
    const usage = usageOf(call);
    if (usage === 'used' || (usage === 'returned' && meaning.returns)) {
      return new Refusal('result-used', {
        definition: helper.definition?.file.locate(helper.definition.node),
      });
    }
    if (
      this.hasWith &&
      ancestor(call, (up) => up.type === 'WithStatement' && contains(up.body, call))
    ) {
      return new Refusal('shadowed', {
        detail: 'inside `with`',
        nextStep: 'move the call out of the `with` block',
      });
    }
    if (!helper.isNodeMethod && this.isFailureInspected(call))
      return new Refusal('failure-inspected');
    return this.typeObstacle(call);
  }

  private typeObstacle(call: Call): Refusal | undefined {
    const { start, end } = call.loc!;
    for (let line = start.line; this.expectsTypeError.size && line <= end.line; line++) {
      // The expected error may be one that only the helper's signature raises.
      if (this.expectsTypeError.has(line))
        return new Refusal('type-check', { detail: 'under @ts-expect-error' });
    }
    const typeArguments = call.typeParameters ?? call.typeArguments;
    const isLastUse = (node: t.Node): boolean =>
      node.type === 'Identifier' &&
      bindingOf(node)?.references.every((use) =>
        ancestor(use, (up) => up.type === 'TSTypeParameterInstantiation'),
      ) === true;
    if (!typeArguments || !someNode(typeArguments, isLastUse)) return undefined;
    return new Refusal('type-check', {
      detail: 'its type argument would become an unused import',
      nextStep: 'remove the type argument',
    });
  }

  /** Whether the node names an assertion error's class other than Node's. */
  private isForeignErrorClass(node: t.Node): boolean {
    if (!/Assert\w*$/.test(dottedName(node) ?? '')) return false;
    const value = this.helpers.valueOf(node);
    return value.kind !== 'external' || !NODE_MODULE.test(value.module);
  }

  /** A test of the helper itself expects that helper's error class or wording. */
  private isFailureInspected(call: Call): boolean {
    const body = enclosingBody(call);
    const guard = ancestor(
      call,
      (up) => up === body || (up.type === 'TryStatement' && contains(up.block, call)),
    );
    if (guard?.type === 'TryStatement' && guard.handler) {
      const checksClass = (node: t.Node): boolean =>
        node.type === 'BinaryExpression' &&
        node.operator === 'instanceof' &&
        this.isForeignErrorClass(node.right);
      if (someNode(guard.handler, checksClass)) return true;
    }
    const receiver = parentOf(body);
    if (!isCall(receiver) || receiver.callee === body) return false;
    const expected = expectedErrors(receiver).filter((argument) => argument !== body);
    if (expected.some((argument) => this.isForeignErrorClass(argument))) return true;
    const last =
      (body as t.Function).body.type === 'BlockStatement'
        ? ((body as t.Function).body as t.BlockStatement).body.at(-1)
        : call;
    const isWording = (argument: t.Node): boolean =>
      [Kind.string, Kind.regExp, Kind.plainObject].includes(kindsOf(argument) as never);
    const isLast =
      last !== undefined &&
      (last === call || ancestor(call, (up) => up.type.endsWith('Statement')) === last);
    return isLast && expected.some(isWording);
  }
}

/** The arguments that describe the error, in `assertThrows(f, …)` or `expect(f).toThrow(…)`. */
function expectedErrors(receiver: Call): t.Node[] {
  const throws = /throw|raise|reject/i;
  const name = dottedName(receiver.callee) ?? '';
  if (throws.test(name)) return receiver.arguments;
  if (name !== 'expect') return [];
  let link: t.Node = receiver;
  while (isMember(parentOf(link))) link = parentOf(link)!;
  const matcher = parentOf(link);
  return isMember(link) && throws.test(keyName(link) ?? '') && isCall(matcher)
    ? matcher.arguments
    : [];
}
