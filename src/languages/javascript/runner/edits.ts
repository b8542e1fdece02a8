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
import type { Rewriting } from './rewrite';
import type { Writer } from './writer';

const MODULES: Record<string, string | undefined> = { node: 'node:test', vitest: 'vitest' };

/** Neighbouring statements go as one range, with the comments that moved away with them. */
function rangesOf(removed: Set<t.Statement>, { file, carried }: Writer): Range[] {
  const { text } = file;
  const ranges: Range[] = [];
  const nodes = [...removed, ...file.comments.filter((comment) => carried.has(comment))].sort(
    (a, b) => a.start! - b.start!,
  );
  const holders = file.program.body.filter((one) => !removed.has(one));
  for (const { start, end } of nodes.map(rangeOf)) {
    if (holders.some((one) => one.start! <= start && end <= one.end!)) continue;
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
  const lines = kept.map((comment) => file.slice(comment) + style.newline).join('') + guard;
  if ((text.slice(from, start) + text.slice(end, to)).trim())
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
  const statement =
    moduleStyleOf(writer.file, host) === 'require'
      ? `const { ${names} } = require(${from})`
      : `import { ${names} } from ${from}`;
  const top = topRegion(file, []);
  const anchor = leadingLoads(top.statements).findLast(
    (load) => !isRelative(moduleOfStatement(load) ?? '.'),
  );
  return [
    insertStatements(file, { imports: [statement], functions: [] }, anchor, top, writer.style),
  ];
}

/** vitest cannot be loaded with `require`. */
export const usesGlobals = ({ runner, file }: Writer, host: Host): boolean =>
  runner === 'vitest' && moduleStyleOf(file, host) === 'require';

export function editsOf(
  { replaced, removed, appended }: Rewriting,
  writer: Writer,
  host: Host,
): Edit[] {
  const { file, style } = writer;
  const { path, text } = file;
  const inPlace = sortEdits([
    ...[...replaced].map(([statement, code]) => {
      const needsEnd =
        !style.semicolon && CONTINUES_LINE.test(text[skipTrivia(text, statement.end!)] ?? '');
      return {
        ...rangeOf(statement),
        text: code(indentAt(text, statement.start!)) + (needsEnd ? ';' : ''),
      };
    }),
    ...rangesOf(removed, writer).map((range) => removal(range, writer)),
  ]);
  const middle = applyEdits(text, inPlace);
  const end = middle.trimEnd().length;
  const endsInComment = /(?:^|\n)\s*\/\/.*$/.test(middle.slice(lineStart(middle, end), end));
  const gap = end ? style.newline.repeat(endsInComment ? 1 : 2) : '';
  const ending = {
    start: end || Number(middle.startsWith('\ufeff')),
    end: middle.length,
    text: (appended.length ? gap + writer.lines(appended, true)('') : '') + style.newline,
  };
  const moved = composeEdits(text, inPlace, [ending]);
  const result = new SourceFile(path, applyEdits(text, moved));
  const statementsIn = (nodes: Iterable<t.Statement>): number =>
    [...nodes].filter(({ type }) => type !== 'EmptyStatement').length;
  const expected = statementsIn(file.program.body) - statementsIn(removed) + appended.length;
  if (
    result.comments.length !== file.comments.length ||
    statementsIn(result.program.body) !== expected
  )
    throw new SourceError(
      path,
      'left unchanged, because moving its tests would lose a comment or join statements; please report this',
    );
  return composeEdits(text, moved, runnerImport(result, writer, host));
}
