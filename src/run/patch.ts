import { lazy } from '../system/lazy';

/** Past this many changed lines a minimal diff takes quadratic time, and the patch replaces the whole file. */
const MAX_EDIT_LENGTH = 4000;

/** Git's way of writing a name: in C quotes if it has special characters, with a tab after it if it has a space. */
function headerName(name: string): string {
  const bytes = Buffer.from(name).toString('latin1');
  const escaped = bytes.replace(
    /[^ !#-[\]-~]/g,
    (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  return escaped !== bytes ? `"${escaped}"` : name.includes(' ') ? `${name}\t` : name;
}

function wholeFileHunk(before: string, after: string): string {
  const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  const [removed, added] = [linesOf(before), linesOf(after)];
  const marked = (sign: string, lines: string[]): string =>
    lines
      .map(
        (line) => sign + (line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`),
      )
      .join('');
  return `@@ -1,${removed.length} +1,${added.length} @@\n${marked('-', removed)}${marked('+', added)}`;
}

/** A patch is made of the file's own bytes, whatever their encoding, or git would not find the lines. */
export function createPatch(name: string, original: Buffer, converted: Buffer): Buffer {
  const [before, after] = [original.toString('latin1'), converted.toString('latin1')];
  const patch = lazy
    .diff()
    .structuredPatch('', '', before, after, '', '', { context: 3, maxEditLength: MAX_EDIT_LENGTH });
  const hunks = patch?.hunks.map(
    (hunk) =>
      `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@\n${hunk.lines.join('\n')}\n`,
  );
  const header = `--- ${headerName(`a/${name}`)}\n+++ ${headerName(`b/${name}`)}\n`;
  return Buffer.from(header + (hunks?.join('') ?? wholeFileHunk(before, after)), 'latin1');
}
