// A file that was as its formatter wants it is so again after the move.
import type { Edit } from '../../../model/edits';
import { settingsFor } from '../format/formatters';
import { formatWithLibrary } from '../format/libraries';
import { isSameCode } from '../format/same-code';
import { parseSnippet, syntaxOf } from '../format/snippets';
import type { Host } from '../resolve/host';
import type { SourceFile } from '../syntax/source-file';

/** One edit, from the first line that differs to the last. */
function between(before: string, after: string): Edit[] {
  const [old, lines] = [before, after].map((text) => text.split(/(?<=\n)/)) as [string[], string[]];
  let [start, end] = [0, before.length];
  while (old.length && old[0] === lines[0]) {
    start += old.shift()!.length;
    lines.shift();
  }
  while (old.length && old.at(-1) === lines.at(-1)) {
    end -= old.pop()!.length;
    lines.pop();
  }
  return old.length || lines.length ? [{ start, end, text: lines.join('') }] : [];
}

/** Edits to `moved`, the new text of the file. */
export function formatted(file: SourceFile, moved: string, host: Host): Edit[] {
  const settings = settingsFor(file, host);
  if (!settings) return [];
  const syntax = syntaxOf(file);
  const newline = /\r?\n/.exec(file.text)?.[0] ?? '\n';
  const format = (text: string): string | undefined =>
    formatWithLibrary(text.replaceAll('\r\n', '\n'), syntax, settings)?.replaceAll('\n', newline);
  const result = format(file.text) === file.text ? format(moved) : undefined;
  if (result === undefined || result === moved) return [];
  const [before, after] = [moved, result].map((text) => parseSnippet(text, syntax));
  return before && after && isSameCode(before, after) ? between(moved, result) : [];
}
