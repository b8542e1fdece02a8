// The top of a file: imports and functions that new code needs, and imports that it frees.
import { sortEdits, type Edit } from '../../../model/edits';
import { isOfNose } from '../dialects/names';
import type { Workspace } from '../resolve/workspace';
import { candidatesAt } from '../syntax/reaching';
import type { Binding } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { contains, topStatementOf, type Node } from '../syntax/tree';
import { Freed, type Freeing } from './freed';
import { importEdit, leadingImports, topOf } from './placement';
import { removeBindings } from './removal';

export interface ModuleUse {
  module: string;
  at: Node;
  /** Whether it is an added function that uses it, by the module's own name. */
  isGlobal?: boolean;
}

export interface HeaderChange extends Freeing {
  /** Modules that new code uses at these places, by the name that `nameFor` gave. */
  modules?: readonly ModuleUse[];
  /** Definitions for the module, indented by four spaces, with `\n` between their lines. */
  functions?: readonly { text: string; at: Node }[];
  /** Imports that go even though they are still read, since new code binds their names. */
  replaced?: readonly Binding[];
}

const isThirdParty = (module: string): boolean => module === 'pytest';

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
    const absent = modules.filter((use) => !this.isImported(use));
    const local = this.localImports(absent.filter(({ module }) => isThirdParty(module)));
    const missing = absent.filter(({ module }) => !local.length || !isThirdParty(module));
    const firstUse = [...missing, ...functions].reduce(
      (first, { at }) => Math.min(first, topStatementOf(at).start),
      Infinity,
    );
    const imports = leadingImports(file, firstUse);
    const additions = [...new Set(missing.map(({ module }) => module))]
      .sort((a, b) => Number(isThirdParty(a)) - Number(isThirdParty(b)) || (a < b ? -1 : 1))
      .map((module) => importEdit(file, this.workspace.modules, module, imports));
    const texts = [...new Set(functions.map(({ text }) => text))].sort();
    const end = imports.length ? file.lines.nextStartOf(imports.at(-1)!.end) : topOf(file);
    const all = sortEdits([...additions, ...local, ...edits]);
    if (!texts.length) return this.withoutGaps(all, statements);
    const isFirst = !additions.length && imports.every((one) => statements.has(one));
    const definitions = this.definitionsAt(end, texts, isFirst && !topOf(file));
    return sortEdits([...this.withoutGaps(all, statements, definitions), definitions]);
  }

  /** A file that imports nose only inside functions loads without it, and must load without pytest. */
  private localImports(uses: ModuleUse[]): Edit[] {
    const { file } = this;
    const ofNose = uses.length ? file.scopes.imports.filter(({ module }) => isOfNose(module!)) : [];
    if (ofNose.some(({ madeIn }) => !madeIn.parent)) return [];
    const edits = new Map<string, Edit>();
    for (const { module, at } of uses) {
      const statement = ofNose
        .map(({ node }) => node.parent!)
        .find(
          (one) =>
            one.parent!.parent!.type === 'function_definition' &&
            contains(one.parent!, at) &&
            one.end <= at.start,
        );
      if (!statement || !file.hasOwnLines(statement)) return [];
      const start = file.lines.startOf(statement.start);
      const line = `${file.lines.indentOf(start)}import ${module}`;
      edits.set(`${start}${module}`, this.lineAt(start, line));
    }
    return [...edits.values()];
  }

  private isImported({ module, at, isGlobal }: ModuleUse): boolean {
    if (!isGlobal) return this.importedName(module, at) !== undefined;
    return this.importedName(module, topStatementOf(at)) === module;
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
