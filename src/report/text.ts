import { languageNames } from '../languages';
import { groupBy } from '../model/collections';
import {
  formatLocation,
  isStructural,
  type ConvertedFinding,
  type Finding,
  type LeftFinding,
  type Origin,
} from '../model/findings';
import { languageOfOutcome } from '../run/conclude';
import { count, displayPath, printable, shellWord, type Paint } from '../system/terminal';
import { failuresOf, fileCountOf, findingsOf, type Located, type Report } from './report';

const MAX_NAMED = 5;

/** "3 calls", "2 parts of the suite", or both. */
function amountOf(found: Located<Finding>[], call = 'call'): string {
  const parts = found.filter(({ item }) => isStructural(item)).length;
  const calls = count(found.length - parts, call);
  if (!parts) return calls;
  const structure = `${count(parts, 'part')} of the suite`;
  return parts === found.length ? structure : `${calls} and ${structure}`;
}

const place = ({ file, item }: Located<Finding>): string => formatLocation({ ...item, file });

function some(names: string[], verbose: boolean): string {
  const shown = verbose ? names : names.slice(0, MAX_NAMED);
  return (
    shown.join(', ') +
    (shown.length < names.length ? ` and ${names.length - shown.length} more` : '')
  );
}

function placeLines(group: Located<LeftFinding>[], verbose: boolean): string[] {
  // Each part of a suite needs its own work, while one step settles all calls of a helper.
  const shown = verbose || isStructural(group[0]!.item) ? group : group.slice(0, MAX_NAMED);
  const lines = shown.map((one) => `  ${place(one)}  ${one.item.name}`);
  const rest = groupBy(group.slice(shown.length), ({ item }) => item.name);
  const amounts = [...rest].map(([name, calls]) => `${calls.length} more of ${name}`);
  return rest.size ? [...lines, `  and ${amounts.join(', ')}; --verbose lists them`] : lines;
}

function leftLines(left: Located<LeftFinding>[], verbose: boolean, paint: Paint): string[] {
  const definedAt = ({ definition }: LeftFinding): string =>
    definition ? formatLocation({ ...definition, file: displayPath(definition.file) }) : '';
  const groups = groupBy(
    left,
    ({ item: { message, nextStep, definition } }) =>
      `${message}\0${nextStep}\0${definition?.file}:${definition?.line}:${definition?.column}`,
  );
  return [...groups.values()].flatMap((group) => {
    const { item } = group[0]!;
    return [
      paint('warning', printable(`Left ${amountOf(group)}: ${item.message}`)),
      ...[
        ...placeLines(group, verbose),
        ...(item.definition ? [`  Defined at ${definedAt(item)}`] : []),
        `  Next: ${item.nextStep}`,
      ].map(printable),
      '',
    ];
  });
}

const originKey = (origin: Origin): string =>
  origin.kind === 'dialect' ? `${origin.dialect} ${origin.detected}` : origin.kind;

function originLines(converted: Located<ConvertedFinding>[], verbose: boolean): string[] {
  return [...groupBy(converted, ({ item }) => originKey(item.origin)).values()].map((group) => {
    const { origin } = group[0]!.item;
    const distinct = (valueOf: (item: ConvertedFinding) => string): string[] => [
      ...new Set(group.map(({ item }) => valueOf(item))),
    ];
    const names = (): string[] => distinct(({ name }) => name);
    switch (origin.kind) {
      case 'stated':
        return `  ${group.length} as you stated: ${some(names(), verbose)}`;
      case 'dialect':
        return `  ${group.length} by the ${origin.dialect} dialect${origin.detected ? ' (detected)' : ''}`;
      case 'definition':
        return `  ${group.length} by the helper's definition in ${some(distinct((item) => (item.origin as typeof origin).file).map(displayPath), verbose)}`;
      case 'runner':
        return `  ${group.length} moved to ${origin.runner}`;
      case 'assumed':
        return `  ${group.length} by nose's meaning, assumed because no definition was found: ${some(names(), true)}`;
    }
  });
}

function noteLines(report: Report): string[] {
  const { outcomes, skipped, excluded = [], outdatedBaseline, verbose, mode } = report;
  const list = (names: string[]): string => some(names, verbose);
  const byLanguage = groupBy(outcomes, languageOfOutcome);
  return [
    ...(skipped.length
      ? [`Skipped, as neither ${languageNames('nor')}: ${list(skipped.map(displayPath))}`]
      : []),
    ...(excluded.length
      ? [`Skipped, as git ignores them (--force takes them): ${list(excluded.map(displayPath))}`]
      : []),
    ...(outdatedBaseline
      ? [
          'The baseline only counts calls, so it lets a swapped call pass, and kinds of call that are found since it was written.',
          `  Update it: nose2assert --baseline ${shellWord(displayPath(outdatedBaseline))} --update-baseline`,
        ]
      : []),
    ...[...byLanguage].flatMap(
      ([language, own]) =>
        language?.summarize({
          notes: own.flatMap(({ path, notes }) =>
            notes.map((note) => ({ file: displayPath(path), note })),
          ),
          hasWritten:
            mode === 'write' &&
            own.some(({ findings }) => findings.some(({ status }) => status === 'converted')),
          list,
        }) ?? [],
    ),
  ];
}

function headline(report: Report, converted: Located<Finding>[], left: Located<Finding>[]): string {
  const inFiles = (found: Located<Finding>[]): string =>
    `in ${count(new Set(found.map(({ file }) => file)).size, 'file')}`;
  const failed = failuresOf(report).length;
  const tail = failed ? `; ${count(failed, 'file')} failed.` : '.';
  const { mode, baselined, outcomes } = report;
  const known = baselined === undefined ? '' : ` beyond the baseline (which covers ${baselined})`;
  if (!outcomes.length) return 'No source files found.';
  if (failed === outcomes.length)
    return `Nothing was ${mode === 'check' ? 'checked' : 'converted'}${tail}`;
  if (!converted.length && !left.length)
    return `No legacy calls${known} in ${count(fileCountOf(report) - failed, 'file')}${tail}`;
  if (mode === 'check') {
    const all = [...converted, ...left];
    return `Found ${amountOf(all, 'legacy call')} ${inFiles(all)}${known}; nose2assert can convert ${converted.length}${tail}`;
  }
  return `${mode === 'diff' ? 'Would convert' : 'Converted'} ${amountOf(converted)} ${inFiles(converted)}${left.length ? `; left ${left.length}` : ''}${tail}`;
}

export function formatText(report: Report, paint: Paint): string {
  const findings = findingsOf(report);
  const converted = findings.filter(
    (found): found is Located<ConvertedFinding> => found.item.status === 'converted',
  );
  const left = findings.filter(
    (found): found is Located<LeftFinding> => found.item.status === 'left',
  );
  const isListed = (report.verbose || report.mode === 'check') && converted.length > 0;
  const lines = [
    ...(isListed
      ? [...converted.map((found) => printable(`${place(found)}  ${found.item.name}`)), '']
      : []),
    ...leftLines(left, report.verbose, paint),
    paint('bold', headline(report, converted, left)),
    ...[
      ...(report.mode === 'check' ? [] : originLines(converted, report.verbose)),
      ...noteLines(report),
    ].map(printable),
  ];
  return `${lines.join('\n')}\n`;
}
