// Workflow commands, which GitHub Actions shows as annotations.
import { describeFinding } from '../model/findings';
import { displayPath, printable } from '../system/terminal';
import { failuresOf, remainingOf, type Report } from './report';

const escapeMessage = (text: string): string =>
  printable(text.replace(/[%\r\n]/g, encodeURIComponent));
const escapeProperty = (text: string): string =>
  escapeMessage(text).replace(/[:,]/g, encodeURIComponent);

function annotation(
  level: string,
  properties: Record<string, string | number | undefined>,
  message: string,
): string {
  const pairs = Object.entries({ ...properties, title: 'nose2assert' }).filter(
    ([, value]) => value !== undefined,
  );
  return `::${level} ${pairs.map(([key, value]) => `${key}=${escapeProperty(String(value))}`).join(',')}::${escapeMessage(message)}\n`;
}

export function formatGithub(report: Report): string {
  const level = report.mode === 'check' ? 'error' : 'warning';
  const calls = remainingOf(report).map(({ file, item }) => {
    // GitHub takes an end column only within one line.
    const end = item.endLine === item.line ? { endColumn: item.endColumn } : {};
    return annotation(
      level,
      { file, line: item.line, col: item.column, ...end },
      describeFinding(item, displayPath),
    );
  });
  const failures = failuresOf(report).map(({ file, item }) =>
    annotation('error', { file, line: item.line, col: item.column }, item.problem),
  );
  return [...calls, ...failures].join('');
}
