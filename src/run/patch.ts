// A unified diff, made from the edits. Only the lines that they touch are compared.
import { applyEdits, type Edit } from '../model/edits';
import { encode, type Decoded } from '../system/encoding';
import { lazy } from '../system/lazy';

const CONTEXT = 3;
/** In a larger block, lines that stay are worth looking for. */
const MAX_UNCOMPARED_LINES = 4;
/** Past this many changed lines a minimal diff takes quadratic time, and the block is replaced whole. */
const MAX_EDIT_LENGTH = 4000;

/** `removed` old lines, from index `at`, give way to `added`. */
interface Block {
  at: number;
  removed: number;
  added: string[];
}

function linesOf(text: string): string[] {
  const lines: string[] = [];
  for (let start = 0; start < text.length;) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    lines.push(text.slice(start, end));
    start = end;
  }
  return lines;
}

function* blocksBetween(at: number, before: string[], after: string[]): Generator<Block> {
  const shared = Math.min(before.length, after.length);
  let head = 0;
  while (head < shared && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shared && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [removed, added] = [
    before.slice(head, before.length - tail),
    after.slice(head, after.length - tail),
  ];
  at += head;
  const old = Math.min(removed.length, added.length) > MAX_UNCOMPARED_LINES && new Set(removed);
  const parts =
    old &&
    added.some((line) => old.has(line)) &&
    lazy.diff().diffArrays(removed, added, { maxEditLength: MAX_EDIT_LENGTH });
  if (!parts) {
    if (removed.length || added.length) yield { at, removed: removed.length, added };
    return;
  }
  for (const part of parts) {
    if (part.added) yield { at, removed: 0, added: part.value };
    if (part.removed) yield { at, removed: part.count, added: [] };
    if (!part.added) at += part.count;
  }
}

function* blocksOf(text: string, lines: string[], edits: readonly Edit[]): Generator<Block> {
  let [line, offset] = [0, 0];
  const endsBy = (position: number): boolean =>
    line < lines.length &&
    offset + lines[line]!.length <= position &&
    text[offset + lines[line]!.length - 1] === '\n';
  for (let next = 0; next < edits.length;) {
    while (endsBy(edits[next]!.start)) offset += lines[line++]!.length;
    const [first, firstLine, start] = [next, line, offset];
    do {
      const { end } = edits[next++]!;
      while (line < lines.length && offset <= end) offset += lines[line++]!.length;
    } while (next < edits.length && (edits[next]!.start < offset || line === lines.length));
    const after = applyEdits(text, edits.slice(first, next), { start, end: offset });
    yield* blocksBetween(firstLine, lines.slice(firstLine, line), linesOf(after));
  }
}

function marked(sign: string, lines: string[]): string {
  let text = '';
  for (const line of lines) text += sign + line;
  return text && !lines.at(-1)!.endsWith('\n') ? `${text}\n\\ No newline at end of file\n` : text;
}

const rangeOf = (index: number, length: number): string =>
  `${length ? index + 1 : index},${length}`;

function hunksOf(text: string, edits: readonly Edit[]): string {
  const lines = linesOf(text);
  const blocks = [...blocksOf(text, lines, edits)];
  let hunks = '';
  let shift = 0;
  for (let next = 0; next < blocks.length;) {
    const start = Math.max(0, blocks[next]!.at - CONTEXT);
    const newStart = start + shift;
    let [cursor, body, additions] = [start, '', ''];
    do {
      const { at, removed, added } = blocks[next++]!;
      // Blocks that touch read as one: all old lines, then all new ones.
      if (at > cursor)
        [body, additions] = [body + additions + marked(' ', lines.slice(cursor, at)), ''];
      body += marked('-', lines.slice(at, at + removed));
      additions += marked('+', added);
      cursor = at + removed;
      shift += added.length - removed;
    } while (next < blocks.length && blocks[next]!.at - cursor <= 2 * CONTEXT);
    const end = Math.min(lines.length, cursor + CONTEXT);
    hunks += `@@ -${rangeOf(start, end - start)} +${rangeOf(newStart, end + shift - newStart)} @@\n`;
    hunks += body + additions + marked(' ', lines.slice(cursor, end));
  }
  return hunks;
}

/** Git's way of writing a name: in C quotes if it has special characters, with a tab after it if it has a space. */
function headerName(name: string): string {
  const bytes = Buffer.from(name).toString('latin1');
  const escaped = bytes.replace(
    /[^ !#-[\]-~]/g,
    (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  return escaped !== bytes ? `"${escaped}"` : name.includes(' ') ? `${name}\t` : name;
}

/** A patch is made of the file's own bytes, whatever their encoding, or git would not find the lines. */
export function createPatch(
  name: string,
  { text, encoding }: Decoded,
  edits: readonly Edit[],
  isNew = false,
): Buffer {
  const header = `--- ${isNew ? '/dev/null' : headerName(`a/${name}`)}\n+++ ${headerName(`b/${name}`)}\n`;
  if (encoding === 'utf8') return Buffer.from(header + hunksOf(text, edits));
  const bytesOf = (content: string): string => encode(name, content, encoding).toString('latin1');
  const before = bytesOf(text);
  const whole = { start: 0, end: before.length, text: bytesOf(applyEdits(text, edits)) };
  return Buffer.from(header + hunksOf(before, [whole]), 'latin1');
}
