import type * as t from '@babel/types';
import { bindingOf, isReference, type Binding } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { ancestor, contains, enclosingBody, isMember, parentOf, type Call } from '../syntax/nodes';

type MayNarrow = (use: t.Node) => boolean;

const LOOP = /^(For\w*|(Do)?While)Statement$/;

/**
 * In a loop, TypeScript infers `const out = f(narrowed)` by looking at every assertion in the body.
 * A generic one that mentions `out` then needs the very type being inferred, which is error 7022.
 */
export function isCircular(call: Call, mayNarrow: MayNarrow): boolean {
  const body = enclosingBody(call);
  const loopAround = (node: t.Node): t.Node | undefined => {
    const nearest = ancestor(node, (up) => up === body || LOOP.test(up.type));
    return nearest === body ? undefined : nearest;
  };
  if (!loopAround(call)) return false;
  const seen = new Set<Binding>();
  const dependsOnFlow = (code: t.Node, loop: t.Node | undefined): boolean =>
    someNode(code, (node) => {
      const binding = node.type === 'Identifier' && isReference(node) ? bindingOf(node) : undefined;
      if (!binding) return false;
      if (loop && !contains(loop, binding.id)) return mayBeNarrowed(binding, loop, mayNarrow);
      const { init } = binding.declaration as t.VariableDeclarator;
      const home =
        init &&
        !binding.id.typeAnnotation &&
        !seen.has(binding) &&
        contains(body, binding.id) &&
        loopAround(binding.id);
      seen.add(binding);
      return Boolean(home && contains(home, call) && dependsOnFlow(init, home));
    });
  return call.arguments.some((argument) => dependsOnFlow(argument, undefined));
}

function mayBeNarrowed(binding: Binding, loop: t.Node, mayNarrow: MayNarrow): boolean {
  const { init } = binding.declaration as t.VariableDeclarator;
  if (binding.kind !== 'variable' && binding.kind !== 'parameter') return false;
  if (
    !binding.isConstant ||
    (init && binding.id.typeAnnotation) ||
    (init?.type === 'ArrayExpression' && !init.elements.length)
  )
    return true;
  return binding.references.some((reference) => {
    let use = reference;
    while (isMember(parentOf(use))) use = parentOf(use)!;
    return reference.start! < loop.start! && mayNarrow(use);
  });
}
