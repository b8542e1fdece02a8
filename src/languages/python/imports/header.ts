// The top of a file: imports and functions that new code needs, and imports that it frees.
import { sortEdits, type Edit } from '../../../model/edits';
import { isOfNose } from '../dialects/names';
import type { Workspace } from '../resolve/workspace';
import { candidatesAt } from '../syntax/reaching';
import type { Binding } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { docstringOf, isImport, topStatementOf, type Node } from '../syntax/tree';
import { Freed, type Freeing } from './freed';
import { removeBindings } from './removal';

export interface HeaderChange extends Freeing {
  /** Modules that new code uses at these places, by the name that `nameFor` gave. */
  modules?: readonly { module: string; at: Node }[];
  /** Definitions for the module, indented by four spaces, with `\n` between their lines. */
  functions?: readonly { text: string; at: Node }[];
  /** Imports that go even though they are still read, since new code binds their names. */
  replaced?: readonly Binding[];
}

/** Others are taken to be of the standard library, whose imports come first. */
const THIRD_PARTY = new Set(['pytest']);
const PINNED_LINE = /^#!|^[ \t\f]*#.*coding[:=]/;

export class Header {
  private readonly freed: Freed;

  constructor(
    private readonly file: SourceFile,
    private readonly workspace: Workspace,
  ) {
    this.freed = new Freed(file, workspace);
  }

  /** What a module is called at this place, once it is imported. Nothing if its name is taken. */
  nameFor(module: string, at: Node): string | undefined {
    const imported = this.importedName(module, at);
    if (imported) return imported;
    const { file } = this;
    const owner = file.scopes.at(at).ownerOf(module);
    const others = (owner.bindings.get(module) ?? []).filter((one) => one.module !== module);
    const isFree = this.workspace.names
      .valuesAt(file, module, at)
      .every((value) => value.kind === 'external' && value.name === module);
    return isFree && !owner.parent && !others.length ? module : undefined;
  }

  edits({ modules = [], functions = [], replaced = [], ...freeing }: HeaderChange): Edit[] {
    const { file } = this;
    const used = new Set(modules.map(({ module }) => module));
    const freed = this.freed
      .by(freeing)
      .filter(({ module, imported }) => imported || !used.has(module!));
    const { edits, statements } = removeBindings(file, [...new Set([...freed, ...replaced])]);
    const missing = modules.filter(({ module, at }) => !this.importedName(module, at));
    const firstUse = [...missing, ...functions].reduce(
      (first, { at }) => Math.min(first, topStatementOf(at).start),
      Infinity,
    );
    const imports = this.leadingImports(firstUse);
    const additions = [...new Set(missing.map(({ module }) => module))]
      .sort((a, b) => Number(THIRD_PARTY.has(a)) - Number(THIRD_PARTY.has(b)) || (a < b ? -1 : 1))
      .map((module) => this.lineAt(this.placeOf(module, imports), `import ${module}`));
    const texts = [...new Set(functions.map(({ text }) => text))].sort();
    const end = imports.length ? file.lines.nextStartOf(imports.at(-1)!.end) : this.top();
    const all = sortEdits([...additions, ...edits]);
    if (!texts.length) return this.withoutGaps(all, statements);
    const isFirst = !additions.length && imports.every((one) => statements.has(one));
    const definitions = this.definitionsAt(end, texts, isFirst && !this.top());
    return sortEdits([...this.withoutGaps(all, statements, definitions), definitions]);
  }

  private importedName(module: string, at: Node): string | undefined {
    const { file } = this;
    return file.scopes.imports.find((binding) => {
      if (binding.module !== module || binding.imported) return false;
      const [latest] = candidatesAt(file, binding.name, at).filter(
        (one) => one.binding.name !== '*',
      );
      return latest?.binding === binding && latest.isSure;
    })?.name;
  }

  /** The module's imports up to its first definition or the first new use, with `try` around them. */
  private leadingImports(before: number): Node[] {
    const { children } = this.file.root;
    const stop = children.findIndex(
      ({ type, start }) => start >= before || /_definition$/.test(type),
    );
    const isAttempt = (node: Node): boolean =>
      node.type === 'try_statement' && node.child('body')!.children.some(isImport);
    return children
      .slice(0, stop < 0 ? undefined : stop)
      .filter(
        (node) => (isImport(node) || isAttempt(node)) && this.file.lines.endOf(node.end) < before,
      )
      .filter((node) => this.file.hasOwnLines(node) || node.type === 'future_import_statement');
  }

  private placeOf(module: string, imports: Node[]): number {
    const { lines, scopes } = this.file;
    const modulesOf = (statement: Node): string[] =>
      scopes.imports
        .filter(({ node }) => topStatementOf(node) === statement)
        .map((one) => one.module!);
    const plain = imports.filter(({ type }) => type !== 'future_import_statement');
    if (THIRD_PARTY.has(module)) {
      const ofNose = plain.find((statement) => modulesOf(statement).some(isOfNose));
      if (ofNose) return lines.startOf(ofNose.start);
    } else if (plain.length) {
      const isBefore = (statement: Node): boolean =>
        statement.type === 'import_statement' &&
        modulesOf(statement)[0]! < module.toLowerCase() &&
        !modulesOf(statement).some(isOfNose);
      const isAdjacent = (index: number): boolean =>
        !index || lines.nextStartOf(plain[index - 1]!.end) === plain[index]!.start;
      const next = plain.findIndex(
        (statement, index) => !isBefore(statement) || !isAdjacent(index),
      );
      const previous = plain[(next < 0 ? plain.length : next) - 1];
      return previous ? lines.nextStartOf(previous.end) : lines.startOf(plain[0]!.start);
    }
    return imports.length ? lines.nextStartOf(imports.at(-1)!.end) : this.top();
  }

  /** After the docstring, or else after the comments that open the file and belong to no statement. */
  private top(): number {
    const { root, lines, comments } = this.file;
    const docstring = docstringOf(root);
    if (docstring) return lines.nextStartOf(docstring.end);
    let place = lines.startOf(root.children[0]!.start);
    for (const comment of this.file.commentsIn({ start: 0, end: place }).toReversed()) {
      const isPinned = comments.indexOf(comment) < 2 && PINNED_LINE.test(this.file.textOf(comment));
      if (isPinned || lines.nextStartOf(comment.end) !== place) break;
      place = lines.startOf(comment.start);
    }
    return place;
  }

  private lineAt(offset: number, line: string): Edit {
    return { start: offset, end: offset, text: line + this.file.newlineAt(offset) };
  }

  private blankLinesFrom(start: number): number {
    const blanks = /(?:[ \t]*(?:\r\n?|\n))*/y;
    blanks.lastIndex = start;
    return start + blanks.exec(this.file.text)![0].length;
  }

  private definitionsAt(start: number, texts: string[], opensFile: boolean): Edit {
    const text = `${opensFile ? '' : '\n\n'}${texts.join('\n\n\n')}\n\n\n`
      .replace(/^(?: {4})+/gm, (indent) => this.file.indentUnit.repeat(indent.length / 4))
      .replaceAll('\n', this.file.newlineAt(start));
    return { start, end: this.blankLinesFrom(start), text };
  }

  /** Where whole lines go from between blank lines, the smaller run of blank lines goes too. */
  private withoutGaps(edits: Edit[], statements: ReadonlySet<Node>, definitions?: Edit): Edit[] {
    if (!statements.size) return edits;
    const { text, lines } = this.file;
    const isBlank = (start: number, end: number): boolean =>
      !/[^ \t\r\n]/.test(text.slice(start, end));
    const isLines = ({ start, end, text: added }: Edit): boolean =>
      !added &&
      lines.startOf(start) === start &&
      (lines.startOf(end) === end || end === text.length);
    const merged: Edit[] = [];
    for (const edit of edits) {
      const last = merged.at(-1);
      if (last && isLines(last) && isLines(edit) && isBlank(last.end, edit.start))
        last.end = edit.end;
      else merged.push({ ...edit });
    }
    return merged.map((edit, index) => {
      const touches =
        merged[index - 1]?.end === edit.start || merged[index + 1]?.start === edit.end;
      if (!isLines(edit) || touches) return edit;
      let start = edit.start;
      const first = lines.startOf(0);
      while (start > first && isBlank(lines.startOf(start - 1), start))
        start = lines.startOf(start - 1);
      if (definitions?.start === edit.end) return { ...edit, start };
      const end = Math.min(this.blankLinesFrom(edit.end), merged[index + 1]?.start ?? Infinity);
      const opensBlock = /:\s*$/.test(text.slice(lines.startOf(Math.max(0, start - 1)), start));
      const count = (from: number, to: number): number => lines.numberOf(to) - lines.numberOf(from);
      const keepsAbove = count(start, edit.start) >= count(edit.end, end) && end < text.length;
      return start === first || opensBlock || keepsAbove ? { ...edit, end } : { ...edit, start };
    });
  }
}
