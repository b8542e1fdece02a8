import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { groupBy } from '../../../model/collections';
import { LINE_BREAK, type Shift } from './positions';

export type Mappings = SourceMapSegment[][];

export { decode };

/** A text mapped to itself, token by token. */
export const identityOf = (source: string): Mappings =>
  source
    .split(LINE_BREAK)
    .map((text, line) =>
      Array.from(text.matchAll(/\w+|[^\w\s]|\s+/g), ({ index }) => [index, 0, line, index]),
    );

export function trace(
  mappings: Mappings,
  line: number,
  column: number,
): [number, number, number] | undefined {
  const segment = mappings[line]?.findLast(([start]) => start <= column);
  return segment && segment.length > 1 ? [segment[1]!, segment[2]!, segment[3]!] : undefined;
}

/** The mappings of a text, as they are after these insertions into it. */
export function shifted(mappings: Mappings, shifts: readonly Shift[]): string {
  const result = [...mappings];
  for (const [line, pending] of groupBy(shifts, (shift) => shift[2])) {
    const segments: SourceMapSegment[] = [];
    let [added, next] = [0, 0];
    const passInsertionsUpTo = (column: number): void => {
      for (; next < pending.length && pending[next]![3] <= column; next++) {
        const [, length, , at, originLine, originColumn] = pending[next]!;
        const origin = originLine !== undefined && trace(mappings, originLine, originColumn!);
        if (origin) segments.push([at + added, ...origin]);
        added += length;
      }
    };
    for (const [column, ...rest] of mappings[line] ?? []) {
      passInsertionsUpTo(column);
      segments.push([column + added, ...rest] as SourceMapSegment);
    }
    passInsertionsUpTo(Infinity);
    result[line] = segments;
  }
  return encode(Array.from(result, (segments) => segments ?? []));
}
