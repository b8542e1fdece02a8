// Variables that can change although the file shows no assignment to them.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { isGlobal, isReference, type Binding } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { ancestor, contains, enclosingBody, isNamed, parentOf, unwrap } from '../syntax/nodes';

interface Openings {
  /** Direct calls of `eval`, which can assign any variable that they can see. */
  evals: t.Node[];
  /** In a classic script, other scripts and the global object reach the top-level variables. */
  isShared: boolean;
}

const openingsByProgram = attached<t.Node, Openings>();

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

const openingsIn = (program: t.Program): Openings =>
  cached(openingsByProgram, program, () => openingsOf(program));

const programOf = (node: t.Node): t.Program | undefined =>
  ancestor(node, (up) => up.type === 'Program') as t.Program | undefined;

/** In sloppy code, an `eval` in an inner function can declare a `var` that hides a constant there. */
function mayBeHidden(binding: Binding): boolean {
  const program = binding.isSeenByEval && programOf(binding.id);
  if (!program || program.sourceType !== 'script') return false;
  return openingsIn(program).evals.some((call) => {
    const home = enclosingBody(call);
    return !contains(home, binding.id) && binding.references.some((use) => contains(home, use));
  });
}

export function mayChangeUnseen(binding: Binding): boolean {
  const { declaration, scope, id } = binding;
  const statement = parentOf(declaration);
  if (statement?.type === 'VariableDeclaration' && !/^(var|let)$/.test(statement.kind))
    return mayBeHidden(binding);
  // `export let` in a namespace is a property, which anyone can set.
  if (scope.type === 'TSModuleBlock') return true;
  const program = programOf(id);
  if (!program) return false;
  const { evals, isShared } = openingsIn(program);
  return (isShared && scope === program) || evals.some((call) => contains(scope, call));
}

/** The value of a variable that nothing can change. */
export function fixedValueOf(binding: Binding | undefined): t.Expression | undefined {
  const value = binding?.constantValue;
  return value && !mayChangeUnseen(binding) ? value : undefined;
}
