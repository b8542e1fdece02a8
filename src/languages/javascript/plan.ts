// The pipeline: parse, find calls, resolve their meanings, render, and then imports for any subset of them.
import type * as t from '@babel/types';
import { applyEdits, editsOfRewrites, sortEdits, type Edit } from '../../model/edits';
import { SourceError } from '../../model/errors';
import {
  createFinding,
  type ConvertedFinding,
  type Finding,
  type Origin,
} from '../../model/findings';
import type { Options } from '../../model/options';
import { emptyPlan, type Plan, type Result } from '../../model/plan';
import { Refusal } from '../../model/reasons';
import { ignoredLines, parseUnlessIgnored } from './find/ignore-comments';
import { findMentions, refusalOfValue, type Mention } from './find/mentions';
import { Obstacles } from './find/obstacles';
import { AssertBindings } from './imports/assert-binding';
import { freedBy } from './imports/freed';
import { headerEdits, type HeaderContext } from './imports/header';
import { moduleStyleOf } from './imports/placement';
import { Predicates } from './imports/predicates';
import { statementOf } from './imports/removal';
import type { JavaScriptNote } from './notes';
import { renderCall, type RenderContext, type Rendering } from './render/renderer';
import { TypeScriptForms } from './render/typescript';
import { Helpers } from './resolve/helpers';
import type { Host } from './resolve/host';
import { hasTopLevelEffects } from './resolve/module-effects';
import { vocabularyOf } from './resolve/vocabulary';
import { workspaceOf, type Workspace } from './resolve/workspace';
import { spanOf, type Call } from './syntax/nodes';
import { parseSource } from './syntax/parse';
import type { SourceFile } from './syntax/source-file';
import { styleOf } from './syntax/style';

interface Conversion extends Rendering {
  call: Call;
  origin: Origin;
}

class FilePlan implements Plan<JavaScriptNote> {
  readonly findings: Finding[] = [];
  private readonly conversions = new Map<Finding, Conversion>();
  private readonly context: RenderContext;
  #header?: HeaderContext;

  constructor(
    private readonly file: SourceFile,
    private readonly options: Options,
    private readonly workspace: Workspace,
    helpers: Helpers,
    mentions: Mention[],
  ) {
    this.context = this.renderContext(helpers, mentions);
    const obstacles = new Obstacles(file, helpers);
    for (const mention of mentions) {
      const { call, helper } = mention;
      const { meaning } = helper;
      const outcome =
        meaning instanceof Refusal
          ? meaning
          : !call
            ? refusalOfValue(mention)
            : (obstacles.find(call, helper, meaning) ??
              renderCall(call, helper, meaning, this.context));
      const finding = createFinding(
        helper.name,
        spanOf(call ?? mention.node),
        outcome instanceof Refusal ? outcome : helper.origin,
      );
      this.findings.push(finding);
      if (!(outcome instanceof Refusal))
        this.conversions.set(finding, { ...outcome, call: call!, origin: helper.origin });
    }
  }

  editsFor(findings: readonly Finding[]): Edit[] {
    return this.change(findings).edits;
  }

  convert(findings: readonly Finding[] = this.findings): Result<JavaScriptNote> {
    const { path, text } = this.file;
    const { edits, notes } = this.change(findings);
    const code = applyEdits(text, edits);
    if (edits.length) this.verify(path, code);
    return { code, edits, findings: [...findings], notes };
  }

  private renderContext(helpers: Helpers, mentions: Mention[]): RenderContext {
    const { file, options } = this;
    const { host } = this.workspace;
    const calls = mentions.flatMap(({ call }) => call ?? []);
    const style = styleOf(file);
    const settings = file.isTypeScript ? host.compilerSettings?.(file.path) : undefined;
    const types = host.typeFacts?.(file.path, file.text);
    const narrowing = (): Map<t.Node, boolean> =>
      new Map(
        mentions.map(({ call, node, helper }) => [call ?? node, helper.narrows !== undefined]),
      );
    return {
      file,
      style,
      types,
      equality: options.equality ?? 'auto',
      asserts: new AssertBindings(
        file,
        options,
        helpers,
        calls,
        settings?.allowsDefaultImport ?? true,
      ),
      predicates: new Predicates(file, options, helpers, calls, style),
      typeScript: file.isTypeScript
        ? new TypeScriptForms(file, narrowing(), types, settings?.checksIndexedAccess ?? false)
        : undefined,
    };
  }

  private get header(): HeaderContext {
    if (this.#header) return this.#header;
    const { file, workspace } = this;
    const { removable } = this.freed([...this.conversions.values()]);
    return (this.#header = {
      file,
      style: this.context.style,
      moduleStyle: moduleStyleOf(file, workspace.host),
      hasEffects: (module) => hasTopLevelEffects(workspace, module, file),
      helperLoads: new Set([...removable].map(statementOf)),
    });
  }

  private freed(conversions: Conversion[]): ReturnType<typeof freedBy> {
    const reused = new Set(conversions.map(({ assert }) => assert.name));
    return freedBy(
      this.file,
      conversions.map(({ call }) => call),
      reused,
    );
  }

  private change(findings: readonly Finding[]): { edits: Edit[]; notes: JavaScriptNote[] } {
    const conversions = findings
      .flatMap((finding) => this.conversions.get(finding) ?? [])
      .sort((a, b) => a.call.start! - b.call.start!);
    if (!conversions.length) return { edits: [], notes: [] };
    const { removable, unused } = this.freed(conversions);
    const assert = conversions.some((conversion) => conversion.assert.isNew)
      ? this.context.asserts.addition
      : undefined;
    const supplies = conversions.flatMap((conversion) => conversion.supplies);
    const rewrites = conversions.map(({ call, parts }) => ({
      start: call.start!,
      end: call.end!,
      parts,
    }));
    const edits = sortEdits([
      ...headerEdits({ assert, supplies, removable }, this.header),
      ...editsOfRewrites(this.file.text, rewrites),
    ]);
    const notes = unused.map(({ name, id }): JavaScriptNote => ({
      kind: 'unused-helper',
      name,
      line: id.loc!.start.line,
    }));
    // A definition that was understood as deep equality was Node's own.
    const calls = conversions.filter(
      ({ comparesDeeply, origin }) => comparesDeeply && origin.kind !== 'definition',
    ).length;
    if (calls) notes.push({ kind: 'deep-equality', calls });
    return {
      edits,
      notes: assert ? [...notes, ...this.notesOnImport(assert.module, findings)] : notes,
    };
  }

  private notesOnImport(module: string, findings: readonly Finding[]): JavaScriptNote[] {
    const { file } = this;
    if (file.isTypeScript) {
      const lacksTypes =
        /^(node:)?assert/.test(module) &&
        this.workspace.host.compilerSettings?.(file.path).lacksNodeTypes;
      return lacksTypes ? [{ kind: 'needs-node-types' }] : [];
    }
    const isForBrowser =
      findings.some((finding) => (finding as ConvertedFinding).origin?.kind === 'dialect') ||
      file.globalUses('document').length > 0;
    return file.isClassicScript && isForBrowser && !this.options.assertModule
      ? [{ kind: 'classic-script' }]
      : [];
  }

  private verify(path: string, code: string): void {
    let problem: string | undefined;
    try {
      if ((parseSource(path, code).comments?.length ?? 0) !== this.file.comments.length)
        problem = 'a comment would be lost';
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      problem = `the result ${error.problem}`;
    }
    if (problem)
      throw new SourceError(path, `left unchanged, because ${problem}; please report this`);
  }
}

/** Throws a SourceError for text that cannot be parsed, and a UsageError for wrong options. */
export function planFile(
  source: string,
  path: string,
  options: Options = {},
  host?: Host,
): Plan<JavaScriptNote> {
  const vocabulary = vocabularyOf(options);
  if (!vocabulary.mention.test(source)) return emptyPlan(source);
  const file = parseUnlessIgnored(path, source);
  if (!file) return emptyPlan(source);
  const workspace = workspaceOf(host);
  const helpers = new Helpers(workspace, file, options, vocabulary);
  const ignored = ignoredLines(file);
  const mentions = findMentions(file, helpers.namesToFind(), helpers).filter(
    ({ call, node }) => !ignored.has((call ?? node).loc!.start.line),
  );
  return mentions.length
    ? new FilePlan(file, options, workspace, helpers, mentions)
    : emptyPlan(source);
}
