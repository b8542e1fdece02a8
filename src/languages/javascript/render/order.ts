import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import { Effect, commute, isRepeatable } from '../operands/effects';
import type { Piece, Pieces } from '../operands/operand';
import { forEachChild, someNode } from '../syntax/children';
import { isCall, isMember, isNamed, parentOf } from '../syntax/nodes';
import { pieceNumber, provided, type Shape } from '../syntax/shape';

/** When a hole is evaluated: always, on some paths, or in a callback that runs first or later. */
type Timing = 'always' | 'sometimes' | 'called-first' | 'called-later';

interface Evaluation {
  piece: number;
  timing: Timing;
  /** The shape has already looked into an earlier operand, which this one could still change. */
  afterInspection: boolean;
}

const evaluationsByShape = attached<Shape, Evaluation[]>();

function inspects(node: t.Node): boolean {
  if (isMember(node)) return (parentOf(node) as t.CallExpression).callee !== node;
  if (node.type === 'BinaryExpression') return !/^[!=]==$/.test(node.operator);
  // `numberOrNaN` asks only for a value's type, which nothing can change.
  if (isCall(node)) return !isNamed(node.callee, provided('numberOrNaN'));
  return node.type === 'NewExpression' || node.type === 'TemplateLiteral';
}

function timingOf(child: t.Node, parent: t.Node, outer: Timing): Timing {
  if (outer !== 'always' && outer !== 'sometimes') return outer;
  switch (parent.type) {
    case 'ArrowFunctionExpression': {
      const call = parentOf(parent);
      return isCall(call) && call.arguments[0] === parent && !parent.params.length
        ? 'called-first'
        : 'called-later';
    }
    case 'LogicalExpression':
      return parent.right === child ? 'sometimes' : outer;
    case 'ConditionalExpression':
      return parent.test === child ? outer : 'sometimes';
    case 'OptionalMemberExpression':
      return parent.object === child ? outer : 'sometimes';
    case 'OptionalCallExpression':
      return parent.callee === child ? outer : 'sometimes';
    default:
      return outer;
  }
}

function listEvaluations(shape: Shape): Evaluation[] {
  const evaluations: Evaluation[] = [];
  let afterInspection = false;
  const visit = (node: t.Node, timing: Timing): void => {
    const piece = pieceNumber(node);
    if (piece !== undefined) {
      evaluations.push({ piece, timing, afterInspection });
      return;
    }
    const before = evaluations.length;
    const children: t.Node[] = [];
    forEachChild(node, (child) => children.push(child));
    for (const child of children) visit(child, timingOf(child, node, timing));
    if (evaluations.length > before && inspects(node)) afterInspection = true;
  };
  visit(shape.root, 'always');
  return evaluations;
}

const MOST_EFFECT: Record<Timing, Effect> = {
  always: Effect.Mutation,
  sometimes: Effect.Read,
  'called-first': Effect.Read,
  'called-later': Effect.Local,
};

function isCaptured(piece: Piece, shape: Shape): boolean {
  const isTaken = (node: t.Node): boolean =>
    node.type === 'Identifier' && shape.declared.has(node.name);
  return piece.nodes.some((node) => someNode(node, isTaken));
}

/** Whether the shape evaluates the call's pieces as the old call did, or in a way that cannot be told from it. */
export function keepsEvaluation(shape: Shape, pieces: Pieces, message?: Piece): boolean {
  const evaluations = cached(evaluationsByShape, shape, () => listEvaluations(shape));
  const seen: Piece[] = [];
  for (const { piece: number, timing, afterInspection } of evaluations) {
    const piece = pieces.all[number]!;
    if (timing !== 'always' && piece.effect > MOST_EFFECT[timing]) return false;
    if (timing.startsWith('called') && isCaptured(piece, shape)) return false;
    if (afterInspection && piece !== message && piece.effect >= Effect.Call) return false;
    const isRepeat = seen.includes(piece);
    if (isRepeat && !isRepeatable(piece.node)) return false;
    for (const earlier of seen) {
      const cameLater = earlier.node.start! > piece.node.start!;
      if (cameLater && !commute(earlier.effect, piece.effect)) return false;
    }
    if (!isRepeat) seen.push(piece);
  }
  return pieces.all.every(
    (piece) => seen.includes(piece) || pieces.replaced.has(piece) || piece.effect <= Effect.Read,
  );
}
