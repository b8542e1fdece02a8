// `--runner pytest`: passes over a file's structure, with the conversion of its assertions between them.
import { createFinding, isStructural, type Finding } from '../../../model/findings';
import type { ProjectView } from '../../../model/language';
import type { Options } from '../../../model/options';
import type { Note, Plan } from '../../../model/plan';
import { parseUnlessIgnored } from '../syntax/ignore-comments';
import type { SourceFile } from '../syntax/source-file';
import { withStructureMoved } from './draft';
import { moveMains } from './equivalents';
import { exportsOf, type PlanAssertions } from './exports';
import { factsOf, type RunnerFacts } from './facts';
import { removeNoseImports } from './nose-imports';
import { MOVED } from './pass';
import { Selection } from './selection';
import { suiteOf, type Suite } from './suite';
import { tiesOf } from './ties';

const NAMES_NOSE = /\b(?:from|import)\s[^\n]*\b(?:nose|spec)\b/;

function planMove<Notes extends Note>(
  suite: Suite,
  source: SourceFile,
  planAssertions: PlanAssertions<Notes>,
): Plan<Notes> {
  const { path, text } = source;
  const assertions = planAssertions(text, path);
  const draft = withStructureMoved(suite, source);
  const move = factsOf(new Selection(suite, draft.file), draft.file, source);
  const later = draft.edits.length ? planAssertions(draft.text, path) : assertions;
  const converted = later.convert();
  draft.apply(converted.edits);
  if (draft.text.includes('__main__')) draft.run(moveMains);
  const isExported = exportsOf(suite, source, planAssertions);
  const isTrimmed =
    NAMES_NOSE.test(draft.text) && draft.run((pass) => removeNoseImports(pass, isExported));
  // Like the passes before it, the last one's result is parsed before it is trusted.
  const code = isTrimmed ? draft.file.text : draft.text;
  const facts: RunnerFacts = { move: { ...move, isChanged: code !== text } };

  const steps = new Map(
    draft.steps.map((step) => [`${step.at.start} ${step.name} ${!step.refusal}`, step]),
  );
  const structural = [...steps.values()].map(({ name, at, refusal }) =>
    createFinding(name, source.lines.spanOf(at), refusal ?? MOVED),
  );
  // A helper that was yielded is called now, or has a stand-in.
  const isSettled = (finding: Finding): boolean =>
    finding.status === 'left' &&
    finding.reason === 'passed-as-value' &&
    !NAMES_NOSE.test(code) &&
    draft.edits.length > 0;
  const findings = [...assertions.findings.filter((one) => !isSettled(one)), ...structural].sort(
    (a, b) => a.start - b.start,
  );
  const takesAll = (chosen: readonly Finding[]): boolean =>
    chosen === findings || chosen.some(isStructural);
  return {
    findings,
    facts: { ...Object(later.facts), ...facts },
    editsFor: (chosen) => (takesAll(chosen) ? draft.edits : assertions.editsFor(chosen)),
    convert: (chosen = findings) =>
      takesAll(chosen)
        ? {
            code,
            edits: draft.edits,
            findings: [...chosen],
            notes: converted.notes.filter(({ kind }) => kind !== 'needs-pytest'),
          }
        : assertions.convert(chosen),
  };
}

/** The structure is moved whole or not at all. Without the flag, the plan only learns what ties are left. */
export function withRunner<Notes extends Note>(
  text: string,
  path: string,
  options: Options,
  project: ProjectView | undefined,
  planAssertions: PlanAssertions<Notes>,
): Plan<Notes> {
  if (options.runner !== 'pytest') {
    const plan = planAssertions(text, path);
    return {
      findings: plan.findings,
      editsFor: (chosen) => plan.editsFor(chosen),
      convert: (chosen) => plan.convert(chosen),
      get facts(): RunnerFacts {
        return { ...Object(plan.facts), ties: tiesOf(text, path) };
      },
    };
  }
  const suite = suiteOf(path, project);
  const isConcerned =
    suite.isTestCode(path) ||
    NAMES_NOSE.test(text) ||
    ((path.endsWith('__init__.py') || text.includes('>>> ')) &&
      /\b(set[uU]p|tear[dD]own)/.test(text));
  const { modules } = suite.workspace;
  const parsed = isConcerned && parseUnlessIgnored(path, text, modules);
  if (!parsed) return planAssertions(text, path);
  const onDisk = modules.fileAt(path);
  return planMove(suite, onDisk?.text === text ? onDisk : parsed, planAssertions);
}
