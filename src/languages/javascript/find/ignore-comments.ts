import type * as t from '@babel/types';
import { SourceFile } from '../syntax/source-file';

/** Lines, counted from 1, that follow a comment which starts with the directive. */
export function linesAfter(file: SourceFile, directive: string): Set<number> {
  if (!file.text.includes(directive)) return new Set();
  const startsWithIt = ({ value }: t.Comment): boolean => {
    const text = value.replace(/^[\s*/]+/, '');
    return text.startsWith(directive) && !/[\w-]/.test(text.charAt(directive.length));
  };
  return new Set(file.comments.filter(startsWithIt).map((comment) => comment.loc!.end.line + 1));
}

export function parseUnlessIgnored(path: string, text: string): SourceFile | undefined {
  try {
    const file = new SourceFile(path, text);
    return linesAfter(file, 'nose2assert-ignore-file').size ? undefined : file;
  } catch (error) {
    // The comment is also the way to silence a file that cannot be parsed.
    if (/^[\ufeff \t]*\/[/*]\s*nose2assert-ignore-file\b/m.test(text)) return undefined;
    throw error;
  }
}

export const ignoredLines = (file: SourceFile): Set<number> =>
  linesAfter(file, 'nose2assert-ignore-next-line');
