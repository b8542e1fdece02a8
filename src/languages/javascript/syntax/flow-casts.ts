// Babel 7 cannot read Flow's `value as Type`. So each cast is masked as `value in [  ]`, which has the
// same length and precedence, and its node is put right afterwards.
import { parse } from '@babel/parser';
import type * as t from '@babel/types';
import { someNode } from './children';

const MAX_TYPE_LENGTH = 10_000;

interface Cast {
  start: number;
  end: number;
  /** Nothing for `as const`. */
  type?: t.FlowType;
}

const positionOf = (error: unknown): number | undefined => (error as { pos?: number }).pos;

function parsedLength(opening: string, rest: string): number {
  try {
    parse(opening + rest, { plugins: ['flow'] });
    return rest.length;
  } catch (error) {
    return (positionOf(error) ?? 0) - opening.length;
  }
}

function typeAt(code: string, start: number, offset: number): Cast | undefined {
  const rest = code.slice(start, start + MAX_TYPE_LENGTH);
  if (/^const\b/.test(rest)) return { start, end: start + 'const'.length };
  // No token can follow a type in both places, so one of the two stops right after it.
  const length = Math.min(parsedLength('type T=U[', rest), parsedLength('type T=(', rest));
  const opening = 'type T=';
  try {
    const startIndex = offset + start - opening.length;
    const [alias] = parse(opening + rest.slice(0, length), {
      plugins: ['flow'],
      startIndex,
      startColumn: 0,
    }).program.body;
    const type = (alias as t.TypeAlias).right;
    return { start, end: type.end! - offset, type };
  } catch {
    return undefined;
  }
}

function masked(code: string, keyword: number, { start, end }: Cast): string {
  const blank = code.slice(start + 1, end - 1).replace(/[^\r\n]/g, ' ');
  const filler = end - start > 1 ? `[${blank}]` : '0';
  return `${code.slice(0, keyword)}in${code.slice(keyword + 2, start)}${filler}${code.slice(end)}`;
}

function unmask(file: t.File, casts: Map<number, Cast>): void {
  someNode(file.program, (node) => {
    const cast =
      node.type === 'BinaryExpression' && node.operator === 'in' && casts.get(node.right.start!);
    if (!cast) return false;
    const { left, right } = node;
    for (const field of ['left', 'operator', 'right']) Reflect.deleteProperty(node, field);
    const typeAnnotation = cast.type ?? {
      type: 'AnyTypeAnnotation',
      start: right.start,
      end: right.end,
      loc: right.loc,
    };
    Object.assign(node, { type: 'TSAsExpression', expression: left, typeAnnotation });
    return false;
  });
}

/** `offset` is the position that `parseCode` gives to the first character. */
export function parseWithFlowCasts(
  code: string,
  offset: number,
  parseCode: (code: string) => t.File,
): t.File {
  const casts = new Map<number, Cast>();
  for (;;) {
    try {
      const file = parseCode(code);
      if (casts.size) unmask(file, casts);
      return file;
    } catch (error) {
      const position = (positionOf(error) ?? NaN) - offset;
      const [opening, space = ''] =
        /^(\s*)as\b\s*/.exec(code.slice(position, position + 200)) ?? [];
      const cast = opening && position > 0 && typeAt(code, position + opening.length, offset);
      if (!cast) throw error;
      casts.set(cast.start + offset, cast);
      code = masked(code, position + space.length, cast);
    }
  }
}
