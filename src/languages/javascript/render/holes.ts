// What a part of a shape will be in the user's file, once its holes are filled.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import type { Piece } from '../operands/operand';
import { isMember, parentOf } from '../syntax/nodes';
import { pieceNumber } from '../syntax/shape';

const standIns = attached<readonly Piece[], Map<t.Node, t.Node>>();

/**
 * A hole is its piece. `$0.length` is in no syntax tree yet, so it gets a node that stands beside its
 * piece in the call. Its range is no expression's, so that the checker is not asked about the wrong one.
 */
export function resolved(node: t.Node, pieces: readonly Piece[]): t.Node {
  if (!isMember(node)) return pieces[pieceNumber(node) ?? -1]?.node ?? node;
  const object = resolved(node.object, pieces);
  if (object === node.object) return node;
  return cached(
    cached(standIns, pieces, () => new Map()),
    node,
    () => {
      const property = node.computed ? resolved(node.property, pieces) : node.property;
      const place = { start: object.start, end: object.end! + 1, parent: parentOf(object) };
      return { type: node.type, computed: node.computed, object, property, ...place } as t.Node;
    },
  );
}

/** Whether `resolved` made the node. */
export const isStandIn = (node: t.Node): boolean =>
  isMember(node) && parentOf(node.object) !== node;
