import { SourceFile } from './source-file';

/** Lines, counted from 1, that follow a comment which starts with the directive. */
function linesAfter(file: SourceFile, directive: string): Set<number> {
  if (!file.text.includes(directive)) return new Set();
  const pattern = new RegExp(`^[#\\s]+${directive}(?![\\w-])`);
  const comments = file.comments.filter((comment) => pattern.test(file.textOf(comment)));
  return new Set(comments.map(({ start }) => file.lines.numberOf(start) + 1));
}

export function parseUnlessIgnored(
  path: string,
  text: string,
  parser?: { parse(path: string, text: string): SourceFile },
): SourceFile | undefined {
  try {
    const file = parser?.parse(path, text) ?? new SourceFile(path, text);
    return linesAfter(file, 'nose2assert-ignore-file').size ? undefined : file;
  } catch (error) {
    // The comment is also the way to silence a file that cannot be parsed.
    if (/^[\ufeff \t]*#\s*nose2assert-ignore-file\b/m.test(text)) return undefined;
    throw error;
  }
}

export const ignoredLines = (file: SourceFile): Set<number> =>
  linesAfter(file, 'nose2assert-ignore-next-line');
