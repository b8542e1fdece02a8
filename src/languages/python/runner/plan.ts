// `--runner pytest`: passes over a file's structure, with the conversion of its assertions between them.
import { composeEdits } from '../../../model/chain';
import { cached } from '../../../model/collections';
import { applyEdits, type Edit } from '../../../model/edits';
import { createFinding, isStructural, type Finding } from '../../../model/findings';
import type { ProjectView } from '../../../model/language';
import type { Options } from '../../../model/options';
import type { Range } from '../../../model/places';
import type { Note, Plan } from '../../../model/plan';
import { mentions } from '../resolve/import-lines';
import { parseUnlessIgnored } from '../syntax/ignore-comments';
import { SourceFile } from '../syntax/source-file';
import { moveEquivalents } from './equivalents';
import { factsOf, type RunnerFacts } from './facts';
import { classStepsFor } from './families';
import { moveCollection } from './function-collection';
import { moveAttributes } from './marks';
import { moveModuleFixtures } from './module-fixtures';
import { removeNoseImports } from './nose-imports';
import type { IsExported } from './nose-uses';
import { MOVED, Pass, type Step } from './pass';
import { moveRaises } from './raises';
import { Selection } from './selection';
import { suiteOf, type Suite } from './suite';
import { tiesOf } from './ties';
import { moveWithSetup } from './with-setup';
import { moveYieldTests } from './yield-tests';

export type PlanAssertions<Notes extends Note> = (text: string, path: string) => Plan<Notes>;

const NAMES_NOSE = /\b(?:from|import)\s[^\n]*\b(?:nose|spec)\b/;

/** A file's text as the passes go over it, and their steps at their places in the source. */
class Draft {
  edits: Edit[] = [];
  readonly steps: Step[] = [];

  constructor(
    readonly suite: Suite,
    readonly source: SourceFile,
    public file = source,
  ) {}

  /** Returns whether the text changed. */
  run(plan: (pass: Pass, selection: Selection) => void): boolean {
    const pass = new Pass(this.file, this.suite.workspace);
    plan(pass, new Selection(this.suite, this.file));
    this.steps.push(...pass.steps.map((step) => ({ ...step, at: this.inSource(step.at) })));
    return this.apply(pass.edits());
  }

  apply(edits: Edit[]): boolean {
    if (!edits.length) return false;
    this.edits = composeEdits(this.source.text, this.edits, edits);
    this.file = new SourceFile(this.file.path, applyEdits(this.file.text, edits));
    return true;
  }

  /** A place inside new text stands for all that the text replaced. */
  private inSource({ start, end }: Range): Range {
    const back = (offset: number, side: keyof Range): number => {
      let shift = 0;
      for (const edit of this.edits) {
        const newStart = edit.start + shift;
        if (offset < newStart || (offset === newStart && side === 'end')) break;
        if (offset < newStart + edit.text.length) return edit[side];
        shift += edit.text.length - (edit.end - edit.start);
      }
      return offset - shift;
    };
    return { start: back(start, 'start'), end: back(end, 'end') };
  }
}

function withStructureMoved(suite: Suite, source: SourceFile): Draft {
  const draft = new Draft(suite, source);
  draft.run((pass, selection) => {
    if (suite.isTestCode(source.path)) pass.steps.push(...classStepsFor(suite, source));
    moveCollection(pass, selection);
    moveModuleFixtures(pass, selection);
  });
  draft.run((pass, selection) => {
    moveWithSetup(pass, selection);
    moveAttributes(pass);
  });
  if (source.text.includes('yield')) draft.run(moveYieldTests);
  while (draft.run(moveRaises));
  return draft;
}

const convertedTexts = new WeakMap<Suite, Map<string, string>>();

/** Asks of each importer's text as it will be, since most of what they take is converted away. */
function exportsOf(suite: Suite, start: string, planAssertions: PlanAssertions<Note>): IsExported {
  const { modules, outlines, project } = suite.workspace;
  const textAfter = (path: string): string =>
    cached(
      cached(convertedTexts, suite, () => new Map<string, string>()),
      path,
      () => {
        const file = project?.runFiles?.includes(path) && modules.fileAt(path);
        if (!file || file.text.includes('nose2assert-ignore-file')) return suite.textAt(path);
        return planAssertions(withStructureMoved(suite, file).file.text, path).convert().code;
      },
    );
  return (name) => {
    if (!outlines.isTakenFrom(start, name)) return false;
    const paths = new Set([start]);
    for (const path of paths)
      for (const importer of modules.importersOf(path)) {
        const { names } = importer;
        if (names?.[0] === '*') paths.add(importer.path);
        else if (names && !names.includes(name)) continue;
        // Not as an attribute of pytest, in a comment, or as part of a sentence.
        const code = textAfter(importer.path).replace(/\bpytest\.\w+|#.*|"""[^]*?"""/g, '');
        if (mentions(code, name)) return true;
      }
    return false;
  };
}

function planMove<Notes extends Note>(
  suite: Suite,
  source: SourceFile,
  planAssertions: PlanAssertions<Notes>,
): Plan<Notes> {
  const { path, text } = source;
  const assertions = planAssertions(text, path);
  const draft = withStructureMoved(suite, source);
  const later = draft.edits.length ? planAssertions(draft.file.text, path) : assertions;
  const converted = later.convert();
  draft.apply(converted.edits);
  const isExported = exportsOf(suite, path, planAssertions);
  draft.run((pass) => moveEquivalents(pass, isExported));
  draft.run((pass) => removeNoseImports(pass, isExported));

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
    !NAMES_NOSE.test(draft.file.text) &&
    draft.edits.length > 0;
  const findings = [...assertions.findings.filter((one) => !isSettled(one)), ...structural].sort(
    (a, b) => a.start - b.start,
  );
  const takesAll = (chosen: readonly Finding[]): boolean =>
    chosen === findings || chosen.some(isStructural);
  const facts: RunnerFacts = {
    move: factsOf(new Selection(suite, draft.file), draft.file, source),
  };
  return {
    findings,
    facts: { ...Object(later.facts), ...facts },
    editsFor: (chosen) => (takesAll(chosen) ? draft.edits : assertions.editsFor(chosen)),
    convert: (chosen = findings) =>
      takesAll(chosen)
        ? {
            code: draft.file.text,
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
    (path.endsWith('__init__.py') && /set[uU]p|tear[dD]own/.test(text));
  const parsed = isConcerned && parseUnlessIgnored(path, text);
  if (!parsed) return planAssertions(text, path);
  const onDisk = suite.workspace.modules.fileAt(path);
  return planMove(suite, onDisk?.text === text ? onDisk : parsed, planAssertions);
}
