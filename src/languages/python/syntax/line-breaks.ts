import type { Range } from '../../../model/places';

export interface LineBreak {
  /** Where the next line starts. */
  next: number;
  /** Whether Python reads on without brackets around the range: inside its own, or after a backslash. */
  isJoined: boolean;
  /** Whether a blank could stand in its place: inside brackets, with no comment or backslash before it. */
  isBlank: boolean;
}

const MARK = /'''|"""|['"`#()[\]{}]|\\?(?:\r\n?|\n)/g;

function endOfString(text: string, from: number, quote: string): number {
  let at = from;
  while (at < text.length && !text.startsWith(quote, at)) at += text[at] === '\\' ? 2 : 1;
  return at + quote.length;
}

/** The line breaks of a piece of code that are not inside a string. */
export function lineBreaksIn(text: string, { start, end }: Range): LineBreak[] {
  const code = text.slice(start, end);
  if (!/[\r\n]/.test(code)) return [];
  const breaks: LineBreak[] = [];
  let depth = 0;
  let commentEnd = -1;
  MARK.lastIndex = 0;
  for (let match; (match = MARK.exec(code));) {
    const [mark] = match;
    if (/['"`]/.test(mark)) MARK.lastIndex = endOfString(code, MARK.lastIndex, mark);
    else if ('([{'.includes(mark)) depth++;
    else if (')]}'.includes(mark)) depth--;
    else if (mark === '#') {
      while (/[^\r\n]/.test(code.charAt(MARK.lastIndex))) MARK.lastIndex++;
      commentEnd = MARK.lastIndex;
    } else {
      const isEscaped = mark[0] === '\\';
      const isBlank = depth > 0 && !isEscaped && match.index !== commentEnd;
      breaks.push({ next: start + MARK.lastIndex, isJoined: depth > 0 || isEscaped, isBlank });
    }
  }
  return breaks;
}
