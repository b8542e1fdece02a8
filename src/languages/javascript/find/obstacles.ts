// What the code around a call can do to rule its conversion out.
import type * as t from '@babel/types';
import { Refusal } from '../../../model/reasons';
import type { Meaning } from '../meaning/meaning';
import { Kind, kindsOf } from '../operands/kinds';
import type { Helper, Helpers } from '../resolve/helpers';
import { bindingOf } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { ancestor, contains, type Call } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { linesAfter } from './ignore-comments';
import { OwnErrors } from './own-error';
import { usageOf } from './usage';

/** A dialect that was only detected does not tell which version of the harness runs. */
const dependsOnHarness = (call: Call, { name, origin }: Helper): boolean =>
  name === 'assert_array_equals' &&
  origin.kind === 'dialect' &&
  origin.detected &&
  call.arguments.slice(0, 2).some((one) => kindsOf(one) === Kind.string);

export class Obstacles {
  private readonly expectsTypeError: Set<number>;
  private readonly hasWith: boolean;
  private readonly ownErrors: OwnErrors;

  constructor(file: SourceFile, helpers: Helpers) {
    this.expectsTypeError = linesAfter(file, '@ts-expect-error');
    this.hasWith = file.names.has('with');
    this.ownErrors = new OwnErrors(helpers);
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
    if (dependsOnHarness(call, helper))
      return new Refusal('not-understood', {
        detail: 'older versions of testharness.js take a string here, and newer ones fail',
        nextStep: "use assert_equals; or, for today's harness, try --dialect wpt",
      });
    if (!helper.isNodeMethod && this.ownErrors.isInspected(call, helper))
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
}
