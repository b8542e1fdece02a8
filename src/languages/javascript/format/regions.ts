// Widens edits to the whole statements that they touch.
import type * as t from '@babel/types';
import { firstIndexWhere } from '../../../model/collections';
import type { Edit } from '../../../model/edits';
import type { Range } from '../../../model/places';
import { forEachChild } from '../syntax/children';
import type { SourceFile } from '../syntax/source-file';
import type { IgnoreComments } from './ignore-comments';

export interface Region extends Range {
  edits: Edit[];
  /** The statements that it holds before the edits. */
  statements: t.Node[];
}

function statementsIn(node: t.Node, edit: Range): readonly t.Node[] | undefined {
  switch (node.type) {
    case 'BlockStatement':
    case 'StaticBlock':
    case 'TSModuleBlock':
      return node.start! < edit.start && edit.end < node.end! ? node.body : undefined;
    case 'SwitchCase':
      return (node.consequent[0]?.start ?? Infinity) <= edit.start ? node.consequent : undefined;
  }
  return undefined;
}

const holds = (node: t.Node, edit: Range): boolean =>
  node.start! <= edit.start && edit.end <= node.end!;

function touched(list: readonly t.Node[], edit: Range): t.Node[] {
  const first = firstIndexWhere(list, (node) => node.end! >= edit.start);
  let end = first;
  while (end < list.length && list[end]!.start! <= edit.end) end++;
  return list.slice(first, end);
}

function childHolding(node: t.Node, edit: Range): t.Node | undefined {
  let found: t.Node | undefined;
  forEachChild(node, (child) => {
    if (holds(child, edit)) found = child;
  });
  return found;
}

/** From the innermost list of statements around the edit. Nothing where the formatter does not go. */
function statementsAt(
  program: t.Program,
  edit: Range,
  ignored: IgnoreComments,
): t.Node[] | undefined {
  let statements = touched(program.body, edit);
  let node = statements.find((statement) => holds(statement, edit));
  let isInTemplate = false;
  while (node) {
    if (ignored.protects(node.start!)) return undefined;
    isInTemplate ||= node.type === 'TemplateLiteral';
    const list = statementsIn(node, edit);
    if (list && isInTemplate) return undefined;
    if (list) statements = touched(list, edit);
    node = list ? statements.find((statement) => holds(statement, edit)) : childHolding(node, edit);
  }
  return statements;
}

/** In source order, and apart from each other. */
export function regionsOf(file: SourceFile, edits: Edit[], ignored: IgnoreComments): Region[] {
  const regions: Region[] = [];
  for (const edit of edits) {
    if (edit.end < (regions.at(-1)?.end ?? 0)) continue;
    // In a page, an edit outside the scripts writes markup.
    if (file.blocks?.every(({ start, end }) => edit.start < start || edit.end > end)) continue;
    const statements = statementsAt(file.program, edit, ignored);
    if (!statements) continue;
    const region: Region = {
      start: Math.min(edit.start, statements[0]?.start ?? Infinity),
      end: Math.max(edit.end, statements.at(-1)?.end ?? 0),
      edits: [],
      statements,
    };
    while (regions.length && regions.at(-1)!.end >= region.start) {
      const earlier = regions.pop()!;
      const before = earlier.statements.filter(({ start }) => start! < region.start);
      region.statements = [...before, ...region.statements];
      region.start = Math.min(region.start, earlier.start);
      region.end = Math.max(region.end, earlier.end);
    }
    regions.push(region);
  }
  let next = 0;
  for (const edit of edits) {
    while (next < regions.length && regions[next]!.end < edit.end) next++;
    if ((regions[next]?.start ?? Infinity) <= edit.start) regions[next]!.edits.push(edit);
  }
  return regions;
}
