// What tree-sitter lets through and Python does not: wrong indentation, and a line that breaks off.
import { lineBreaksIn } from './line-breaks';
import { blocksOf, type Node } from './tree';

interface Fault {
  offset: number;
  problem: string;
}

/** The column as Python 2 counts it, or nothing when the statement is not the first of its line. */
function columnOf(text: string, { start }: Node): number | undefined {
  let from = start;
  while (from > 0 && ' \t\f\ufeff'.includes(text[from - 1]!)) from--;
  if (from > 0 && !'\r\n'.includes(text[from - 1]!)) return undefined;
  if (/\\\r?\n?$/.test(text.slice(Math.max(0, from - 3), from))) return undefined;
  let column = 0;
  for (; from < start; from++)
    column = text[from] === ' ' ? column + 1 : text[from] === '\t' ? column + 8 - (column % 8) : 0;
  return column;
}

export function firstFault(text: string, body: Node): Fault | undefined {
  if (body.parent && !body.children.length)
    return { offset: body.start, problem: 'expected an indented block' };
  let expected = body.parent ? undefined : 0;
  for (const statement of body.children) {
    const column = columnOf(text, statement);
    if (column !== undefined && column !== (expected ??= column))
      return { offset: statement.start, problem: 'the indentation does not match' };
    const blocks = blocksOf(statement);
    for (const block of blocks) {
      const fault = firstFault(text, block);
      if (fault) return fault;
    }
    const loose = !blocks.length && lineBreaksIn(text, statement).find((one) => !one.isJoined);
    if (loose) return { offset: loose.next - 1, problem: 'the line ends inside a statement' };
  }
  return undefined;
}
