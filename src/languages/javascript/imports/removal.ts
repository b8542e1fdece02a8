// Edits that take names out of imports and declarations, and put new names into their lists.
import type * as t from '@babel/types';
import type { Edit } from '../../../model/edits';
import type { Range } from '../../../model/places';
import { bindingOf, type Binding } from '../syntax/bindings';
import { parentOf, rangeOf } from '../syntax/nodes';
import { indentAt, lineEnd, skipTrivia } from '../syntax/text';
import type { Cuts } from './cuts';
import { directivesOf, expectsAnError } from './directives';
import { isTypeOnly, isUsedAsValue, moduleBehind, moduleOfDeclaration, statementOf } from './loads';
import type { NamedImport } from './module-style';
import { listEdits } from './name-list';
import { CONTINUES_LINE, statementEnd } from './placement';

/** New names for an import declaration, or for the pattern that takes a `require` apart. */
export type Merges = ReadonlyMap<t.Node, NamedImport[]>;

export class Removal {
  /** Statements that go altogether. */
  readonly removed = new Set<t.Node>();
  private readonly ids: Set<t.Node>;
  private readonly text: string;
  private readonly edits: Edit[];

  constructor(
    private readonly cuts: Cuts,
    bindings: ReadonlySet<Binding>,
    private readonly merges: Merges,
    /** Whether a statement must stay to load its module. */
    private readonly mustLoad: (module: string) => boolean,
  ) {
    this.text = cuts.file.text;
    this.edits = cuts.edits;
    this.ids = new Set([...bindings].map(({ id }) => id));
    const merged = [...merges.keys()].map((list) =>
      list.type === 'ObjectPattern' ? parentOf(parentOf(list)!)! : list,
    );
    for (const statement of new Set([...[...bindings].map(statementOf), ...merged])) {
      if (statement.type === 'ImportDeclaration') this.fromImport(statement);
      else if (statement.type === 'VariableDeclaration') this.fromDeclaration(statement);
      else this.dropLoad(statement, (statement as t.TSImportEqualsDeclaration).moduleReference);
    }
  }

  /** Call after all additions are known: `followed` are the statements that get new lines after them. */
  finish(followed: ReadonlySet<t.Node | undefined>): void {
    for (const statement of this.removed) this.dropStatement(statement, followed.has(statement));
  }

  /** Puts other statements in the place of one that goes. */
  replaceStatement(statement: t.Node, statements: string[]): void {
    const { newline, semicolon } = this.cuts.style;
    this.removed.delete(statement);
    const range = { start: statement.start!, end: statementEnd(this.cuts.file, statement) };
    const end = range.end < statement.end! ? '' : ';';
    this.cuts.replace(range, statements.join(semicolon + newline) + end);
  }

  /** A bare load has no error about types to expect. */
  private makeBare(statement: t.Node, range: Range, text: string): void {
    this.cuts.dropComments(directivesOf(this.cuts.file, rangeOf(statement)).filter(expectsAnError));
    this.cuts.replace(range, text);
  }

  private fromImport(statement: t.ImportDeclaration): void {
    const { specifiers } = statement;
    const isGone = ({ local }: t.ImportDeclaration['specifiers'][number]): boolean =>
      this.ids.has(local);
    const added = this.merges.get(statement) ?? [];
    const { file, style } = this.cuts;
    const loads = ({ local }: (typeof specifiers)[number]): boolean => {
      const binding = bindingOf(local)!;
      return file.isTypeScript ? isUsedAsValue(binding) : !isTypeOnly(binding);
    };
    const stopsLoading =
      !added.length && specifiers.some(loads) && specifiers.filter(loads).every(isGone);
    const needsBareLoad = stopsLoading && this.mustLoad(statement.source.value);
    if (specifiers.every(isGone) && !added.length) {
      if (!needsBareLoad) this.removed.add(statement);
      else
        this.makeBare(
          statement,
          { start: statement.start!, end: statement.source.start! },
          'import ',
        );
      return;
    }
    if (needsBareLoad) {
      const end = statementEnd(file, statement);
      const before = this.text[end - 1] === ';' ? '' : style.semicolon;
      const line = `${indentAt(this.text, statement.start!)}import ${file.slice(statement.source)}`;
      this.edits.push({ start: end, end, text: before + style.newline + line + style.semicolon });
    }
    const [first, second] = specifiers;
    const named = specifiers.filter(({ type }) => type === 'ImportSpecifier');
    const hasDefault = first!.type === 'ImportDefaultSpecifier';
    if (hasDefault && specifiers.slice(1).every(isGone) && !added.length) {
      const last = specifiers.at(-1)!;
      const afterLast = skipTrivia(this.text, last.end!);
      const brace = this.text[afterLast] === ',' ? skipTrivia(this.text, afterLast + 1) : afterLast;
      const range = { start: first!.end!, end: named.length ? brace + 1 : last.end! };
      const space = this.text.startsWith('from', range.end) ? ' ' : '';
      this.edits.push({
        ...range,
        text: this.cuts.commentsBefore(range).replace(/^(?=.)/, ' ') || space,
      });
      return;
    }
    if (hasDefault && isGone(first!) && second) {
      this.cuts.replace(
        {
          start: first!.start!,
          end: skipTrivia(this.text, skipTrivia(this.text, first!.end!) + 1),
        },
        '',
      );
    }
    listEdits(this.cuts, named, (specifier) => isGone(specifier as t.ImportSpecifier), added);
  }

  private isEmptied(pattern: t.Node): boolean {
    if (pattern.type === 'ObjectProperty') return this.isEmptied(pattern.value);
    if (pattern.type !== 'ObjectPattern') return this.ids.has(pattern);
    return (
      pattern.properties.length > 0 &&
      !this.merges.has(pattern) &&
      pattern.properties.every((property) => this.isEmptied(property))
    );
  }

  private fromPattern(pattern: t.Node): void {
    if (pattern.type !== 'ObjectPattern' || this.isEmptied(pattern)) return;
    const isGone = (property: t.Node): boolean => this.isEmptied(property);
    listEdits(this.cuts, pattern.properties, isGone, this.merges.get(pattern));
    for (const property of pattern.properties)
      if (property.type === 'ObjectProperty') this.fromPattern(property.value);
  }

  private fromDeclaration(statement: t.VariableDeclaration): void {
    const { declarations } = statement;
    const isGone = (declarator: t.Node): boolean => {
      const { id, init } = declarator as t.VariableDeclarator;
      const module = moduleBehind(init);
      return this.isEmptied(id) && (module === undefined || !this.mustLoad(module));
    };
    const [only] = declarations;
    if (declarations.length === 1 && this.isEmptied(only!.id))
      return this.dropLoad(statement, only!);
    if (declarations.every(isGone)) return void this.removed.add(statement);
    // One declarator of several cannot become a bare load, so it stays.
    listEdits(this.cuts, declarations, isGone);
    for (const { id } of declarations) this.fromPattern(id);
  }

  private dropLoad(statement: t.Node, source: t.Node): void {
    const module = moduleOfDeclaration(source.type === 'VariableDeclarator' ? source : statement);
    if (module === undefined || !this.mustLoad(module)) return void this.removed.add(statement);
    const range = { start: statement.start!, end: source.end! };
    if (source.type === 'TSExternalModuleReference')
      return this.makeBare(statement, range, `import ${this.cuts.file.slice(source.expression)}`);
    let load = (source as t.VariableDeclarator).init as t.Node;
    while ('object' in load || 'expression' in load)
      load = ('object' in load ? load.object : load.expression) as t.Node;
    this.makeBare(statement, { start: range.start, end: load.start! }, '');
    const tail = { start: load.end!, end: range.end };
    if (tail.start < tail.end)
      this.edits.push({ ...tail, text: this.cuts.commentsBefore(tail).replace(/^(?=.)/, ' ') });
  }

  private dropStatement(statement: t.Node, isFollowed: boolean): void {
    const { text, cuts } = this;
    const range = { ...rangeOf(statement), end: statementEnd(cuts.file, statement) };
    const siblings = (parentOf(statement) as t.BlockStatement).body as t.Node[];
    const index = siblings.indexOf(statement);
    const previous =
      siblings.slice(0, index).findLast((sibling) => !this.removed.has(sibling)) ??
      (parentOf(statement) as t.BlockStatement).directives?.at(-1);
    const next = siblings[index + 1];
    // Without its semicolon, the statement before would run on into the one after.
    const joins =
      !isFollowed &&
      range.end === statement.end &&
      previous &&
      next &&
      !this.removed.has(next) &&
      !/<\/script/i.test(text.slice(previous.end!, next.start!)) &&
      text[previous.end! - 1] !== ';' &&
      !/^(Function|Class)Declaration$/.test(previous.type) &&
      (CONTINUES_LINE.test(text[next.start!]!) || previous.loc!.end.line === next.loc!.start.line);
    if (joins) this.edits.push({ start: next.start!, end: next.start!, text: ';' });
    cuts.dropComments(directivesOf(cuts.file, range));
    const kept = cuts.commentsBefore(range);
    if (!kept) return cuts.cut(range);
    const isLast = !text.slice(range.end, lineEnd(text, range.end)).trim();
    this.edits.push({ ...range, text: kept.trimEnd() + (isLast ? '' : cuts.style.newline) });
  }
}
