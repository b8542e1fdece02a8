// Writes calls of a runner's functions around the user's own text.
import type * as t from '@babel/types';
import { applyEdits, sortEdits, type Edit } from '../../../model/edits';
import type { Runner } from '../../../model/options';
import type { Range } from '../../../model/places';
import { lookup } from '../syntax/bindings';
import { contains, parentOf, rangeOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import { quoted, styleOf, type Style } from '../syntax/style';
import { indentAt } from '../syntax/text';
import { commentsAbove, commentsAfter, commentsLeadingTo } from './comments';
import { asAssignments, declaredIn } from './hoisting';
import { docTitleOf, type HookName } from './names';
import {
  isGate,
  waits,
  hasCommentsAround,
  needsOwnFunction,
  nodesWithThisOf,
  ownNodes,
} from './statements';

import { nodesOf } from './steps';
import type { Suite } from './suite';

export type ApiName = 'describe' | 'it' | HookName;

/** Code that starts at the cursor, with its later lines at this indentation. */
export type Code = (indent: string) => string;

export interface Titled {
  code: Code;
  /** A hook has none. */
  title?: string;
  isBlock?: boolean;
}

const IN_VITEST: Partial<Record<ApiName, string>> = { before: 'beforeAll', after: 'afterAll' };
/** "Run the tests", or a call that is commented out. */
const ABOUT_CALLS =
  /\b(?:run(?:ning)?|call|execute)\b.*\btests?\b|^\s*(?:await )?[\w$.]+\(.*\);?\s*$/i;
const HOLDS_TEXT = new Set(['TemplateElement', 'StringLiteral', 'DirectiveLiteral', 'JSXText']);

export class Writer {
  readonly style: Style;
  /** The runner's names that were written. */
  readonly used = new Set<string>();
  /** Comments that were carried along, so that no removal keeps them a second time. */
  readonly carried = new Set<t.Comment>();
  /** The whole file has hooks that run for each test. */
  hasHooksForEach = false;
  private readonly variables = new Set<string>();

  constructor(
    readonly file: SourceFile,
    readonly runner: Runner,
    readonly suite: Suite,
  ) {
    this.style = styleOf(file);
  }

  /** For trying a form out, without a trace in this writer. */
  scratch(): Writer {
    return new Writer(this.file, this.runner, this.suite);
  }

  isTaken(name: string): boolean {
    const { home, run } = this.suite;
    const binding = lookup(name, home.node);
    if ([...run.hoisted, ...run.lifted.flatMap(declaredIn)].some((one) => one.name === name))
      return true;
    return binding ? !this.isSpent(binding.id) : this.file.globalUses(name).length > 0;
  }

  isSpent(node: t.Node): boolean {
    const { spent, calls, after, lifted } = this.suite.run;
    const holds = (one: t.Node): boolean => contains(one, node);
    const called = this.suite.entries.flatMap(({ handCall }) =>
      handCall ? nodesOf(handCall) : [],
    );
    return (
      spent.some(holds) &&
      ![...called, ...after, ...lifted, ...calls.flatMap(({ before }) => before)].some(holds)
    );
  }

  api(name: ApiName): string {
    const usual = (this.runner === 'vitest' && IN_VITEST[name]) || name;
    // Calls of the file's own `test(title, run)` keep their name.
    const own = lookup('test', this.suite.home.node);
    const takesTests = own?.references.some(
      (use) => (parentOf(use) as t.CallExpression).arguments?.length,
    );
    const wasTest = takesTests && !this.isTaken('test');
    const isTest = name === 'it' && this.runner !== 'mocha' && (wasTest || this.isTaken('it'));
    const chosen = isTest ? 'test' : usual;
    this.used.add(chosen);
    return chosen;
  }

  /** A name that the file does not use. With `isNested`, not one that was handed out before either. */
  variable(wanted: string, isNested = false): string {
    let name = wanted;
    for (
      let count = 2;
      this.file.names.has(name) || (isNested && this.variables.has(name));
      count++
    )
      name = `${wanted}${count}`;
    this.variables.add(name);
    return name;
  }

  text(value: string): string {
    const { quote } = this.style;
    const other = quote === '"' ? "'" : '"';
    const needsEscapes = value.includes(quote) && !value.includes(other);
    return quoted(value, needsEscapes ? { ...this.style, quote: other } : this.style);
  }

  line(code: string): Code {
    return () => code + this.style.semicolon;
  }

  /** The user's text at a new indentation. Lines inside a literal are part of its value, and stay. */
  copy(node: t.Node, range: Range = rangeOf(node), changes: Edit[] = [], home = range.start): Code {
    const { text } = this.file;
    for (const comment of this.file.commentsIn(range.start, range.end)) this.carried.add(comment);
    const literals: Range[] = [];
    for (const inner of ownNodes(node, () => true))
      if (HOLDS_TEXT.has(inner.type) && inner.loc!.start.line < inner.loc!.end.line)
        literals.push(rangeOf(inner));
    const old = indentAt(text, home);
    return (indent) => {
      const starts = [...text.slice(range.start, range.end).matchAll(/(?:\r\n?|\n)(?![\r\n])/g)];
      const shifts = starts
        .map((match) => range.start + match.index + match[0].length)
        .filter((start) => text.startsWith(old, start))
        .filter(
          (start) => !literals.some((literal) => literal.start < start && start <= literal.end),
        )
        .filter((start) => !changes.some((change) => change.start < start && start < change.end))
        .map((start) => ({ start, end: start + old.length, text: indent }));
      return applyEdits(text, sortEdits([...shifts, ...changes]), range);
    };
  }

  /** A statement of the user's that gets new neighbours. */
  statement(node: t.Statement, changes: Edit[] = []): Code {
    const code = this.copy(node, rangeOf(node), changes);
    if (isGate(node)) return (indent) => `await ${code(indent)}${this.style.semicolon}`;
    return (indent) => this.guarded(code(indent).replace(/\s*\n\s*;$/, ''));
  }

  /** The same, with its comments. */
  lifted(node: t.Statement, changes: Edit[] = []): Code {
    return this.withComments(node, this.statement(node, changes));
  }

  /** Without semicolons, a line that opens with a bracket would continue the one above. */
  guarded(code: string): string {
    return code.replace(/^(?=[([`+\-/])/, this.style.semicolon ? '' : ';');
  }

  titleFor(node: t.Node, fallback: string): string {
    const doc = commentsAbove(node, this.file).findLast(({ type }) => type === 'CommentBlock');
    return this.text((doc && docTitleOf(doc.value)) ?? fallback);
  }

  /** The code with the comments above and after the node that it stands for. */
  withComments(node: t.Node, code: Code): Code {
    const whole = this.lines([...this.carry(node, this.leading(node)), code]);
    const [after] = this.carry(node, commentsAfter(node, this.file));
    return (indent) => whole(indent) + (after ? ` ${after(indent)}` : '');
  }

  /** The code below the comments of the call that ran it, except those about the calls themselves. */
  withCommentsOfCall(site: t.Statement, code: Code): Code {
    const comments = [...this.leading(site), ...commentsAfter(site, this.file)];
    return this.lines([
      ...this.carry(
        site,
        comments.filter(({ value }) => !ABOUT_CALLS.test(value)),
      ),
      code,
    ]);
  }

  private leading(node: t.Node): t.Comment[] {
    const parent = parentOf(node);
    return parent?.type === 'BlockStatement' && parent !== this.suite.home.node
      ? commentsLeadingTo(node as t.Statement, parent, this.file)
      : commentsAbove(node, this.file);
  }

  private carry(node: t.Node, comments: t.Comment[]): Code[] {
    return comments
      .filter((one) => !this.carried.has(one))
      .map((one) => this.copy(node, rangeOf(one)));
  }

  lines(codes: Code[], isSpaced = false): Code {
    const gap = this.style.newline.repeat(isSpaced ? 2 : 1);
    return (indent) => codes.map((code) => code(indent)).join(gap + indent);
  }

  block(codes: Code[], isSpaced = false): Code {
    const { newline, indent: unit } = this.style;
    const body = this.lines(codes, isSpaced);
    return (indent) => `{${newline}${indent}${unit}${body(indent + unit)}${newline}${indent}}`;
  }

  arrow(body: Code, isAsync = false, parameter = ''): Code {
    return (indent) => `${isAsync ? 'async ' : ''}(${parameter}) => ${body(indent)}`;
  }

  /** A function that runs these statements, and then `last`. */
  callback(statements: t.Statement[], last: Code[] = [], isAsync = false, parameter = ''): Code {
    const lines = statements.map((one) =>
      this.lifted(one, one.type === 'VariableDeclaration' ? asAssignments(one) : []),
    );
    const body = this.block([...lines, ...last]);
    return this.arrow(body, isAsync || statements.some(waits), parameter);
  }

  call(callee: string, title: string | undefined, callback: Code): Code {
    const start = `${callee}(${title === undefined ? '' : `${title}, `}`;
    return (indent) => `${start}${callback(indent)})${this.style.semicolon}`;
  }

  describe(title: string, parts: Code[]): Code {
    return this.call(this.api('describe'), title, this.arrow(this.block(parts, true)));
  }

  /** Mocha runs a block's tests before its inner blocks, so a test that follows one needs a block too. */
  keepingOrder<Part extends Titled>(parts: Part[]): Part[] {
    const first = this.runner === 'mocha' ? parts.findIndex(({ isBlock }) => isBlock) : -1;
    return parts.map((part, index) =>
      first >= 0 && index > first && !part.isBlock && part.title
        ? { ...part, code: this.describe(part.title, [part.code]) }
        : part,
    );
  }

  /** Whether a function's body is all there is to it, so that it can become an arrow. */
  isPlain(node: t.Function, holder: t.Node = node): boolean {
    const { body, params, typeParameters } = node;
    if (params.length || typeParameters || (node as t.ClassMethod).decorators?.length) return false;
    if (hasCommentsAround(this.file, holder, body)) return false;
    if (
      node.type === 'FunctionExpression' &&
      node.id &&
      lookup(node.id.name, node)!.references.length
    )
      return false;
    return body.type === 'BlockStatement'
      ? !nodesWithThisOf(body).some(needsOwnFunction)
      : !body.extra?.parenthesized;
  }

  /** The body of a plain function as an arrow. `self` takes the place of `this`. */
  bodyOf(node: t.Function, holder: t.Node = node, self?: string): Code {
    const changes = self ? thisEdits(node.body, self) : [];
    return this.arrow(this.copy(node.body, rangeOf(node.body), changes, holder.start!), node.async);
  }
}

const thisEdits = (body: t.Node, self: string): Edit[] =>
  nodesWithThisOf(body)
    .filter(({ type }) => type === 'ThisExpression')
    .map((node) => ({ ...rangeOf(node), text: self }));
