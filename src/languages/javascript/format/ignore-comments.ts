// The comments that tell a formatter to keep its hands off.
import type { Range } from '../../../model/places';
import type { SourceFile } from '../syntax/source-file';
import { lineStart, skipTrivia } from '../syntax/text';
import type { Configured, Formatter } from './settings';

const FOR_FILE: Record<Formatter, RegExp> = {
  prettier: /@no(?:format|prettier)\b/,
  deno: /^\s*deno-fmt-ignore-file\b/,
  biome: /^\s*biome-ignore-all\s+format\b/,
};

const FOR_NODE: Record<Formatter, RegExp> = {
  prettier: /^\s*prettier-ignore\s*$/,
  deno: /\bdeno-fmt-ignore(?![\w-])/,
  biome: /^[\s*]*(?:biome-ignore\s+format\b|prettier-ignore\s*$)/,
};

export function optsOut(file: SourceFile, { formatter, requiresPragma }: Configured): boolean {
  const header = file.commentsIn(0, file.program.body[0]?.start ?? 0);
  const has = (pattern: RegExp): boolean => header.some(({ value }) => pattern.test(value));
  return requiresPragma ? !has(/@(?:format|prettier)\b/) : has(FOR_FILE[formatter]);
}

export class IgnoreComments {
  /** Where the nodes start that follow such a comment. */
  private readonly starts = new Set<number>();
  private readonly comments: Range[] = [];

  constructor(file: SourceFile, formatter: Formatter) {
    const { text } = file;
    for (const { value, start, end } of text.includes('-ignore') ? file.comments : []) {
      if (!FOR_NODE[formatter].test(value)) continue;
      const from = lineStart(text, start!);
      this.comments.push({ start: start!, end: end! });
      // A comment after code speaks for that code.
      const code = skipTrivia(text, from);
      this.starts.add(code < start! ? code : skipTrivia(text, end!));
    }
  }

  protects(offset: number): boolean {
    return this.starts.has(offset);
  }

  isWithin({ start, end }: Range): boolean {
    return this.comments.some((comment) => comment.start >= start && comment.end <= end);
  }
}
