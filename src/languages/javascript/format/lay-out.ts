// Lays out the statements that edits change or add as the project's formatter would.
import type * as t from '@babel/types';
import { applyEdits, sortEdits, type Edit } from '../../../model/edits';
import type { Range } from '../../../model/places';
import type { Host } from '../resolve/host';
import { forEachChild } from '../syntax/children';
import { isCall } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { skipTrivia } from '../syntax/text';
import type { Draft } from './draft';
import { settingsFor } from './formatters';
import { IgnoreComments } from './ignore-comments';
import { libraryLayout } from './library-layout';
import { ownLayout } from './own-layout';
import { plainLineTest } from './plain-line';
import { regionsOf, type Region } from './regions';
import type { Settings } from './settings';
import { parseSnippet, parseSnippets, syntaxOf, type Snippet, type Syntax } from './snippets';

/** No more is read of the lines around a statement, so that a minified file costs no more than another. */
const MARGIN = 400;
const LINE_BEFORE = /^([ \t]*);?$/;
const LINE_AFTER = /^(?:[ \t]*\/\*.*?\*\/)*[ \t]*(?:\/\/.*)?(?=\r?\n|$)/;
/** What would carry on the line before it, if that had no semicolon. */
const CONTINUES = /[([`+\-*/<]/;

/** Where the edits' text lies in the snippet that they made. */
function writtenRanges({ start, edits }: Region, snippet: Snippet): Range[] {
  let shift = snippet.start - start;
  return edits.map((edit) => {
    const from = edit.start + shift;
    shift += edit.text.length - (edit.end - edit.start);
    return { start: from, end: from + edit.text.length };
  });
}

/** Without a semicolon that starts a later line, which is there for the next statement. */
function endOf(text: string, { start, end }: t.Node): number {
  if (text[end! - 1] !== ';' || !/\s/.test(text[end! - 2]!)) return end!;
  const code = text.slice(start!, end! - 1);
  return /\n[ \t]*$/.test(code) ? start! + code.trimEnd().length : end!;
}

/** One edit from the first difference to the last. It splits no CRLF and no surrogate pair. */
function narrowed(source: string, { start, end, text }: Edit): Edit {
  const isInsidePair = (offset: number): boolean =>
    /^(?:\r\n|[\ud800-\udbff][^])$/.test(source.slice(Math.max(0, offset - 1), offset + 1));
  const most = Math.min(end - start, text.length);
  let [head, tail] = [0, 0];
  while (head < most && source[start + head] === text[head]) head++;
  if (head && isInsidePair(start + head)) head--;
  while (head + tail < most && source[end - tail - 1] === text[text.length - tail - 1]) tail++;
  if (tail && isInsidePair(end - tail)) tail--;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}

/** Whether there are statements in it, other than in the operands of a call that the edits rewrite. */
function holdsOthers(node: t.Node, edits: readonly Edit[]): boolean {
  if (node.type === 'BlockStatement') return node.body.length > 0;
  if (
    node.type.endsWith('Statement') &&
    !edits.some(({ start, end }) => start < node.end! && end > node.start!)
  )
    return true;
  if (
    isCall(node) &&
    edits.some(({ start, end }) => start <= node.callee.end! && end >= node.callee.end!)
  )
    return false;
  let found = false;
  forEachChild(node, (child) => (found ||= holdsOthers(child, edits)));
  return found;
}

class Layout {
  private readonly syntax: Syntax;
  private readonly ignored: IgnoreComments;

  constructor(
    private readonly file: SourceFile,
    private readonly settings: Settings,
  ) {
    this.syntax = syntaxOf(file);
    this.ignored = new IgnoreComments(file, settings.formatter);
  }

  of(edits: Edit[]): Edit[] {
    const { text } = this.file;
    const isPlain = plainLineTest(text, this.settings);
    const regions: Region[] = [];
    const codes: string[] = [];
    for (const region of regionsOf(this.file, edits, this.ignored)) {
      const code = applyEdits(text, region.edits, region);
      if (isPlain(code, region)) continue;
      regions.push(region);
      codes.push(code);
    }
    if (!regions.length) return edits;
    const replaced = new Set<Edit>();
    const added = parseSnippets(codes, this.syntax).flatMap((snippet, index) => {
      const region = regions[index]!;
      const changes = snippet ? this.changesTo(region, snippet) : [];
      if (!changes.length) return [];
      for (const edit of region.edits) replaced.add(edit);
      return narrowed(text, {
        start: region.start,
        end: region.end,
        text: applyEdits(snippet!.text, changes, snippet),
      });
    });
    return added.length
      ? sortEdits([...edits.filter((edit) => !replaced.has(edit)), ...added])
      : edits;
  }

  /** As edits to the snippet's text. */
  private changesTo(region: Region, snippet: Snippet): Edit[] {
    // Prettier, which stands in for Biome, does not know Biome's comments.
    if (this.settings.formatter === 'biome' && this.ignored.isWithin(region)) return [];
    const written = writtenRanges(region, snippet);
    const changes: Edit[] = [];
    for (const node of snippet.statements) {
      const isChanged = written.some(({ start, end }) => start < node.end! && end > node.start!);
      const change = isChanged && this.changeTo(node, region, snippet, written);
      if (change) changes.push(change);
    }
    return changes;
  }

  private changeTo(
    node: t.Node,
    region: Region,
    snippet: Snippet,
    written: Range[],
  ): Edit | undefined {
    const { text } = snippet;
    const source = this.file.text;
    const [start, end] = [node.start!, endOf(text, node)];
    const before =
      source.slice(Math.max(0, region.start - MARGIN), region.start) +
      text.slice(snippet.start, start);
    const after = text.slice(end, snippet.end) + source.slice(region.end, region.end + MARGIN);
    const indent = LINE_BEFORE.exec(
      before.slice(before.lastIndexOf('\n') + 1).replace('\ufeff', ''),
    )?.[1];
    const suffix = LINE_AFTER.exec(after)?.[0];
    // No formatter leaves a statement on a line with another.
    if (indent === undefined || suffix === undefined) return undefined;
    const comments = snippet.comments.filter(
      (comment) => comment.start! > start && comment.end! <= end,
    );
    const draft: Draft = { text, start, end, node, comments, indent, suffix, written };
    const old = text.slice(start, end);
    let code = this.layOutStatement(draft, region);
    if (code === undefined || code === old || (CONTINUES.test(code[0]!) && code[0] !== old[0]))
      return undefined;
    if (old.endsWith(';') && !code.endsWith(';')) {
      const next = after[skipTrivia(after, 0)] ?? source[skipTrivia(source, region.end)] ?? '';
      if (CONTINUES.test(next)) code += ';';
    }
    const newline = /\r?\n/.exec(old + after)?.[0] ?? /\r?\n/.exec(before)?.[0] ?? '\n';
    code = code.replaceAll('\n', newline);
    return code === old ? undefined : { start, end, text: code };
  }

  private layOutStatement(draft: Draft, region: Region): string | undefined {
    const { settings } = this;
    // Whatever the config says, tabs and spaces are not mixed.
    const useTabs = draft.indent ? draft.indent.startsWith('\t') : settings.useTabs;
    const local = useTabs === settings.useTabs ? settings : { ...settings, useTabs };
    return (
      ownLayout(draft, local) ??
      (this.mayFormatWhole(draft, region, local)
        ? libraryLayout(draft, this.syntax, local)
        : undefined)
    );
  }

  /** A statement with blocks around the call holds others, which must stay as they are. */
  private mayFormatWhole(draft: Draft, region: Region, settings: Settings): boolean {
    const [old, another] = region.statements;
    const [from, to] = [region.edits[0]!.start, region.edits.at(-1)!.end];
    if (!old || another || old.end! <= from || old.start! >= to || !holdsOthers(old, region.edits))
      return true;
    const code = this.file.text
      .slice(old.start!, endOf(this.file.text, old))
      .replaceAll('\r\n', '\n');
    const snippet = parseSnippet(code, this.syntax);
    if (!snippet?.statements[0]) return false;
    const original = { ...draft, ...snippet, node: snippet.statements[0], written: [] };
    return libraryLayout(original, this.syntax, settings) === code;
  }
}

/** Edits that make the same code as these, which are sorted. Without a formatter, the very same edits. */
export function layOut(file: SourceFile, edits: Edit[], host: Host): Edit[] {
  const settings = edits.length ? settingsFor(file, host) : undefined;
  return settings ? new Layout(file, settings).of(edits) : edits;
}
