import type { Rewrite } from '../../../model/edits';
import type { Check } from '../meaning/meaning';
import type { Operands } from '../operands/operands';
import type { Names } from '../resolve/names';
import type { SourceFile } from '../syntax/source-file';
import type { Node } from '../syntax/tree';
import type { Style } from './layout';
import type { Needs, Supplies } from './supplies';

export interface RenderContext {
  file: SourceFile;
  style: Style;
  names: Names;
  operands: Operands;
  supplies: Supplies;
  /** The check that a name or dotted path stands for. */
  checkAt(callee: Node): Check | undefined;
  /** For a file that has the check's function anyway. */
  prefersFunction?: boolean;
}

export interface Rendering extends Needs {
  rewrites: Rewrite[];
  /** The callee of a check among the arguments that is converted along with the call. */
  inner?: Node;
}
