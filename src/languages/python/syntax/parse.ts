// tree-sitter's trees live in wasm memory, so each is copied into plain nodes and freed at once.
import { readFileSync } from 'node:fs';
import type * as TreeSitter from 'web-tree-sitter';
import { applyEdits } from '../../../model/edits';
import { MAX_SOURCE_LENGTH, SourceError, TOO_DEEP, TOO_LARGE } from '../../../model/errors';
import type { Range } from '../../../model/places';
import { packageFile } from '../../../system/package';
import { cursorsFor, type Cursor } from './cursor';
import { lineBreaksIn } from './line-breaks';
import { Lines } from './lines';
import { MAY_HOLD_BLOCK, Node } from './tree';
import { firstFault } from './well-formed';

/** Put there by scripts/generate.mjs. */
const GRAMMAR_PATH = 'dist/grammars/tree-sitter-python.wasm';
/** Far above what CPython compiles, and low enough for the recursion over operands. */
const MAX_DEPTH = 1500;

const setOf = (names: string): Set<string> => new Set(names.split(' '));
const LEAVES = setOf('identifier integer float true false none ellipsis');
const WITH_OPERATORS = setOf(
  'comparison_operator binary_operator boolean_operator unary_operator augmented_assignment',
);
const WITHOUT_FIELDS = setOf(
  'module block expression_statement argument_list list tuple set dictionary dotted_name parameters',
);
const LEFT_OUT = setOf('line_continuation string_start string_content string_end');
const INTERPOLATED = /[a-z]?[ft][a-z]?['"]/iy;

let loading: Promise<void> | undefined;
let loaded: {
  parser: TreeSitter.Parser;
  fields: (string | null)[];
  /** By the grammar's ids. */
  kinds: Kind[];
  cursorOf: (tree: TreeSitter.Tree) => Cursor;
};

/** How the nodes of one type are copied. */
interface Kind {
  type: string;
  isNamed: boolean;
  isLeftOut: boolean;
  isLeaf: boolean;
  keepsTokens: boolean;
  hasFields: boolean;
}

const kindOf = (type: string, isNamed: boolean): Kind => ({
  type,
  isNamed,
  isLeftOut: LEFT_OUT.has(type),
  isLeaf: !isNamed || LEAVES.has(type),
  keepsTokens: WITH_OPERATORS.has(type),
  hasFields: !WITHOUT_FIELDS.has(type),
});

/** As a property's name a string is interned, and then compares with a literal at once. */
const interned = (name: string): string => Object.keys({ [name]: true })[0]!;

async function load(): Promise<void> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { Language, Parser } = require('web-tree-sitter') as typeof TreeSitter;
  const runtime = {};
  await Parser.init(runtime);
  const grammar = await Language.load(readFileSync(packageFile(GRAMMAR_PATH)));
  loaded = {
    parser: new Parser().setLanguage(grammar),
    fields: grammar.fields.map((name) => name && interned(name)),
    kinds: Array.from(grammar.types, (type, id) =>
      kindOf(interned(type), grammar.nodeTypeIsNamed(id)),
    ),
    cursorOf: cursorsFor(runtime),
  };
}

export const loadParser = (): Promise<void> => (loading ??= load());

export interface Parsed {
  root: Node;
  comments: Range[];
}

function hasInterpolations(text: string, string: Node): boolean {
  INTERPOLATED.lastIndex = string.start;
  return INTERPOLATED.test(text);
}

/** Each question to the cursor crosses into wasm, so none is asked whose answer is not needed. */
function copyTree(path: string, text: string, cursor: Cursor): Parsed {
  const { fields, kinds } = loaded;
  const comments: Range[] = [];
  // An array that grows by pushing takes room for 17, so siblings wait here and get one of their size.
  const pending: Node[] = [];

  function copyChildren(parent: Node, { keepsTokens, hasFields }: Kind, depth: number): void {
    if (depth > MAX_DEPTH) throw new SourceError(path, TOO_DEEP);
    if (!cursor.gotoFirstChild()) return;
    const first = pending.length;
    do {
      const kind = kinds[cursor.nodeTypeId]!;
      if ((!kind.isNamed && !keepsTokens) || kind.isLeftOut) continue;
      const { type } = kind;
      const { startIndex: start, endIndex: end } = cursor;
      if (type === 'comment') {
        comments.push({ start, end: text[end - 1] === '\r' ? end - 1 : end });
        continue;
      }
      const field = hasFields ? (fields[cursor.currentFieldId] ?? undefined) : undefined;
      const node = new Node(type, start, end, field, parent);
      pending.push(node);
      if (!kind.isLeaf && (type !== 'string' || hasInterpolations(text, node)))
        copyChildren(node, kind, depth + 1);
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
    parent.children = pending.splice(first);
    const last = parent.children.at(-1);
    if (last && parent.parent && (parent.type === 'block' || endsWithBlock(last)))
      parent.end = last.end;
  }

  const root = new Node('module', 0, text.length, undefined, undefined);
  try {
    copyChildren(root, kinds[cursor.nodeTypeId]!, 0);
  } finally {
    cursor.delete();
  }
  return { root, comments };
}

function endsWithBlock(node: Node | undefined): boolean {
  while (node && MAY_HOLD_BLOCK.has(node.type)) node = node.children.at(-1);
  return node?.type === 'block';
}

function firstError(root: TreeSitter.Node): { offset: number; problem: string } {
  let node = root;
  for (let inner; (inner = node.children.find((child) => child.hasError));) node = inner;
  const problem = node.isMissing ? `expected ${node.type}` : 'invalid syntax';
  return { offset: node.startIndex, problem };
}

/** The grammar takes a line inside brackets that is indented less than its block for the block's end. */
function withBracketsOnOneLine(text: string): string {
  const edits = lineBreaksIn(text, { start: 0, end: text.length })
    .filter(({ isBlank }) => isBlank)
    .map(({ next }) => ({ start: next - 1, end: next, text: ' ' }));
  return applyEdits(text, edits);
}

function treeOf(source: string): TreeSitter.Tree {
  // Python ends a line at a lone carriage return too.
  const text = source.replace(/\r(?!\n)/g, '\n');
  const tree = loaded.parser.parse(text)!;
  if (!tree.rootNode.hasError) return tree;
  const again = loaded.parser.parse(withBracketsOnOneLine(text))!;
  const [kept, dropped] = again.rootNode.hasError ? [tree, again] : [again, tree];
  dropped.delete();
  return kept;
}

/** Whether the grammar takes the text, which costs far less than `parseSource`. */
export function isGrammatical(text: string): boolean {
  const tree = treeOf(text);
  const { hasError } = tree.rootNode;
  tree.delete();
  return !hasError;
}

export function parseSource(path: string, text: string): Parsed {
  if (text.length > MAX_SOURCE_LENGTH) throw new SourceError(path, TOO_LARGE);
  const refuse = ({ offset, problem }: { offset: number; problem: string }): never => {
    throw new SourceError(path, `cannot be parsed: ${problem}`, new Lines(text).positionOf(offset));
  };
  const tree = treeOf(text);
  try {
    if (tree.rootNode.hasError) refuse(firstError(tree.rootNode));
    const parsed = copyTree(path, text, loaded.cursorOf(tree));
    const fault = firstFault(text, parsed.root);
    return fault ? refuse(fault) : parsed;
  } finally {
    tree.delete();
  }
}
