// Parses statements that were taken out of their file.
import { parse, type ParserPlugin } from '@babel/parser';
import type * as t from '@babel/types';
import { firstIndexWhere } from '../../../model/collections';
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

function parseTogether(codes: readonly string[], syntax: Syntax): Snippet[] | undefined {
  const text = codes.map((code) => `{\n${code}\n}`).join('');
  let file: t.File;
  try {
    file = parse(text, {
      sourceType: 'module',
      plugins: [...PLUGINS[syntax], 'decorators-legacy', 'deprecatedImportAssert'],
      attachComment: false,
      createParenthesizedExpressions: true,
      allowImportExportEverywhere: true,
      allowReturnOutsideFunction: true,
      allowYieldOutsideFunction: true,
      // What is wrong only for lack of the surroundings, such as `super` or `#x`, does not matter.
      errorRecovery: true,
    });
  } catch {
    return undefined;
  }
  const blocks = file.program.body as t.BlockStatement[];
  const comments = file.comments ?? [];
  const after = (offset: number): number => firstIndexWhere(comments, ({ end }) => end! > offset);
  if (blocks.length !== codes.length) return undefined;
  return blocks.map(({ start, end, body }) => ({
    text,
    start: start! + 2,
    end: end! - 2,
    statements: body,
    comments: comments.length ? comments.slice(after(start!), after(end!)) : comments,
  }));
}

export const parseSnippet = (code: string, syntax: Syntax): Snippet | undefined =>
  parseTogether([code], syntax)?.[0];

/** In one go, because a parser takes longer to start than to read a statement. */
export const parseSnippets = (codes: readonly string[], syntax: Syntax): (Snippet | undefined)[] =>
  parseTogether(codes, syntax) ?? codes.map((code) => parseSnippet(code, syntax));
