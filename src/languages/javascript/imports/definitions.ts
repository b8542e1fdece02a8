// Takes unused definitions out, each with its own comments.
import type * as t from '@babel/types';
import type { Binding } from '../syntax/bindings';
import { parentOf } from '../syntax/nodes';
import { lineStart } from '../syntax/text';
import type { Cuts } from './cuts';
import { ownComments } from './dead-code';
import { commentsAbove, commentsAfter } from './directives';
import type { Freed } from './freed';
import { listEdits } from './name-list';
import { wordPattern } from './neighbours';
import { statementEnd } from './placement';

/** What is left to do, in statements that other edits may touch too. */
export interface DeadParts {
  statements: t.Node[];
  /** The variables that leave a `var` list. */
  declarators: Binding[];
}

/** The comments above an item of a list, and at the end of its last line. */
function commentsOfItem({ file }: Cuts, item: t.Node, name: string): t.Comment[] {
  const list = parentOf(item)!;
  const after = file.text[item.end!] === ',' ? commentsAfter(file, item.end! + 1) : [];
  if (list.type !== 'VariableDeclaration' || list.declarations[0] !== item) {
    const startsLine = !file.text.slice(lineStart(file.text, item.start!), item.start!).trim();
    return startsLine ? [...commentsAbove(file, item.start!), ...after] : [];
  }
  // Above the list, a comment may be about all of it.
  const above = ownComments(file, list, name).filter(({ end }) => end! <= list.start!);
  return above.some(({ value }) => wordPattern(name).test(value)) ? above : [];
}

export function cutDefinitions(cuts: Cuts, dead: Freed['dead']): DeadParts {
  const { file } = cuts;
  const parts: DeadParts = { statements: [], declarators: [] };
  const methods = new Set<t.Node>();
  for (const [binding, nodes] of dead) {
    for (const node of nodes) {
      const isItem = /^(VariableDeclarator|Object(Method|Property))$/.test(node.type);
      const { name } = binding;
      cuts.dropComments(isItem ? commentsOfItem(cuts, node, name) : ownComments(file, node, name));
      for (const comment of file.commentsIn(node.start!, statementEnd(file, node)))
        cuts.dropped.add(comment);
      if (!isItem) parts.statements.push(node);
      else if (node.type === 'VariableDeclarator') parts.declarators.push(binding);
      else methods.add(node);
    }
  }
  for (const object of new Set([...methods].map(parentOf)))
    listEdits(cuts, (object as t.ObjectExpression).properties, (one) => methods.has(one));
  return parts;
}
