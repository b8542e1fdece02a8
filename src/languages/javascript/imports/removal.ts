// Edits that take names out of imports and declarations, and keep every comment.
import type * as t from '@babel/types';
import { groupBy } from '../../../model/collections';
import type { Edit } from '../../../model/edits';
import type { Range } from '../../../model/places';
import type { Binding } from '../syntax/bindings';
import { parentOf, rangeOf } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Style } from '../syntax/style';
import { indentAt, lineEnd, lineStart, nextLineStart, skipTrivia } from '../syntax/text';
import { CONTINUES_LINE, moduleBehind, moduleOfDeclaration, statementEnd } from './placement';

export const statementOf = ({ declaration }: Binding): t.Node =>
  declaration.type === 'TSImportEqualsDeclaration' ? declaration : parentOf(declaration)!;

export class Removal {
  readonly edits: Edit[] = [];
  /** Statements that go altogether. */
  readonly removed = new Set<t.Node>();
  private readonly ids: Set<t.Node>;
  private readonly text: string;

  constructor(
    private readonly file: SourceFile,
    bindings: ReadonlySet<Binding>,
    private readonly style: Style,
    private readonly hasEffects: (module: string) => boolean,
  ) {
    this.text = file.text;
    this.ids = new Set([...bindings].map(({ id }) => id));
    for (const statement of groupBy(bindings, statementOf).keys()) {
      if (statement.type === 'ImportDeclaration') this.fromImport(statement);
      else if (statement.type === 'VariableDeclaration') this.fromDeclaration(statement);
      else
        this.dropLoad(
          statement,
          (statement as t.TSImportEqualsDeclaration).moduleReference,
          'import',
        );
    }
  }

  /** Call after all additions are known: `followed` are the statements that get new lines after them. */
  finish(followed: t.Node | undefined): Edit[] {
    for (const statement of this.removed) this.dropStatement(statement, followed);
    return this.edits;
  }

  /** Puts other statements in the place of one that goes. */
  replaceStatement(statement: t.Node, statements: string[]): void {
    const { newline, semicolon } = this.style;
    this.removed.delete(statement);
    this.replace(rangeOf(statement), `${statements.join(semicolon + newline)};`);
  }

  private commentsBefore(range: Range): string {
    const indent = indentAt(this.text, range.start);
    return this.file
      .commentsIn(range.start, range.end)
      .map((comment) => this.file.slice(comment) + this.style.newline + indent)
      .join('');
  }

  private replace(range: Range, text: string): void {
    this.edits.push({ ...range, text: this.commentsBefore(range) + text });
  }

  private fromImport(statement: t.ImportDeclaration): void {
    const { specifiers } = statement;
    const isGone = ({ local }: t.ImportDeclaration['specifiers'][number]): boolean =>
      this.ids.has(local);
    if (specifiers.every(isGone)) {
      if (!this.hasEffects(statement.source.value)) this.removed.add(statement);
      else this.replace({ start: statement.start!, end: statement.source.start! }, 'import ');
      return;
    }
    const [first, second] = specifiers;
    const named = specifiers.filter(({ type }) => type === 'ImportSpecifier');
    const hasDefault = first!.type === 'ImportDefaultSpecifier';
    if (hasDefault && specifiers.slice(1).every(isGone)) {
      const last = specifiers.at(-1)!;
      const afterLast = skipTrivia(this.text, last.end!);
      const brace = this.text[afterLast] === ',' ? skipTrivia(this.text, afterLast + 1) : afterLast;
      const range = { start: first!.end!, end: named.length ? brace + 1 : last.end! };
      const space = this.text.startsWith('from', range.end) ? ' ' : '';
      this.edits.push({
        ...range,
        text: this.commentsBefore(range).replace(/^(?=.)/, ' ') || space,
      });
      return;
    }
    if (hasDefault && isGone(first!) && second) {
      this.replace(
        {
          start: first!.start!,
          end: skipTrivia(this.text, skipTrivia(this.text, first!.end!) + 1),
        },
        '',
      );
    }
    this.fromList(named, (specifier) => isGone(specifier as t.ImportSpecifier));
  }

  private isEmptied(pattern: t.Node): boolean {
    if (pattern.type === 'ObjectProperty') return this.isEmptied(pattern.value);
    if (pattern.type !== 'ObjectPattern') return this.ids.has(pattern);
    return (
      pattern.properties.length > 0 &&
      pattern.properties.every((property) => this.isEmptied(property))
    );
  }

  private fromPattern(pattern: t.Node): void {
    if (pattern.type !== 'ObjectPattern' || this.isEmptied(pattern)) return;
    this.fromList(pattern.properties, (property) => this.isEmptied(property));
    for (const property of pattern.properties)
      if (property.type === 'ObjectProperty') this.fromPattern(property.value);
  }

  private fromDeclaration(statement: t.VariableDeclaration): void {
    const { declarations } = statement;
    const isGone = (declarator: t.Node): boolean => {
      const { id, init } = declarator as t.VariableDeclarator;
      const module = moduleBehind(init);
      return this.isEmptied(id) && (module === undefined || !this.hasEffects(module));
    };
    const [only] = declarations;
    if (declarations.length === 1 && this.isEmptied(only!.id))
      return this.dropLoad(statement, only!, 'keep');
    if (declarations.every(isGone)) return void this.removed.add(statement);
    // One declarator of several cannot become a bare load, so it stays.
    this.fromList(declarations, isGone);
    for (const { id } of declarations) this.fromPattern(id);
  }

  private dropLoad(statement: t.Node, source: t.Node, bare: 'import' | 'keep'): void {
    const module = moduleOfDeclaration(bare === 'import' ? statement : source);
    if (module === undefined || !this.hasEffects(module)) return void this.removed.add(statement);
    const range = { start: statement.start!, end: source.end! };
    if (source.type === 'TSExternalModuleReference')
      return this.replace(range, `import ${this.file.slice(source.expression)}`);
    let load = (source as t.VariableDeclarator).init as t.Node;
    while ('object' in load || 'expression' in load)
      load = ('object' in load ? load.object : load.expression) as t.Node;
    this.replace({ start: range.start, end: load.start! }, '');
    const tail = { start: load.end!, end: range.end };
    if (tail.start < tail.end)
      this.edits.push({ ...tail, text: this.commentsBefore(tail).replace(/^(?=.)/, ' ') });
  }

  /** Removes some items, not all, of a comma-separated list. */
  private fromList(items: t.Node[], isGone: (item: t.Node) => boolean): void {
    const { text } = this;
    const lastKept = items.findLastIndex((item) => !isGone(item));
    const commaAfter = (item: t.Node): number | undefined =>
      [skipTrivia(text, item.end!)].find((at) => text[at] === ',');
    const hasTrailingComma = items.length > 0 && commaAfter(items.at(-1)!) !== undefined;
    const tail = { start: items[lastKept]?.end ?? 0, end: items.at(-1)?.end ?? 0 };
    const cutsTail =
      tail.start < tail.end && !this.file.commentsIn(tail.start, lineEnd(text, tail.end)).length;
    if (cutsTail) this.edits.push({ ...tail, text: '' });
    items.forEach((item, index) => {
      if (index === lastKept && !cutsTail && tail.start < tail.end && !hasTrailingComma) {
        const comma = commaAfter(item)!;
        this.edits.push({ start: comma, end: comma + 1, text: '' });
      }
      if (!isGone(item) || (cutsTail && index > lastKept)) return;
      const comma = commaAfter(item);
      const range = { start: item.start!, end: comma === undefined ? item.end! : comma + 1 };
      const kept = this.commentsBefore(range);
      const next = items[index + 1];
      const runsToNext = !kept && next !== undefined && !text.slice(range.end, next.start!).trim();
      this.edits.push({
        ...(runsToNext
          ? { start: range.start, end: next.start! }
          : kept
            ? range
            : this.withSpace(range, false)),
        text: kept,
      });
    });
  }

  /** The range with its whole line when it is alone there, or else with the spaces after it. */
  private withSpace(range: Range, takesLine = true): Range {
    const { text } = this;
    const start = lineStart(text, range.start);
    const rest = text.slice(range.end, lineEnd(text, range.end));
    if (takesLine && !text.slice(start, range.start).trim() && !rest.trim())
      return { start, end: nextLineStart(text, range.end) };
    return { start: range.start, end: range.end + /^[ \t]*/.exec(rest)![0].length };
  }

  private dropStatement(statement: t.Node, followed: t.Node | undefined): void {
    const { text } = this;
    const range = { ...rangeOf(statement), end: statementEnd(this.file, statement) };
    const siblings = (parentOf(statement) as t.BlockStatement).body as t.Node[];
    const index = siblings.indexOf(statement);
    const previous =
      siblings.slice(0, index).findLast((sibling) => !this.removed.has(sibling)) ??
      (parentOf(statement) as t.BlockStatement).directives?.at(-1);
    const next = siblings[index + 1];
    // Without its semicolon, the statement before would run on into the one after.
    const joins =
      statement !== followed &&
      range.end === statement.end &&
      previous &&
      next &&
      !this.removed.has(next) &&
      text[previous.end! - 1] !== ';' &&
      !/^(Function|Class)Declaration$/.test(previous.type) &&
      (CONTINUES_LINE.test(text[next.start!]!) || previous.loc!.end.line === next.loc!.start.line);
    if (joins) this.edits.push({ start: next.start!, end: next.start!, text: ';' });
    const kept = this.commentsBefore(range);
    if (kept)
      return void this.edits.push({
        ...range,
        text:
          kept.trimEnd() +
          (text.slice(range.end, lineEnd(text, range.end)).trim() ? this.style.newline : ''),
      });
    const cut = this.withSpace(range);
    const isBlank = (offset: number): boolean =>
      !text.slice(lineStart(text, offset), lineEnd(text, offset)).trim();
    const tookLine = cut.end > lineEnd(text, range.end);
    // What will be above is what stands above the first of the statements that go together.
    let top = index;
    while (
      top > 0 &&
      siblings[top - 1] !== followed &&
      this.removed.has(siblings[top - 1]!) &&
      siblings[top - 1]!.loc!.end.line + 1 === siblings[top]!.loc!.start.line
    )
      top--;
    const runStart = lineStart(text, siblings[top]!.start!);
    const above = text.slice(Math.max(0, runStart - 200), runStart);
    const doublesBlank =
      tookLine &&
      statement !== followed &&
      isBlank(cut.end) &&
      /^\ufeff?$|(\n[ \t]*|\{)\r?\n$/.test(above);
    this.edits.push({
      start: cut.start,
      end: doublesBlank ? nextLineStart(text, cut.end) : cut.end,
      text: '',
    });
  }
}
