// Variables that can change although the file shows no assignment to them.
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import { isGlobal, isReference, type Binding } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { ancestor, contains, isNamed, parentOf, unwrap } from '../syntax/nodes';

interface Openings {
  /** Direct calls of `eval`, which can assign any variable that they can see. */
  evals: t.Node[];
  /** In a classic script, other scripts and the global object reach the top-level variables. */
  isShared: boolean;
}

const openingsByProgram = new WeakMap<t.Node, Openings>();

function openingsOf(program: t.Program): Openings {
  const openings: Openings = { evals: [], isShared: program.sourceType === 'script' };
  someNode(program, (node) => {
    if (node.type === 'CallExpression' && isNamed(unwrap(node.callee), 'eval'))
      openings.evals.push(node);
    if (node.type === 'Identifier' && /^(require|module|exports)$/.test(node.name))
      openings.isShared &&= !(isReference(node) && isGlobal(node));
    return false;
  });
  return openings;
}

export function mayChangeUnseen({ declaration, scope, id }: Binding): boolean {
  const statement = parentOf(declaration);
  if (statement?.type === 'VariableDeclaration' && !/^(var|let)$/.test(statement.kind))
    return false;
  // `export let` in a namespace is a property, which anyone can set.
  if (scope.type === 'TSModuleBlock') return true;
  const program = ancestor(id, (up) => up.type === 'Program') as t.Program | undefined;
  if (!program) return false;
  const { evals, isShared } = cached(openingsByProgram, program, () => openingsOf(program));
  return (isShared && scope === program) || evals.some((call) => contains(scope, call));
}

/** The value of a variable that nothing can change. */
export function fixedValueOf(binding: Binding | undefined): t.Expression | undefined {
  const value = binding?.constantValue;
  return value && !mayChangeUnseen(binding) ? value : undefined;
}
