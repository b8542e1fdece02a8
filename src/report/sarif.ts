import { describeFinding } from '../model/findings';
import { REASONS } from '../model/reasons';
import { packageVersion } from '../system/package';
import { displayPath } from '../system/terminal';
import { failuresOf, remainingOf, toJson, type Report } from './report';

const RULES = [
  {
    id: 'convertible',
    shortDescription: { text: 'A legacy assertion call can be a raw assert' },
    help: { text: 'Run nose2assert.' },
  },
  ...Object.entries(REASONS).map(([id, { message, nextStep }]) => ({
    id,
    shortDescription: { text: `A legacy assertion call is left: ${message}` },
    help: { text: nextStep },
  })),
];

const locationsOf = (file: string, region: object | undefined): object[] => [
  {
    physicalLocation: {
      artifactLocation: { uri: file.split('/').map(encodeURIComponent).join('/') },
      region,
    },
  },
];

export function formatSarif(report: Report): string {
  const failures = failuresOf(report);
  const results = remainingOf(report).map(({ file, item }) => ({
    ruleId: item.status === 'left' ? item.reason : 'convertible',
    level: report.mode === 'check' ? 'error' : 'warning',
    message: { text: describeFinding(item, displayPath) },
    locations: locationsOf(file, {
      startLine: item.line,
      startColumn: item.column,
      endLine: item.endLine,
      endColumn: item.endColumn,
    }),
  }));
  const toolExecutionNotifications = failures.map(({ file, item }) => ({
    level: 'error',
    message: { text: item.problem },
    locations: locationsOf(
      file,
      item.line ? { startLine: item.line, startColumn: item.column } : undefined,
    ),
  }));
  return toJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'nose2assert', version: packageVersion(), rules: RULES } },
        columnKind: 'utf16CodeUnits',
        invocations: [{ executionSuccessful: !failures.length, toolExecutionNotifications }],
        results,
      },
    ],
  });
}
