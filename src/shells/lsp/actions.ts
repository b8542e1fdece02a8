// Findings and edits in the protocol's terms. Its positions count UTF-16 units, as our offsets do.
import {
  CodeActionKind,
  DiagnosticSeverity,
  type CodeAction,
  type CodeActionParams,
  type Diagnostic,
  type Range as LineRange,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { describeFinding, type Finding } from '../../model/findings';
import type { Range } from '../../model/places';
import type { Plan } from '../../model/plan';
import { relativePath } from '../../system/disk';

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.nose2assert`;
export const ACTION_KINDS = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, FIX_ALL];

const rangeIn = (document: TextDocument, { start, end }: Range): LineRange => ({
  start: document.positionAt(start),
  end: document.positionAt(end),
});

export function diagnosticFor(document: TextDocument, finding: Finding): Diagnostic {
  const isLeft = finding.status === 'left';
  return {
    range: rangeIn(document, finding),
    severity: isLeft ? DiagnosticSeverity.Warning : DiagnosticSeverity.Information,
    source: 'nose2assert',
    code: isLeft ? finding.reason : 'convertible',
    message: describeFinding(finding, (file) => relativePath(process.cwd(), file)),
  };
}

/** The innermost call at the cursor, or else the first one on its line. */
function callAt(calls: Finding[], offset: number, line: number): Finding | undefined {
  return (
    calls.findLast(({ start, end }) => start <= offset && offset <= end) ??
    calls.find((call) => call.line === line + 1)
  );
}

export function actionsFor(
  document: TextDocument,
  plan: Plan,
  { range, context }: CodeActionParams,
): CodeAction[] {
  const calls = plan.findings.filter(({ status }) => status === 'converted');
  const [from, to] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  const selected = from < to ? calls.filter(({ start, end }) => start < to && end > from) : [];
  const atCursor = selected.length
    ? (selected.findLast(({ start }) => start <= from) ?? selected[0])
    : callAt(calls, from, range.start.line);

  const action = (
    kind: string,
    title: string,
    chosen: Finding[],
    extra?: Partial<CodeAction>,
  ): CodeAction[] => {
    const isWanted =
      context.only?.some((prefix) => kind === prefix || kind.startsWith(`${prefix}.`)) ?? true;
    if (!isWanted || !chosen.length) return [];
    const edits = plan
      .editsFor(chosen)
      .map((edit) => ({ range: rangeIn(document, edit), newText: edit.text }));
    return [{ kind, title, edit: { changes: { [document.uri]: edits } }, ...extra }];
  };

  return [
    ...(atCursor
      ? action(CodeActionKind.QuickFix, `Convert ${atCursor.name} to a raw assert`, [atCursor], {
          isPreferred: true,
          diagnostics: [diagnosticFor(document, atCursor)],
        })
      : []),
    ...action(
      CodeActionKind.RefactorRewrite,
      'Convert the selected calls to raw asserts',
      selected,
    ),
    ...action(FIX_ALL, 'Convert all calls in this file to raw asserts', calls),
  ];
}
