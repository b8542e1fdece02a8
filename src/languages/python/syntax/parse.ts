// tree-sitter's trees live in wasm memory, so each is copied into plain nodes and freed at once.
import { readFileSync } from 'node:fs';
import type * as TreeSitter from 'web-tree-sitter';
import { applyEdits } from '../../../model/edits';
import { MAX_SOURCE_LENGTH, SourceError, TOO_DEEP, TOO_LARGE } from '../../../model/errors';
import type { Range } from '../../../model/places';
import { packageFile } from '../../../system/package';
import { lineBreaksIn } from './line-breaks';
import { Lines } from './lines';
import { Node } from './tree';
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
let loaded: { parser: TreeSitter.Parser; grammar: TreeSitter.Language; named: boolean[] };

async function load(): Promise<void> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { Language, Parser } = require('web-tree-sitter') as typeof TreeSitter;
  await Parser.init();
  const grammar = await Language.load(readFileSync(packageFile(GRAMMAR_PATH)));
  const named = Array.from(grammar.types, (_, id) => grammar.nodeTypeIsNamed(id));
  loaded = { parser: new Parser().setLanguage(grammar), grammar, named };
}

export const loadParser = (): Promise<void> => (loading ??= load());

export function assertParserIsLoaded(): void {
  if (!loaded)
    throw new Error("Python's parser is not loaded: call `await prepare(filename)` first");
}

export interface Parsed {
  root: Node;
  comments: Range[];
}

function hasInterpolations(text: string, string: Node): boolean {
  INTERPOLATED.lastIndex = string.start;
  return INTERPOLATED.test(text);
}

/** Each question to the cursor crosses into wasm, so none is asked whose answer is not needed. */
function copyTree(path: string, text: string, cursor: TreeSitter.TreeCursor): Parsed {
  const { grammar, named } = loaded;
  const comments: Range[] = [];

  function copyChildren(parent: Node, depth: number): void {
    if (depth > MAX_DEPTH) throw new SourceError(path, TOO_DEEP);
    if (!cursor.gotoFirstChild()) return;
    const children: Node[] = [];
    const keepsTokens = WITH_OPERATORS.has(parent.type);
    const hasFields = !WITHOUT_FIELDS.has(parent.type);
    do {
      const id = cursor.nodeTypeId;
      if (!named[id] && !keepsTokens) continue;
      const type = grammar.types[id]!;
      if (LEFT_OUT.has(type)) continue;
      const [start, end] = [cursor.startIndex, cursor.endIndex];
      if (type === 'comment') {
        comments.push({ start, end: text[end - 1] === '\r' ? end - 1 : end });
        continue;
      }
      const field = hasFields ? (cursor.currentFieldName ?? undefined) : undefined;
      const node = new Node(type, start, end, field, parent);
      children.push(node);
      if (named[id] && !LEAVES.has(type) && (type !== 'string' || hasInterpolations(text, node)))
        copyChildren(node, depth + 1);
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
    parent.children = children;
    const last = children.at(-1);
    if (last && parent.parent && (parent.type === 'block' || endsWithBlock(last)))
      parent.end = last.end;
  }

  const root = new Node('module', 0, text.length, undefined, undefined);
  copyChildren(root, 0);
  return { root, comments };
}

function endsWithBlock(node: Node | undefined): boolean {
  while (node && node.type !== 'block' && /_(statement|clause|definition)$/.test(node.type))
    node = node.children.at(-1);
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
  assertParserIsLoaded();
  if (text.length > MAX_SOURCE_LENGTH) throw new SourceError(path, TOO_LARGE);
  const refuse = ({ offset, problem }: { offset: number; problem: string }): never => {
    throw new SourceError(path, `cannot be parsed: ${problem}`, new Lines(text).positionOf(offset));
  };
  const tree = treeOf(text);
  const cursor = tree.walk();
  try {
    if (tree.rootNode.hasError) refuse(firstError(tree.rootNode));
    const parsed = copyTree(path, text, cursor);
    const fault = firstFault(text, parsed.root);
    return fault ? refuse(fault) : parsed;
  } finally {
    cursor.delete();
    tree.delete();
  }
}
