// The pipeline: find calls and their meanings, render them, and then change what surrounds any subset of them.
import { applyEdits, editsOfRewrites, sortEdits, type Edit } from '../../model/edits';
import { SourceError } from '../../model/errors';
import { createFinding, type Finding, type Origin } from '../../model/findings';
import type { Options } from '../../model/options';
import { emptyPlan, type Plan, type Result } from '../../model/plan';
import { Refusal } from '../../model/reasons';
import { planEachScope } from './containers';
import { discover, type Discovery, type Use } from './find/discover';
import { settingsFor } from './format/formatters';
import { layOut } from './format/lay-out';
import type { ImportFacts } from './imports/facts';
import { FileImports, type Surroundings } from './imports/file-imports';
import type { Site } from './imports/setting';
import type { Meaning } from './meaning/meaning';
import type { JavaScriptNote } from './note';
import { notesOn } from './notes';
import { renderCall, type RenderContext, type Rendering } from './render/renderer';
import { TypeScriptForms } from './render/typescript';
import type { Host } from './resolve/host';
import { withRunner } from './runner/with-runner';
import { rangeOf, spanOf, type Call } from './syntax/nodes';
import { countComments } from './syntax/parse';
import type { SourceFile } from './syntax/source-file';

interface Conversion extends Rendering {
  call: Call;
  origin: Origin;
}

const isConvertible = (use: Use): use is Use & Site => !use.refusal;

function verify(file: SourceFile, code: string, droppedComments: number): void {
  let problem: string | undefined;
  try {
    const comments = countComments(file.path, code);
    if (comments !== file.comments.length - droppedComments) problem = 'a comment would be lost';
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    problem = `the result ${error.problem}`;
  }
  if (problem)
    throw new SourceError(file.path, `left unchanged, because ${problem}; please report this`);
}

function renderContextOf(
  { file, workspace: { host }, uses }: Discovery,
  { setting, asserts }: FileImports,
): Omit<RenderContext, 'predicates'> {
  const settings = file.isTypeScript ? host.compilerSettings?.(file.path) : undefined;
  const types = file.blocks ? undefined : host.typeFacts?.(file.path, file.text);
  return {
    file,
    style: setting.style,
    isByHand: !settingsFor(file, host),
    types,
    equality: setting.options.equality ?? 'auto',
    asserts,
    typeScript: file.isTypeScript
      ? new TypeScriptForms(file, uses, types, settings?.checksIndexedAccess ?? false)
      : undefined,
  };
}

class FilePlan implements Plan<JavaScriptNote> {
  readonly findings: Finding[] = [];
  /** Of the last conversion. */
  facts?: ImportFacts;
  private readonly conversions = new Map<Finding, Conversion>();
  private readonly imports?: FileImports;

  constructor(
    private readonly discovery: Discovery,
    options: Options,
    wholeText: string,
  ) {
    const { file, workspace, helpers, uses } = discovery;
    const sites = uses.filter(isConvertible);
    const imports = sites.length
      ? new FileImports({ file, wholeText, options, workspace, helpers, sites })
      : undefined;
    this.imports = imports;
    const context = imports && renderContextOf(discovery, imports);
    const render = (site: Site): Conversion | Refusal => {
      const { call, helper } = site;
      const predicates = imports!.predicatesAt(site);
      const made = renderCall(call, helper, helper.meaning as Meaning, { ...context!, predicates });
      if (made instanceof Refusal) return made;
      const conversion = { ...made, call, origin: helper.origin };
      return imports!.refusalOf(conversion) ?? conversion;
    };
    for (const use of uses) {
      const outcome = isConvertible(use) ? render(use) : use.refusal!;
      const span = spanOf(use.call ?? use.node);
      const isLeft = outcome instanceof Refusal;
      const finding = createFinding(use.helper.name, span, isLeft ? outcome : outcome.origin);
      this.findings.push(finding);
      if (!isLeft) this.conversions.set(finding, outcome);
    }
  }

  editsFor(findings: readonly Finding[]): Edit[] {
    const around = this.surroundingsOf(findings);
    return around ? this.editsOf(around) : [];
  }

  convert(findings: readonly Finding[] = this.findings): Result<JavaScriptNote> {
    const { file } = this.discovery;
    const around = this.surroundingsOf(findings);
    if (!around) return { code: file.text, edits: [], findings: [...findings], notes: [] };
    const edits = this.editsOf(around);
    const code = applyEdits(file.text, edits);
    verify(file, code, around.droppedComments);
    this.facts = around.facts();
    return { code, edits, findings: [...findings], notes: notesOn(around, this.imports!.setting) };
  }

  private surroundingsOf(findings: readonly Finding[]): Surroundings<Conversion> | undefined {
    const chosen = [...new Set(findings)]
      .flatMap((finding) => this.conversions.get(finding) ?? [])
      .sort((a, b) => a.call.start! - b.call.start!);
    return chosen.length ? this.imports!.around(chosen, [...this.conversions.values()]) : undefined;
  }

  private editsOf({ conversions, edits }: Surroundings<Conversion>): Edit[] {
    const { file, workspace } = this.discovery;
    const rewrites = conversions.map(({ call, parts }) => ({ ...rangeOf(call), parts }));
    const all = sortEdits([...edits, ...editsOfRewrites(file.text, rewrites)]);
    return layOut(file, all, workspace.host);
  }
}

/** Throws a SourceError for text that cannot be parsed, and a UsageError for wrong options. */
export function planFile(
  source: string,
  path: string,
  options: Options = {},
  host?: Host,
): Plan<JavaScriptNote> {
  const calls = planEachScope(source, path, (text) => {
    const found = discover(text, path, options, host);
    return found ? new FilePlan(found, options, source) : emptyPlan(text);
  });
  const { runner } = options;
  return runner ? withRunner(source, calls, path, runner, host) : calls;
}
