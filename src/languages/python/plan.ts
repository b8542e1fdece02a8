// The pipeline: parse, find calls, render them, and then imports for any subset of them.
import { applyEdits, editsOfRewrites, sortEdits, type Edit } from '../../model/edits';
import { SourceError } from '../../model/errors';
import { createFinding, type Finding } from '../../model/findings';
import type { ProjectView } from '../../model/language';
import type { Options } from '../../model/options';
import { emptyPlan, type Plan, type Result } from '../../model/plan';
import { Refusal } from '../../model/reasons';
import { MEANINGS } from './dialects/meanings';
import { UNITTEST_METHODS } from './dialects/names';
import { findMentions, type Mention } from './find/mentions';
import { obstacleTo, refusalOfValue } from './find/obstacles';
import { Watchers } from './find/watchers';
import { styleOf } from './host/style';
import { isNoseAssertion } from './imports/freed';
import { Header } from './imports/header';
import type { Check } from './meaning/meaning';
import type { PythonNote } from './notes';
import { Operands } from './operands/operands';
import { functionOf, renderAssertion } from './render/assertion';
import type { RenderContext, Rendering } from './render/context';
import { renderExpectation } from './render/expectation';
import { Supplies } from './render/supplies';
import { NAMES_ASSERTION } from './resolve/outlines';
import { workspaceOf, type Workspace } from './resolve/workspace';
import { changedCodeOf } from './syntax/changed-code';
import { ignoredLines, parseUnlessIgnored } from './syntax/ignore-comments';
import { isGrammatical } from './syntax/parse';
import type { SourceFile } from './syntax/source-file';
import type { Node } from './syntax/tree';

interface Conversion extends Rendering {
  callee: Node;
}

const NAMES_METHOD = new RegExp(`\\.\\s*(?:${[...UNITTEST_METHODS.keys()].join('|')})\\b`);
const NO_RAW_FORM = new Refusal('no-raw-form', {
  nextStep: 'keep it with # nose2assert-ignore-next-line, or convert it by hand',
});

class FilePlan implements Plan<PythonNote> {
  readonly findings: Finding[];
  private readonly conversions = new Map<Finding, Conversion>();
  private readonly header: Header;

  constructor(
    private readonly file: SourceFile,
    workspace: Workspace,
    mentions: Mention[],
  ) {
    const { names, project } = workspace;
    this.header = new Header(file, workspace);
    const checks = checksOf(mentions);
    const watchers = new Watchers(file, workspace.modules);
    const outcomes = renderAll(mentions, watchers, {
      checkAt: (callee) => checks.get(callee),
      file,
      names,
      style: styleOf(project, file.path),
      supplies: new Supplies(file, names, this.header),
      operands: new Operands(file, {
        externalName: (node) => names.externalName(file, node),
        bindingsOf: (node) => names.bindingsOf(file, node),
      }),
    });
    const absorbed = new Set(outcomes.map((one) => (one instanceof Refusal ? one : one.inner)));
    this.findings = mentions.flatMap(({ name, node, call, origin }, index) => {
      if (absorbed.has(node)) return [];
      const outcome = outcomes[index]!;
      const isLeft = outcome instanceof Refusal;
      const finding = createFinding(
        name,
        file.lines.spanOf(call ?? node),
        isLeft ? outcome : origin,
      );
      if (!isLeft) this.conversions.set(finding, { ...outcome, callee: node });
      return finding;
    });
  }

  editsFor(findings: readonly Finding[]): Edit[] {
    const conversions = this.conversionsOf(findings);
    if (!conversions.length) return [];
    const rewrites = conversions
      .flatMap((conversion) => conversion.rewrites)
      .sort((a, b) => a.start - b.start);
    return sortEdits([
      ...this.header.edits({
        gone: conversions.flatMap(({ callee, inner }) => (inner ? [callee, inner] : callee)),
        sweeps: isNoseAssertion,
        modules: conversions.flatMap(({ modules }) => modules),
        functions: conversions.flatMap(({ functions }) => functions),
      }),
      ...editsOfRewrites(this.file.text, rewrites),
    ]);
  }

  convert(findings: readonly Finding[] = this.findings): Result<PythonNote> {
    const { path, text, scopes } = this.file;
    const edits = this.editsFor(findings);
    const code = applyEdits(text, edits);
    if (edits.length && !isGrammatical(changedCodeOf(this.file, edits)))
      throw new SourceError(
        path,
        'left unchanged, because the result cannot be parsed; please report this',
      );
    const isPytest = ({ module }: { module?: string }): boolean => module === 'pytest';
    const needsPytest =
      !scopes.imports.some(isPytest) &&
      this.conversionsOf(findings).some(({ modules }) => modules.some(isPytest));
    const notes: PythonNote[] = needsPytest ? [{ kind: 'needs-pytest' }] : [];
    return { code, edits, findings: [...findings], notes };
  }

  private conversionsOf(findings: readonly Finding[]): Conversion[] {
    return findings.flatMap((finding) => this.conversions.get(finding) ?? []);
  }
}

function checksOf(mentions: Mention[]): Map<Node, Check> {
  const checks = new Map<Node, Check>();
  for (const { node, method } of mentions) {
    const meaning = method instanceof Refusal ? undefined : MEANINGS[method];
    if (meaning && 'forms' in meaning) checks.set(node, meaning);
  }
  return checks;
}

function renderAll(
  mentions: Mention[],
  watchers: Watchers,
  context: RenderContext,
): (Rendering | Refusal)[] {
  const { file, supplies } = context;
  const render = ({ node, call, method }: Mention, how = context): Rendering | Refusal => {
    if (method instanceof Refusal) return method;
    if (!call) return refusalOfValue(file, node);
    const meaning = MEANINGS[method];
    if (!meaning) return NO_RAW_FORM;
    return (
      obstacleTo(call, meaning, watchers) ??
      ('manager' in meaning
        ? renderExpectation(call, meaning, how)
        : renderAssertion(call, meaning, how))
    );
  };
  const outcomes = mentions.map((mention) => render(mention));
  // Once a file has a function, its other calls read better with it than with a long expression.
  const added = new Set(
    outcomes.flatMap((one) => (one instanceof Refusal ? [] : one.functions.map(({ key }) => key))),
  );
  return outcomes.map((outcome, index) => {
    const mention = mentions[index]!;
    if (outcome instanceof Refusal || outcome.functions.length) return outcome;
    const check = context.checkAt(outcome.inner ?? mention.node);
    const key = check && functionOf(check);
    if (!key || !(added.has(key) || supplies.has(key))) return outcome;
    const again = render(mention, { ...context, prefersFunction: true });
    return again instanceof Refusal ? outcome : again;
  });
}

/** Throws a SourceError for text that cannot be parsed. */
export function planCalls(
  source: string,
  path: string,
  options: Options,
  project?: ProjectView,
): Plan<PythonNote> {
  const workspace = workspaceOf(project);
  const withUnittest = options.dialect === 'unittest';
  const renamed = workspace.outlines.renamedFor(path, source);
  const mayHaveCalls =
    renamed.length || NAMES_ASSERTION.test(source) || (withUnittest && NAMES_METHOD.test(source));
  const file = mayHaveCalls && parseUnlessIgnored(path, source, workspace.modules);
  if (!file) return emptyPlan(source);
  const ignored = ignoredLines(file);
  const mentions = findMentions(file, workspace, renamed, withUnittest).filter(
    ({ node }) => !ignored.has(file.lines.numberOf(node.start)),
  );
  return mentions.length ? new FilePlan(file, workspace, mentions) : emptyPlan(source);
}
