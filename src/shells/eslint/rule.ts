import { resolve } from 'node:path';
import type { Rule, SourceCode } from 'eslint';
import { javascript } from '../../languages/javascript/language';
import { SOURCE_EXTENSION } from '../../languages/javascript/syntax/parse';
import { SourceError, UsageError } from '../../model/errors';
import { describeFinding, type Finding } from '../../model/findings';
import type { Settings } from '../../model/options';
import { checkSettings } from '../../run/config-schema';
import { liveProjectFor } from '../../run/live';
import { relativePath } from '../../system/disk';
import { fixesFor } from './fixes';

interface Directive {
  type: 'disable' | 'enable' | 'disable-line' | 'disable-next-line';
  value: string;
  node: { range: [number, number]; loc: { start: { line: number }; end: { line: number } } };
}

/** A fix that finishes the file must pass over the calls that ESLint comments switch off. */
function isSwitchedOff(sourceCode: SourceCode, ruleId: string): (finding: Finding) => boolean {
  const all =
    (
      sourceCode as { getDisableDirectives?(): { directives: Directive[] } }
    ).getDisableDirectives?.().directives ?? [];
  const directives = all.filter(
    ({ value }) =>
      !value.trim() || value.split(',').some((rule) => rule.trim().replace(/['"]/g, '') === ruleId),
  );
  const lines = new Set(
    directives.map(({ type, node }) =>
      type === 'disable-line'
        ? node.loc.start.line
        : type === 'disable-next-line'
          ? node.loc.end.line + 1
          : 0,
    ),
  );
  const switches = directives.filter(({ type }) => type === 'disable' || type === 'enable');
  return ({ line, start }) =>
    lines.has(line) || switches.findLast(({ node }) => node.range[0] < start)?.type === 'disable';
}

function reportCalls(context: Rule.RuleContext): void {
  const { sourceCode, filename, cwd } = context;
  const { config, ...flags } = (context.options[0] ?? {}) as Settings & { config?: string };
  const project = liveProjectFor({
    flags: checkSettings(flags),
    configPath: config && resolve(cwd, config),
  });
  const plan = project.plan(
    sourceCode.text,
    resolve(cwd, filename.startsWith('<') ? 'input.js' : filename),
  );
  const isOff = isSwitchedOff(sourceCode, context.id);
  const calls = plan.findings.filter(
    (finding) => finding.status === 'converted' && !isOff(finding),
  );
  plan.convert(calls);
  const fixes = fixesFor(sourceCode.text, plan, calls);
  for (const finding of plan.findings) {
    const edit = fixes.get(finding);
    context.report({
      loc: {
        start: sourceCode.getLocFromIndex(finding.start),
        end: sourceCode.getLocFromIndex(finding.end),
      },
      messageId: finding.status === 'converted' ? 'convertible' : 'left',
      data: { text: describeFinding(finding, (file) => relativePath(cwd, file)) },
      fix: edit && ((fixer) => fixer.replaceTextRange([edit.start, edit.end], edit.text)),
    });
  }
}

export const noLegacyAssert: Rule.RuleModule = {
  meta: {
    type: 'suggestion',
    docs: { description: 'Turn nose-style assertion calls into raw asserts', recommended: true },
    fixable: 'code',
    messages: { convertible: '{{text}}', left: '{{text}}', trouble: '{{text}}' },
    schema: [
      {
        type: 'object',
        // Values are checked as in a config, which words its complaints better.
        properties: {
          config: { type: 'string' },
          ...Object.fromEntries(Object.keys(javascript.options).map((key) => [key, {}])),
        },
        additionalProperties: false,
      },
    ],
  },
  create: (context) => ({
    Program(): void {
      if (!SOURCE_EXTENSION.test(context.filename) && !context.filename.startsWith('<')) return;
      try {
        reportCalls(context);
      } catch (error) {
        if (!(error instanceof SourceError || error instanceof UsageError)) throw error;
        const { line, column } = (error as SourceError).position ?? { line: 1, column: 1 };
        context.report({
          loc: { line, column: column - 1 },
          messageId: 'trouble',
          data: { text: (error as SourceError).problem ?? error.message },
        });
      }
    },
  }),
};
