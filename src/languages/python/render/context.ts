import type { Rewrite } from '../../../model/edits';
import type { Operands } from '../operands/operands';
import type { Names } from '../resolve/names';
import type { SourceFile } from '../syntax/source-file';
import type { Style } from './layout';
import type { Needs, Supplies } from './supplies';

export interface RenderContext {
  file: SourceFile;
  style: Style;
  names: Names;
  operands: Operands;
  supplies: Supplies;
}

export interface Rendering extends Needs {
  rewrites: Rewrite[];
}
