import { firstIndexWhere } from '../../../model/collections';
import { applyEdits, sortEdits, type Edit } from '../../../model/edits';
import type { Range } from '../../../model/places';
import type { SourceFile } from './source-file';
import { blocksOf, type Node } from './tree';

/** The edited text, with `pass` for each run of statements that no edit touches. They are known to parse. */
export function changedCodeOf({ text, root }: SourceFile, edits: readonly Edit[]): string {
  const isTouched = ({ start, end }: Range): boolean =>
    (edits[firstIndexWhere(edits, (edit) => edit.end >= start)]?.start ?? Infinity) <= end;
  const cuts: Edit[] = [];
  const cutIn = (body: Node): void => {
    let run: Edit | undefined;
    for (const node of body.children) {
      // A `match` holds only cases, so `pass` cannot stand for one.
      if (isTouched(node) || node.type === 'case_clause') {
        run = undefined;
        blocksOf(node).forEach(cutIn);
      } else if (run && !isTouched({ start: run.end, end: node.start })) run.end = node.end;
      else cuts.push((run = { start: node.start, end: node.end, text: 'pass' }));
    }
  };
  cutIn(root);
  return applyEdits(text, sortEdits([...edits, ...cuts]));
}
