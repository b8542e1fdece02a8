// Loops and blocks that do nothing but hand tests to the file's own runner. They suit a real one as they are.
import type * as t from '@babel/types';
import { bindingOf } from '../syntax/bindings';
import { contains, enclosingBody, isFunction } from '../syntax/nodes';
import { isPlain, variablesIn } from './bookkeeping';
import { loopOf } from './lists';
import { isInert, isOutput, usesThis } from './statements';

export interface Group {
  statement: t.Statement;
  /** Calls that become `it`. */
  tests: t.CallExpression[];
  /** Calls that become `describe`. */
  blocks: t.CallExpression[];
}

/** @param isRunner Whether a call only runs the function that it is given, and keeps the books. */
export function groupOf(
  statement: t.Statement,
  isRunner: (call: t.CallExpression) => boolean,
): Group | undefined {
  const group: Group = { statement, tests: [], blocks: [] };
  // It is now worked out before any test has run.
  const isSteady = (value: t.Node): boolean =>
    isPlain(value) &&
    variablesIn(value).every((node) => {
      const binding = bindingOf(node);
      if (!binding || contains(statement, binding.id)) return true;
      const isOutOfTests = (use: t.Node): boolean =>
        contains(statement, use) || enclosingBody(use) === enclosingBody(statement);
      return (
        binding.isConstant &&
        (binding.kind !== 'variable' || binding.references.every(isOutOfTests))
      );
    });

  function declares(call: t.CallExpression): boolean {
    const [title, body, more] = call.arguments;
    if (!body || more || !isFunction(body) || body.params.length || usesThis(body)) return false;
    if (!isSteady(title!) || !isRunner(call)) return false;
    const isBlock = /^(?:describe|suite|group|section|context)$/.test(
      (call.callee as t.Identifier).name,
    );
    (isBlock ? group.blocks : group.tests).push(call);
    return !isBlock || (!body.async && fits(body.body));
  }

  function fits(node: t.Node): boolean {
    const loop = loopOf(node);
    // With `var`, every test would see the last turn's value.
    const head = (node as t.ForOfStatement).left ?? (node as t.ForStatement).init;
    if (loop)
      return (
        (!head || /let|const/.test((head as t.VariableDeclaration).kind)) &&
        isSteady(loop.list) &&
        fits(loop.body)
      );
    switch (node.type) {
      case 'BlockStatement':
        return node.body.every(fits);
      case 'ExpressionStatement':
        return fits(node.expression);
      case 'CallExpression':
        return isOutput(node) ? node.arguments.every(isSteady) : declares(node);
      case 'VariableDeclaration':
        return (
          node.kind !== 'var' &&
          (isInert(node) || node.declarations.every(({ init }) => !init || isSteady(init)))
        );
      default:
        return node.type === 'FunctionDeclaration';
    }
  }

  if (!fits(statement) || !group.tests.length) return undefined;
  const isOneTest = (statement as t.ExpressionStatement).expression === group.tests[0];
  return isOneTest && /^(?:String|Template)Literal$/.test(group.tests[0]!.arguments[0]!.type)
    ? undefined
    : group;
}
