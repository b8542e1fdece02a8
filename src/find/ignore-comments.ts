import type * as t from '@babel/types';
import type { SourceFile } from '../parse/source-file';

/** Lines, counted from 1, that follow a comment which starts with the directive. */
export function linesAfter(file: SourceFile, directive: string): Set<number> {
  if (!file.text.includes(directive)) return new Set();
  const startsWithIt = ({ value }: t.Comment): boolean => {
    const text = value.replace(/^[\s*/]+/, '');
    return text.startsWith(directive) && !/[\w-]/.test(text.charAt(directive.length));
  };
  return new Set(file.comments.filter(startsWithIt).map((comment) => comment.loc!.end.line + 1));
}

export const isFileIgnored = (file: SourceFile): boolean =>
  linesAfter(file, 'nose2assert-ignore-file').size > 0;

export const ignoredLines = (file: SourceFile): Set<number> =>
  linesAfter(file, 'nose2assert-ignore-next-line');
