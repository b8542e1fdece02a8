import type { Format } from '../model/options';
import { paintFor, printable } from '../system/terminal';
import { formatGithub } from './github';
import { formatJson } from './json';
import { failuresOf, formatFailure, type Report } from './report';
import { formatSarif } from './sarif';
import { formatText } from './text';

export const EXIT = { done: 0, callsRemain: 1, trouble: 2 } as const;

const FORMATTERS = { json: formatJson, sarif: formatSarif, github: formatGithub };

function printPatches({ outcomes }: Report): void {
  const patch = Buffer.concat(outcomes.flatMap(({ patch }) => patch ?? []));
  // Only a pipe or a file gets the bytes as they are.
  process.stdout.write(
    process.stdout.isTTY ? patch.toString().replace(/[^\t\n]+?(?=\r?\n|\t|$)/g, printable) : patch,
  );
}

/** Stdout gets the patch or the chosen format and nothing else. Returns the exit status. */
export function printReport(report: Report, format: Format): number {
  const { stdout, stderr } = process;
  if (report.mode === 'diff') printPatches(report);
  const stream = report.mode === 'diff' ? stderr : stdout;
  stream.write(
    format === 'text' ? formatText(report, paintFor(stream)) : FORMATTERS[format](report),
  );
  const failures = failuresOf(report);
  for (const failure of failures)
    stderr.write(`${paintFor(stderr)('error', 'error:')} ${formatFailure(failure)}\n`);
  if (failures.length) return EXIT.trouble;
  return report.mode === 'check' && report.outcomes.some(({ findings }) => findings.length)
    ? EXIT.callsRemain
    : EXIT.done;
}
