// Takes items out of a comma-separated list, and puts imported names in where its order wants them.
import type * as t from '@babel/types';
import { keyName, rangeOf, specifierName } from '../syntax/nodes';
import { lineEnd, skipTrivia } from '../syntax/text';
import type { Cuts } from './cuts';
import { commentsAbove, commentsAfter, directivesOf } from './directives';
import { specifierText, type NamedImport } from './module-style';
import { orderOf } from './order';

type IsGone = (item: t.Node) => boolean;

function removeItems(cuts: Cuts, items: readonly t.Node[], isGone: IsGone): void {
  const { file, edits } = cuts;
  const { text } = file;
  const lastKept = items.findLastIndex((item) => !isGone(item));
  const commaAfter = (item: t.Node): number | undefined =>
    [skipTrivia(text, item.end!)].find((at) => text[at] === ',');
  const hasTrailingComma = items.length > 0 && commaAfter(items.at(-1)!) !== undefined;
  const tail = { start: items[lastKept]?.end ?? 0, end: items.at(-1)?.end ?? 0 };
  const cutsTail =
    tail.start < tail.end &&
    file.commentsIn(tail.start, lineEnd(text, tail.end)).every((one) => cuts.dropped.has(one));
  if (cutsTail) edits.push({ ...tail, text: '' });
  items.forEach((item, index) => {
    if (index === lastKept && !cutsTail && tail.start < tail.end && !hasTrailingComma) {
      const comma = commaAfter(item)!;
      edits.push({ start: comma, end: comma + 1, text: '' });
    }
    if (!isGone(item) || (cutsTail && index > lastKept)) return;
    const comma = commaAfter(item);
    const range = { start: item.start!, end: comma === undefined ? item.end! : comma + 1 };
    const directives = directivesOf(file, range);
    const kept = cuts.commentsBefore(range);
    const next = items[index + 1];
    const runsToNext = next !== undefined && !text.slice(range.end, next.start!).trim();
    const endsLine =
      !text.slice(range.end, lineEnd(text, range.end)).trim() ||
      commentsAfter(file, range.end).some((one) => cuts.dropped.has(one));
    if ((directives.length || (endsLine && !runsToNext)) && !kept) {
      cuts.dropComments(directives);
      cuts.cut(range);
    } else if (kept) {
      edits.push({ ...range, text: kept });
    } else {
      const spaces = /^[ \t]*/.exec(text.slice(range.end, lineEnd(text, range.end)))![0];
      edits.push({
        start: range.start,
        end: runsToNext ? next.start! : range.end + spaces.length,
        text: '',
      });
    }
  });
}

const keyOf = (item: t.Node): string =>
  item.type === 'ImportSpecifier'
    ? specifierName(item.imported)
    : (item.type === 'ObjectProperty' && keyName(item)) || '\uffff';

const isType = (item: t.Node): boolean => (item as t.ImportSpecifier).importKind === 'type';

/** For each new name, the item that it goes before. Nothing is the end. */
function placesOf(
  items: readonly t.Node[],
  kept: readonly t.Node[],
  added: readonly NamedImport[],
): [NamedImport, t.Node | undefined][] {
  for (const model of [items, kept, kept.filter((item) => !isType(item))]) {
    const compare = orderOf(model.map(keyOf));
    if (!compare) continue;
    const last = model.at(-1);
    const afterModel = last && items[items.indexOf(last) + 1];
    return added
      .toSorted((a, b) => compare(a.imported!, b.imported!))
      .map((one) => [
        one,
        model.find((item) => compare(keyOf(item), one.imported!) > 0) ?? afterModel,
      ]);
  }
  return added.map((one) => [one, items.find(({ type }) => type === 'RestElement')]);
}

/** At least one item must stay or be added. */
export function listEdits(
  cuts: Cuts,
  items: readonly t.Node[],
  isGone: IsGone,
  added: readonly NamedImport[] = [],
): void {
  if (!added.length) return removeItems(cuts, items, isGone);
  const { file, edits } = cuts;
  const [first, last] = [items[0]!, items.at(-1)!];
  const textOf = (one: NamedImport): string => specifierText(one, first.type === 'ImportSpecifier');
  const gapBefore = (item: t.Node): string =>
    /(?:\r\n|\n|\r)[ \t]*$/.exec(
      file.text.slice(Math.max(0, item.start! - 200), item.start!),
    )?.[0] ?? ' ';
  const separator = `,${gapBefore(items[1] ?? first)}`;
  const kept = items.filter((item) => !isGone(item));
  const places = placesOf(items, kept, added);
  const before = (item: t.Node | undefined): string[] =>
    places.filter(([, place]) => place === item).map(([one]) => textOf(one));
  const hasComments =
    file
      .commentsIn(first.start!, lineEnd(file.text, last.end!))
      .some(({ start }) => !/[}]/.test(file.text.slice(last.end!, start))) ||
    commentsAbove(file, first.start!).length > 0;
  const isPlain = (item: t.Node): boolean =>
    item.type !== 'ObjectProperty' || item.value.type === 'Identifier';
  if (!hasComments && items.every(isPlain)) {
    const texts = items.flatMap((item) => [
      ...before(item),
      ...(isGone(item) ? [] : [file.slice(item)]),
    ]);
    const text = [...texts, ...before(undefined)].join(separator);
    return void edits.push({ start: first.start!, end: last.end!, text });
  }
  // Comments belong to their lines, so the new names take the place of one that goes, or come first.
  const names = places.map(([one]) => textOf(one)).join(separator);
  const freed = items.find(isGone);
  if (freed) {
    cuts.replace(rangeOf(freed), names);
    return removeItems(cuts, items, (item) => item !== freed && isGone(item));
  }
  const at = commentsAbove(file, first.start!)[0]?.start ?? first.start!;
  edits.push({ start: at, end: at, text: `${names},${gapBefore(first)}` });
}
