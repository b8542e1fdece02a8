import { groupBy } from '../model/collections';
import { formatLocation } from '../model/findings';
import type { ConvertedFinding, Finding, LeftFinding, Origin } from '../model/types';
import { count, displayPath, printable, type Paint } from '../system/terminal';
import { failuresOf, findingsOf, type Located, type Report } from './report';

const MAX_NAMED = 5;

const place = ({ file, item }: Located<Finding>): string => formatLocation({ ...item, file });

function some(names: string[], verbose: boolean): string {
  const shown = verbose ? names : names.slice(0, MAX_NAMED);
  return (
    shown.join(', ') +
    (shown.length < names.length ? ` and ${names.length - shown.length} more` : '')
  );
}

function leftLines(left: Located<LeftFinding>[], paint: Paint): string[] {
  const definedAt = ({ definition }: LeftFinding): string =>
    definition ? formatLocation({ ...definition, file: displayPath(definition.file) }) : '';
  const groups = groupBy(
    left,
    ({ item }) =>
      `${item.message}\0${item.nextStep}\0${item.definition?.file}:${item.definition?.line}`,
  );
  return [...groups.values()].flatMap((group) => {
    const { item } = group[0]!;
    return [
      paint('warning', printable(`Left ${count(group.length, 'call')}: ${item.message}`)),
      ...[
        ...group.map((one) => `  ${place(one)}  ${one.item.name}`),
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
      case 'assumed':
        return `  ${group.length} by nose's meaning, assumed because no definition was found: ${some(names(), true)}`;
    }
  });
}

function noteLines({ outcomes, skipped, verbose }: Report): string[] {
  const notes = outcomes.flatMap(({ path, notes }) =>
    notes.map((note) => ({ file: displayPath(path), note })),
  );
  const filesWith = (kind: string): string[] =>
    notes.filter(({ note }) => note.kind === kind).map(({ file }) => file);
  const unused = notes.flatMap(({ file, note }) =>
    note.kind === 'unused-helper' ? `${note.name} (${file}:${note.line})` : [],
  );
  const lines: [string[], string][] = [
    [unused, 'Now unused, and kept for you to delete'],
    [
      filesWith('needs-node-types'),
      'node:assert needs @types/node, installed and (from TypeScript 6) listed under "types" in tsconfig, for',
    ],
    [
      filesWith('classic-script'),
      'These now load node:assert, which a browser cannot (see --assert-module none)',
    ],
    [skipped.map(displayPath), 'Skipped, as neither JavaScript nor TypeScript'],
  ];
  const deep = notes.reduce(
    (sum, { note }) => sum + (note.kind === 'deep-equality' ? note.calls : 0),
    0,
  );
  return [
    ...(deep
      ? [
          `Value equality in ${count(deep, 'call')} is now Node's deepStrictEqual, which may differ on prototypes, ±0 and NaN.`,
        ]
      : []),
    ...lines
      .filter(([names]) => names.length)
      .map(([names, text]) => `${text}: ${some(names, verbose)}`),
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
    return `No legacy calls${known} in ${count(outcomes.length - failed, 'file')}${tail}`;
  if (mode === 'check') {
    const all = [...converted, ...left];
    return `Found ${count(all.length, 'legacy call')} ${inFiles(all)}${known}; nose2assert can convert ${converted.length}${tail}`;
  }
  return `${mode === 'diff' ? 'Would convert' : 'Converted'} ${count(converted.length, 'call')} ${inFiles(converted)}${left.length ? `; left ${left.length}` : ''}${tail}`;
}

const SHOW_VALUES =
  'To see the values when an assert fails: node --import nose2assert/register, or the plugin nose2assert/vitest.';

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
    ...leftLines(left, paint),
    paint('bold', headline(report, converted, left)),
    ...[
      ...(report.mode === 'check' ? [] : originLines(converted, report.verbose)),
      ...noteLines(report),
    ].map(printable),
    ...(report.mode === 'write' && converted.length ? [SHOW_VALUES] : []),
  ];
  return `${lines.join('\n')}\n`;
}
