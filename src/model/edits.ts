import type { Range } from './places';

export interface Edit extends Range {
  text: string;
}

/** Text of ours, or a slice of the user's. */
export type Part = string | Range;

/** An insertion comes before a replacement that starts at the same place. */
export const sortEdits = (edits: Edit[]): Edit[] =>
  edits.sort((a, b) => a.start - b.start || a.end - b.end);

/** The text of `range` with sorted edits that lie inside it applied. */
export function applyEdits(
  text: string,
  edits: readonly Edit[],
  range: Range = { start: 0, end: text.length },
): string {
  let result = '';
  let cursor = range.start;
  for (const edit of edits) {
    if (edit.start < cursor) throw new Error('two edits overlap');
    result += text.slice(cursor, edit.start) + edit.text;
    cursor = edit.end;
  }
  return result + text.slice(cursor, range.end);
}

export interface Rewrite extends Range {
  parts: Part[];
}

function editsOfOne(text: string, { start, end, parts }: Rewrite, nested: Edit[]): Edit[] {
  const edits: Edit[] = [];
  const within = (range: Range): Edit[] =>
    nested.filter((edit) => edit.start >= range.start && edit.end <= range.end);
  let cursor = start;
  let pending = '';
  const flush = (until: number): void => {
    if (pending !== text.slice(cursor, until))
      edits.push({ start: cursor, end: until, text: pending });
    pending = '';
  };
  for (const part of parts) {
    if (typeof part === 'string') {
      pending += part;
    } else if (part.start < cursor) {
      pending += applyEdits(text, within(part), part);
    } else {
      flush(part.start);
      for (const edit of within(part)) edits.push(edit);
      cursor = part.end;
    }
  }
  flush(end);
  return edits;
}

/** Edits for rewrites in source order, which may nest. A slice that stays in its place is not edited. */
export function editsOfRewrites(text: string, rewrites: readonly Rewrite[]): Edit[] {
  let next = 0;
  const editsBefore = (end: number): Edit[] => {
    const edits: Edit[] = [];
    while (next < rewrites.length && rewrites[next]!.start < end) {
      const rewrite = rewrites[next++]!;
      for (const edit of editsOfOne(text, rewrite, editsBefore(rewrite.end))) edits.push(edit);
    }
    return edits;
  };
  return editsBefore(Infinity);
}
