// Parses statements that were taken out of their file.
import { parse, type ParserPlugin } from '@babel/parser';
import type * as t from '@babel/types';
import { firstIndexWhere } from '../../../model/collections';
import { parseNatively } from '../syntax/native/parser';
import type { SourceFile } from '../syntax/source-file';

export type Syntax = 'js' | 'flow' | 'ts' | 'tsx';

const PLUGINS: Record<Syntax, ParserPlugin[]> = {
  js: ['jsx'],
  flow: ['jsx', 'flow'],
  ts: ['typescript'],
  tsx: ['typescript', 'jsx'],
};

export function syntaxOf({ isTypeScript, path, text }: SourceFile): Syntax {
  if (isTypeScript) return /\.tsx$/i.test(path) ? 'tsx' : 'ts';
  return text.includes('@flow') ? 'flow' : 'js';
}

export interface Snippet {
  /** What the positions refer to. The snippet is the part from `start` to `end`. */
  text: string;
  start: number;
  end: number;
  statements: t.Statement[];
  comments: t.Comment[];
}

const NATIVE_PATHS = { js: 'code.mjs', flow: undefined, ts: 'code.mts', tsx: 'code.tsx' };

function parseLeniently(text: string, syntax: Syntax): t.File | undefined {
  const path = NATIVE_PATHS[syntax];
  try {
    return (
      (path && parseNatively(path, text)) ||
      parse(text, {
        sourceType: 'module',
        plugins: [...PLUGINS[syntax], 'decorators-legacy', 'deprecatedImportAssert'],
        attachComment: false,
        allowReturnOutsideFunction: true,
        allowYieldOutsideFunction: true,
        // What is wrong only for lack of the surroundings, such as `super` or `#x`, does not matter.
        errorRecovery: true,
      })
    );
  } catch {
    return undefined;
  }
}

const IN_FUNCTION = ['async()=>{\n', '\n};'];
const AT_TOP = ['0;\n', '\ndebugger;'];

function parseTogether(codes: readonly string[], syntax: Syntax): Snippet[] | undefined {
  let text = '';
  const places = codes.map((code) => {
    const isAtTop = /^[ \t]*(?:import|export)\b(?![(.])/m.test(code);
    const [before, after] = isAtTop ? AT_TOP : IN_FUNCTION;
    const start = text.length + before!.length;
    text += before + code + after;
    return { start, end: start + code.length, isAtTop };
  });
  const file = parseLeniently(text, syntax);
  if (!file) return undefined;
  const { body } = file.program;
  return places.map(({ start, end, isAtTop }) => {
    const within = <Item extends t.Node | t.Comment>(items: Item[]): Item[] =>
      items.slice(
        firstIndexWhere(items, (item) => item.start! >= start),
        firstIndexWhere(items, (item) => item.start! >= end),
      );
    const wrapper = body[firstIndexWhere(body, (node) => node.end! > start)];
    const statements = within(isAtTop ? body : bodyOf(wrapper));
    return { text, start, end, statements, comments: within(file.comments ?? []) };
  });
}

function bodyOf(wrapper: t.Statement | undefined): t.Statement[] {
  const arrow = wrapper?.type === 'ExpressionStatement' ? wrapper.expression : undefined;
  const block = arrow?.type === 'ArrowFunctionExpression' ? arrow.body : undefined;
  return block?.type === 'BlockStatement' ? block.body : [];
}

export const parseSnippet = (code: string, syntax: Syntax): Snippet | undefined =>
  parseTogether([code], syntax)?.[0];

/** In one go, because a parser takes longer to start than to read a statement. */
export const parseSnippets = (codes: readonly string[], syntax: Syntax): (Snippet | undefined)[] =>
  parseTogether(codes, syntax) ?? codes.map((code) => parseSnippet(code, syntax));
