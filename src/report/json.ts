import type { Finding } from '../model/findings';
import { displayPath } from '../system/terminal';
import { failuresOf, fileCountOf, findingsOf, toJson, type Report } from './report';

const VERSION = 1;

function detailsOf(finding: Finding, isWritten: boolean): object {
  if (finding.status === 'converted') {
    const { origin } = finding;
    return {
      status: isWritten ? 'converted' : 'convertible',
      origin: origin.kind === 'definition' ? { ...origin, file: displayPath(origin.file) } : origin,
    };
  }
  const { status, reason, message, nextStep, definition } = finding;
  return {
    status,
    reason,
    message,
    nextStep,
    definition: definition && { ...definition, file: displayPath(definition.file) },
  };
}

export function formatJson(report: Report): string {
  const isWritten = report.mode === 'write';
  const findings = findingsOf(report);
  const left = findings.filter(({ item }) => item.status === 'left').length;
  const rest = findings.length - left;
  return toJson({
    version: VERSION,
    mode: report.mode,
    summary: {
      files: fileCountOf(report),
      converted: isWritten ? rest : 0,
      convertible: isWritten ? 0 : rest,
      left,
      baselined: report.baselined ?? 0,
    },
    findings: findings.map(({ file, item }) => {
      const { line, column, endLine, endColumn, name } = item;
      return { file, line, column, endLine, endColumn, name, ...detailsOf(item, isWritten) };
    }),
    notes: report.outcomes.flatMap(({ path, notes }) =>
      notes.map((note) => ({ file: displayPath(path), ...note })),
    ),
    errors: failuresOf(report).map(({ file, item: { line, column, problem } }) => ({
      file,
      line,
      column,
      message: problem,
    })),
  });
}
