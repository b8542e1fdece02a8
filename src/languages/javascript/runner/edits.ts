// Applies a rewriting to the text, keeping every comment, and then loads the runner.
import type * as t from '@babel/types';
import { composeEdits } from '../../../model/chain';
import { applyEdits, sortEdits, type Edit } from '../../../model/edits';
import { SourceError } from '../../../model/errors';
import type { Range } from '../../../model/places';
import { isRelative, leadingLoads, moduleOfStatement } from '../imports/loads';
import { moduleStyleOf } from '../imports/module-style';
import { CONTINUES_LINE, insertStatements } from '../imports/placement';
import { topRegion } from '../imports/region';
import type { Host } from '../resolve/host';
import { rangeOf } from '../syntax/nodes';
import { SourceFile } from '../syntax/source-file';
import { indentAt, lineStart, nextLineStart, skipTrivia } from '../syntax/text';
import { formatted } from './formatting';
import type { Rewriting } from './rewrite';
import type { Code, Writer } from './writer';

const MODULES: Record<string, string | undefined> = { node: 'node:test', vitest: 'vitest' };

/** A semicolon that starts a line is parsed with the statement above, but is there for the one that follows. */
function ownRange(node: t.Node | t.Comment, text: string): Range {
  const { start, end } = rangeOf(node);
  const isGuard = (offset: number): boolean =>
    text[offset] === ';' && !text.slice(lineStart(text, offset), offset).trim();
  if (node.type.startsWith('Comment') || node.type === 'EmptyStatement') return { start, end };
  const last = isGuard(end - 1) ? start + text.slice(start, end - 1).trimEnd().length : end;
  return { start: isGuard(start - 1) ? start - 1 : start, end: last };
}

/** Neighbouring statements go as one range, with the comments that moved away with them. */
function rangesOf(removed: Set<t.Statement>, { file, carried, suite }: Writer): Range[] {
  const { text } = file;
  const ranges: Range[] = [];
  const nodes = [...removed, ...file.comments.filter((comment) => carried.has(comment))].sort(
    (a, b) => a.start! - b.start!,
  );
  const holders = suite.home.node.body
    .filter((one) => !removed.has(one))
    .map((one) => ownRange(one, text));
  for (const { start, end } of nodes.map((node) => ownRange(node, text))) {
    if (holders.some((one) => one.start <= start && end <= one.end)) continue;
    const last = ranges.at(-1);
    if (last && (start <= last.end || !text.slice(last.end, start).trim()))
      last.end = Math.max(last.end, end);
    else ranges.push({ start, end });
  }
  return ranges;
}

function removal({ start, end }: Range, { file, carried, style }: Writer): Edit {
  const { text } = file;
  const kept = file.commentsIn(start, end).filter((comment) => !carried.has(comment));
  const [from, to] = [lineStart(text, start), nextLineStart(text, end)];
  const guard = CONTINUES_LINE.test(text[skipTrivia(text, end)] ?? '') ? ';' : '';
  const sharesLine = (text.slice(from, start) + text.slice(end, to)).trim() !== '';
  const indent = sharesLine ? '' : text.slice(from, start);
  const lines =
    kept.map((comment) => indent + file.slice(comment) + style.newline).join('') + guard;
  if (sharesLine)
    return { start, end: end + /^[ \t]*/.exec(text.slice(end, to))![0].length, text: lines };
  const followsGap =
    !text.slice(lineStart(text, Math.max(0, from - 2)), from).trim() ||
    /\n\s*\n$/.test(text.slice(Math.max(0, from - 4), from));
  const gap =
    followsGap && !lines ? /^(?:[ \t]*(?:\r\n?|\n))*/.exec(text.slice(to, to + 200))![0] : '';
  return { start: from, end: to + gap.length, text: lines };
}

function runnerImport(file: SourceFile, writer: Writer, host: Host): Edit[] {
  const module = MODULES[writer.runner];
  if (!module || usesGlobals(writer, host)) return [];
  const [names, from] = [[...writer.used].sort().join(', '), writer.text(module)];
  const top = topRegion(file, []);
  const anchor = leadingLoads(top.statements).findLast(
    (load) => !isRelative(moduleOfStatement(load) ?? '.'),
  );
  const keyword = anchor?.type === 'VariableDeclaration' && anchor.kind === 'var' ? 'var' : 'const';
  const statement =
    moduleStyleOf(writer.file, host) === 'require'
      ? `${keyword} { ${names} } = require(${from})`
      : `import { ${names} } from ${from}`;
  return [
    insertStatements(file, { imports: [statement], functions: [] }, anchor, top, writer.style),
  ];
}

/** vitest cannot be loaded with `require`. */
export const usesGlobals = ({ runner, file }: Writer, host: Host): boolean =>
  runner === 'vitest' && moduleStyleOf(file, host) === 'require';

function replacement(statement: t.Statement, code: Code, { file: { text }, style }: Writer): Edit {
  const range = ownRange(statement, text);
  const needsEnd = !style.semicolon && CONTINUES_LINE.test(text[skipTrivia(text, range.end)] ?? '');
  return { ...range, text: code(indentAt(text, statement.start!)) + (needsEnd ? ';' : '') };
}

/** Puts code after the last statement before `limit`, where the file or the wrapper's block ends. */
function ending(text: string, limit: number, appended: Code[], writer: Writer): Edit {
  const { file, style, suite } = writer;
  const { wrapper, node } = suite.home;
  const outer = wrapper ? indentAt(file.text, wrapper.start!) : '';
  const inner = wrapper ? indentAt(file.text, node.body[0]!.start!) : '';
  const end = text.slice(0, limit).trimEnd().length;
  const followsDirectly = /^\s*\/\/|\{$/.test(text.slice(lineStart(text, end), end));
  const gap = end ? style.newline.repeat(followsDirectly ? 1 : 2) : '';
  const code = appended.length ? gap + inner + writer.lines(appended, true)(inner) : '';
  return {
    start: end || Number(text.startsWith('\ufeff')),
    end: limit,
    text: code + style.newline + outer,
  };
}

/** A last guard against our own mistakes. */
function verify(result: SourceFile, { removed, added }: Rewriting, { file, suite }: Writer): void {
  const count = (nodes: Iterable<t.Statement>): number =>
    [...nodes].filter(({ type }) => type !== 'EmptyStatement').length;
  const { wrapper, node } = suite.home;
  const expected = wrapper
    ? count(file.program.body)
    : count(node.body.filter((one) => !removed.has(one))) + added;
  if (result.comments.length !== file.comments.length || count(result.program.body) !== expected)
    throw new SourceError(
      file.path,
      'left unchanged, because moving its tests would lose a comment or join statements; please report this',
    );
}

export function editsOf(rewriting: Rewriting, writer: Writer, host: Host): Edit[] {
  const { replaced, removed, appended, opening } = rewriting;
  const { file, style, suite } = writer;
  const { path, text } = file;
  const { wrapper, node } = suite.home;
  const around = wrapper && ownRange(wrapper, text);
  const inPlace = sortEdits([
    ...[...replaced].map(([statement, code]) => replacement(statement, code, writer)),
    ...rangesOf(removed, writer).map((range) => removal(range, writer)),
    ...(around ? [{ start: around.start, end: node.start!, text: opening! }] : []),
  ]);
  const middle = applyEdits(text, inPlace);
  const shift = middle.length - text.length;
  const closing = around
    ? [{ start: node.end! + shift, end: around.end + shift, text: `)${style.semicolon}` }]
    : [];
  const limit = around ? node.end! - 1 + shift : middle.length;
  const moved = composeEdits(text, inPlace, [ending(middle, limit, appended, writer), ...closing]);
  const result = new SourceFile(path, applyEdits(text, moved));
  verify(result, rewriting, writer);
  const loaded = composeEdits(text, moved, runnerImport(result, writer, host));
  return composeEdits(text, loaded, formatted(file, applyEdits(text, loaded), host));
}
