const TRIVIA = /\s*(?:\/\/.*|\/\*[^]*?\*\/)?/y;

/** The first offset from here on that is neither white space nor a comment. */
export function skipTrivia(text: string, offset: number): number {
  for (;;) {
    const code = text.charCodeAt(offset);
    if (code > 32 && code < 127 && code !== 47) return offset;
    TRIVIA.lastIndex = offset;
    TRIVIA.test(text);
    if (TRIVIA.lastIndex <= offset) return offset;
    offset = TRIVIA.lastIndex;
  }
}

const isBreak = (character: string | undefined): boolean =>
  character === '\n' || character === '\r';

export const hasLineBreak = (text: string): boolean => /[\n\r\u2028\u2029]/.test(text);

export function lineStart(text: string, offset: number): number {
  while (offset > 0 && !isBreak(text[offset - 1]) && text[offset - 1] !== '\ufeff') offset--;
  return offset;
}

/** Where the line's text ends, before its line break. */
export function lineEnd(text: string, offset: number): number {
  while (offset < text.length && !isBreak(text[offset])) offset++;
  return offset;
}

export function nextLineStart(text: string, offset: number): number {
  const end = lineEnd(text, offset);
  return Math.min(text.length, end + (text.startsWith('\r\n', end) ? 2 : 1));
}

export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))![0];
}
