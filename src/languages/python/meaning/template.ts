// A form's template, cut where a line may break.
import { cached } from '../../../model/collections';
import { Precedence } from '../syntax/precedence';

export interface Slot {
  parameter: string;
  fallback?: string;
  /** What an argument must be to stand here without parentheses. */
  needs: Precedence;
}

export interface Template {
  /** Set when the whole is one call, whose items are then the segments. */
  callee?: string;
  segments: (string | Slot)[][];
  /** In the order of evaluation, with repeats. */
  parameters: string[];
  /** Whether `and` or `or` may skip a part. */
  mayStopEarly: boolean;
  testsIdentity: boolean;
}

const CALL = /^((?:not )?[\w.]+)\(([^()]*)\)$/;
const BEFORE_CONNECTIVE = / (?=(?:and|or) )/;
const BEFORE_COMPARISON = /(?<!is|not) (?=(?:[=!<>]=?|is|not in|in) )/;

function needsOf(before: string, after: string): Precedence {
  if (before.endsWith('- ')) return Precedence.Product;
  if (after.startsWith(' -')) return Precedence.Sum;
  // `not a < b` would be right, but few readers are sure of that.
  const isAlone = /(^|\(|, |\w=)$/.test(before) && /^($|[,)])/.test(after);
  return isAlone ? Precedence.Conditional : Precedence.Bitwise;
}

function parse(text: string): Template {
  const [, callee, items] = CALL.exec(text) ?? [];
  const mayStopEarly = BEFORE_CONNECTIVE.test(text);
  const parameters: string[] = [];
  let cursor = callee?.length ?? 0;
  const toPiece = (piece: string): string | Slot => {
    if (!piece.startsWith('{')) return piece;
    const start = text.indexOf(piece, cursor);
    cursor = start + piece.length;
    const [parameter, fallback] = piece.slice(1, -1).split('|') as [string, string?];
    parameters.push(parameter);
    return { parameter, fallback, needs: needsOf(text.slice(0, start), text.slice(cursor)) };
  };
  const segments = (
    items?.split(', ') ?? text.split(mayStopEarly ? BEFORE_CONNECTIVE : BEFORE_COMPARISON)
  ).map((segment) =>
    segment
      .split(/(\{.*?\})/)
      .filter(Boolean)
      .map(toPiece),
  );
  return { callee, segments, parameters, mayStopEarly, testsIdentity: text.includes(' is ') };
}

const templates = new Map<string, Template>();

export const templateOf = (text: string): Template => cached(templates, text, () => parse(text));
