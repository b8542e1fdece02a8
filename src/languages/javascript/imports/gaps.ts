// Taking out and putting in whole lines must leave no doubled blank line, and none at a block's edge.
import { applyEdits, type Edit } from '../../../model/edits';
import { lineStart, nextLineStart } from '../syntax/text';
import { isBlankLine } from './placement';

const LINES = /[^\r\n]*(?:\r\n|\n|\r)|[^\r\n]+/g;
const linesOf = (text: string): string[] => text.match(LINES) ?? [];
const isBlank = (line: string): boolean => !line.trim();

const STARTS_BLOCK = /(?:^\ufeff?|(?:\{|<script[^>]*>)\s*)$/i;
const ENDS_BLOCK = /^\s*(?:$|\}|<\/script)/i;

/** One edit for a run of edits of whole lines with only blank lines between them. */
function closed(text: string, run: Edit[]): Edit[] {
  const range = { start: run[0]!.start, end: run.at(-1)!.end };
  let { start, end } = range;
  while (start > 0 && text[start - 1] !== '\ufeff') {
    const above = lineStart(text, start - (text.startsWith('\r\n', start - 2) ? 2 : 1));
    if (!isBlankLine(text, above)) break;
    start = above;
  }
  while (end < text.length && isBlankLine(text, end)) end = nextLineStart(text, end);
  const [before, after] = [text.slice(start, range.start), text.slice(range.end, end)];
  const lines = linesOf(applyEdits(text, run, range));
  const isAtStart = STARTS_BLOCK.test(text.slice(Math.max(0, start - 200), start));
  const isAtEnd = ENDS_BLOCK.test(text.slice(end, end + 200));
  const first = lines.findIndex((line) => !isBlank(line));
  const last = lines.findLastIndex((line) => !isBlank(line));
  const widest = (...gaps: string[]): string =>
    gaps.reduce((a, b) => (linesOf(b).length > linesOf(a).length ? b : a));
  const content = lines
    .slice(first, last + 1)
    .filter((line, index, all) => !isBlank(line) || !isBlank(all[index - 1]!));
  const wanted =
    first < 0
      ? isAtStart
        ? before
        : isAtEnd
          ? after
          : widest(before, after, lines[0] ?? '')
      : (isAtStart ? before : widest(before, first > 0 ? lines[0]! : '')) +
        content.join('') +
        (isAtEnd ? after : widest(after, lines[last + 1] ?? ''));
  return wanted === before + lines.join('') + after ? run : [{ start, end, text: wanted }];
}

/** The edits are sorted. */
export function closeGaps(text: string, edits: readonly Edit[]): Edit[] {
  const isLineStart = (offset: number): boolean =>
    offset === text.length || lineStart(text, offset) === offset;
  const result: Edit[] = [];
  let run: Edit[] = [];
  const flush = (): void => {
    if (run.length) result.push(...closed(text, run));
    run = [];
  };
  for (const edit of edits) {
    const continues = run.length > 0 && isBlank(text.slice(run.at(-1)!.end, edit.start));
    const startsLine =
      lineStart(text, edit.start) === edit.start || (continues && edit.start === text.length);
    const isWhole = startsLine && isLineStart(edit.end) && /(?:^|[\r\n])$/.test(edit.text);
    if (!isWhole || !continues) flush();
    (isWhole ? run : result).push(edit);
  }
  flush();
  return result;
}
