// A formatter's settings, told from a file that it has formatted. A rule with no evidence is left out.
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import { forEachChild } from '../syntax/children';
import { isFunction } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { commonest, indentStepIn } from '../syntax/style';
import { indentAt, skipTrivia } from '../syntax/text';
import { indentUnit, indentWidth, validRules, type Formatter, type Rules } from './settings';

const USUAL_WIDTHS = [80, 100, 120];

type Question = keyof Rules | 'indent' | 'commaInCall' | 'commaInList';

function itemsOf(node: t.Node): readonly (t.Node | null)[] {
  if (node.type === 'CallExpression' || node.type === 'NewExpression') return node.arguments;
  if (node.type === 'ArrayExpression') return node.elements;
  if (node.type === 'ImportDeclaration')
    return node.specifiers.filter(({ type }) => type === 'ImportSpecifier');
  return node.type === 'ObjectExpression' ? node.properties : [];
}

const firstLine = (node: t.Node): number => node.loc!.start.line;
const lastLine = (node: t.Node): number => node.loc!.end.line;

class Evidence {
  private readonly votes = new Map<Question, unknown[]>();
  /** The width is at least that of a list that was left on one line. */
  private atLeast = 0;
  /** It is less than what a broken call would have taken on one line. */
  private below = Infinity;

  constructor(
    private readonly file: SourceFile,
    private readonly expected: Rules,
    private readonly formatter: Formatter,
  ) {
    forEachChild(file.program, this.visit);
  }

  get rules(): Partial<Rules> {
    const indent = this.answer('indent') as string | undefined;
    const [inCall, inList] = [this.answer('commaInCall'), this.answer('commaInList')];
    const { trailingComma, printWidth } = this.expected;
    const commas = [trailingComma, 'all', 'es5', 'none'].find(
      (choice) => inCall !== (choice !== 'all') && inList !== (choice === 'none'),
    );
    const { atLeast, below } = this;
    const widths = [printWidth, ...USUAL_WIDTHS, Math.ceil(atLeast / 10) * 10, atLeast];
    return validRules({
      printWidth:
        widths.find((width) => width >= atLeast && width < below) ??
        widths.find((width) => width >= atLeast),
      useTabs: indent && indent === '\t',
      tabWidth: indent?.startsWith(' ') && indent.length,
      trailingComma: commas,
      singleQuote: this.answer('singleQuote'),
      semi: this.answer('semi'),
      bracketSpacing: this.answer('bracketSpacing'),
      arrowParens: this.answer('arrowParens'),
      quoteProps: this.answer('quoteProps'),
    });
  }

  private answer(question: Question): unknown {
    return commonest(this.votes.get(question) ?? []);
  }

  private vote(question: Question, answer: unknown): void {
    cached(this.votes, question, (): unknown[] => []).push(answer);
  }

  private readonly visit = (node: t.Node): void => {
    const { text } = this.file;
    // Nothing in a template is broken to fit, and JSX has its own quotes.
    if (node.type === 'TemplateLiteral' || node.type === 'JSXAttribute') return;
    if (node.type === 'StringLiteral' && !/['"]/.test(node.value))
      this.vote('singleQuote', text[node.start!] === "'");
    if (node.type === 'ExpressionStatement' || node.type === 'ImportDeclaration')
      this.vote('semi', text[node.end! - 1] === ';' && !/\s/.test(text[node.end! - 2]!));
    if (node.type === 'ArrowFunctionExpression') this.readArrow(node);
    if (node.type === 'ObjectExpression') this.readKeys(node);
    const step = indentStepIn(node, text);
    if (step) this.vote('indent', step);
    this.readList(node);
    forEachChild(node, this.visit);
  };

  private readArrow({ params, returnType, typeParameters }: t.ArrowFunctionExpression): void {
    const [only] = params;
    if (params.length !== 1 || only?.type !== 'Identifier' || returnType || typeParameters) return;
    if (only.typeAnnotation || only.optional) return;
    const { text } = this.file;
    this.vote('arrowParens', text[skipTrivia(text, only.end!)] === '=' ? 'avoid' : 'always');
  }

  private readKeys({ properties }: t.ObjectExpression): void {
    const keys = properties.flatMap((item) =>
      item.type === 'ObjectProperty' && !item.computed ? item.key : [],
    );
    const quoted = keys.flatMap((key) => (key.type === 'StringLiteral' ? key.value : []));
    if (quoted.length && quoted.every((key) => /^[a-z_$][\w$]*$/i.test(key)))
      this.vote('quoteProps', 'preserve');
  }

  private readList(node: t.Node): void {
    const items = itemsOf(node);
    const [first, last] = [items[0], items.at(-1)];
    if (!first || !last) return;
    const { text } = this.file;
    const isCall = 'callee' in node;
    if (firstLine(node) === lastLine(node)) {
      if (node.type === 'ObjectExpression' || node.type === 'ImportDeclaration')
        this.vote('bracketSpacing', text[first.start! - 1] === ' ');
      // A test's title and callback, or one name from a module, stay on their line at any length.
      if (items.length > 1 && !isFunction(last))
        this.atLeast = Math.max(this.atLeast, this.widthTo(node.end!, node.loc!.end.column));
    } else if (lastLine(last) < lastLine(node) && firstLine(first) > firstLine(node)) {
      this.vote(isCall ? 'commaInCall' : 'commaInList', text[skipTrivia(text, last.end!)] === ',');
    }
    // `deno fmt` leaves a call broken however short it is.
    if (node.type === 'CallExpression' && this.formatter !== 'deno') this.readBrokenCall(node);
  }

  private readBrokenCall(call: t.CallExpression): void {
    const { file } = this;
    const items = call.arguments;
    if (firstLine(items[0]!) !== firstLine(call) + 1 || lastLine(call.callee) !== firstLine(call))
      return;
    const texts = items.map((item) => file.slice(item));
    if (texts.some((text) => /=>|\n|\bfunction\b/.test(text))) return;
    const tail = /^[;,]?(?=\r?\n)/.exec(file.text.slice(call.end!, call.end! + 3))?.[0];
    if (tail === undefined || file.commentsIn(call.start!, call.end!).length) return;
    if (/\n\s*\n/.test(file.slice(call))) return;
    const head = this.widthTo(call.callee.end!, call.callee.loc!.end.column);
    this.below = Math.min(this.below, head + `(${texts.join(', ')})${tail}`.length);
  }

  private widthTo(offset: number, column: number): number {
    // A minified line is not worth measuring to its start.
    if (column > 4 * USUAL_WIDTHS.at(-1)!) return column;
    const indent = indentAt(this.file.text, offset);
    return column - indent.length + indentWidth(indent, this.expected);
  }
}

/** Where several answers fit, `expected` decides. */
export const inferRules = (
  file: SourceFile,
  expected: Rules,
  formatter: Formatter,
): Partial<Rules> => new Evidence(file, expected, formatter).rules;

const FIRST_INDENT = /^[\w$].*\{\r?\n([ \t]+)\S/m;

/** A glance at the first import and the first block, which costs no walk of the file. */
export function contradicts({ program, text }: SourceFile, rules: Rules): boolean {
  const load = program.body.find((node) => node.type === 'ImportDeclaration');
  if (load && (text[load.source.start!] === "'") !== rules.singleQuote) return true;
  if (load && (text[load.end! - 1] === ';') !== rules.semi) return true;
  const indent = FIRST_INDENT.exec(text)?.[1];
  return indent !== undefined && indent !== indentUnit(rules);
}
