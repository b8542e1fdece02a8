// web-tree-sitter's cursor copies its state into wasm memory and back around each question, which costs
// more than parsing does. This one leaves the state there, so nothing else may use the library meanwhile.
import type { Tree, TreeCursor } from 'web-tree-sitter';

export type Cursor = Pick<
  TreeCursor,
  | 'nodeTypeId'
  | 'currentFieldId'
  | 'startIndex'
  | 'endIndex'
  | 'gotoFirstChild'
  | 'gotoNextSibling'
  | 'gotoParent'
  | 'delete'
>;

const STEPS = [
  'root_node',
  'cursor_new',
  'cursor_delete',
  'cursor_current_node_type_id',
  'cursor_current_field_id',
  'cursor_start_index',
  'cursor_end_index',
  'cursor_goto_first_child',
  'cursor_goto_next_sibling',
  'cursor_goto_parent',
] as const;

type Steps = Record<(typeof STEPS)[number], (tree: number) => number>;

class DirectCursor implements Cursor {
  constructor(
    private readonly steps: Steps,
    private readonly tree: number,
  ) {
    steps.root_node(tree);
    steps.cursor_new(tree);
  }

  get nodeTypeId(): number {
    return this.steps.cursor_current_node_type_id(this.tree);
  }

  get currentFieldId(): number {
    return this.steps.cursor_current_field_id(this.tree);
  }

  get startIndex(): number {
    return this.steps.cursor_start_index(this.tree);
  }

  get endIndex(): number {
    return this.steps.cursor_end_index(this.tree);
  }

  gotoFirstChild(): boolean {
    return this.steps.cursor_goto_first_child(this.tree) === 1;
  }

  gotoNextSibling(): boolean {
    return this.steps.cursor_goto_next_sibling(this.tree) === 1;
  }

  gotoParent(): boolean {
    return this.steps.cursor_goto_parent(this.tree) === 1;
  }

  delete(): void {
    this.steps.cursor_delete(this.tree);
  }
}

/**
 * `runtime` is the object that `Parser.init` was given, and fills with wasm's exports. It stays empty if
 * someone else started the library first. Then, or if a release renames them, the library's cursor is used.
 */
export function cursorsFor(runtime: Record<string, unknown>): (tree: Tree) => Cursor {
  const entries = STEPS.map((name) => [name, runtime[`_ts_tree_${name}_wasm`]] as const);
  const isComplete = entries.every(([, step]) => typeof step === 'function');
  const steps = Object.fromEntries(entries) as Steps;
  return (tree) => {
    const address: unknown = Reflect.get(tree, 0);
    return isComplete && typeof address === 'number'
      ? new DirectCursor(steps, address)
      : tree.walk();
  };
}
