// Everything outside the calls that changes with them: imports and functions, added and removed.
import { isBuiltin } from 'node:module';
import type * as t from '@babel/types';
import { cached, groupBy } from '../../../model/collections';
import type { Edit } from '../../../model/edits';
import { isKnownModule } from '../resolve/libraries';
import { hasTopLevelEffects } from '../resolve/module-effects';
import { bindingOf, bindingsIn, type Binding } from '../syntax/bindings';
import { indentAt, lineStart, skipTrivia } from '../syntax/text';
import { Cuts } from './cuts';
import { cutDefinitions } from './definitions';
import { commentsAbove } from './directives';
import type { Freed } from './freed';
import { closeGaps } from './gaps';
import type { Importer } from './importer';
import { canonical, isUsedAsValue, leadingLoads, moduleOfStatement, statementOf } from './loads';
import { importStatement, isNamedImport, type NamedImport } from './module-style';
import type { Supply } from './names';
import { isBare, isOneGroup, partsGroups, placeAmong, type Place } from './order';
import {
  appendFunctions,
  insertStatements,
  lineAfter,
  statementEnd,
  type Additions,
} from './placement';
import { Removal } from './removal';
import type { Setting } from './setting';

export interface HeaderChange {
  /** What the calls use as `assert`. */
  asserts: ReadonlySet<Supply>;
  /** All that they need, asserts first. */
  supplies: readonly Supply[];
  freed: Freed;
  /** What goes once every call is converted, so that the order of converting does not show. */
  finallyRemovable: ReadonlySet<Binding>;
}

export class Header {
  readonly cuts: Cuts;
  /** The modules that the file no longer loads. */
  readonly released: string[] = [];
  private readonly loads: readonly t.Statement[];
  /** The loads of helpers. With no better place, new imports go after the last, and so take its place. */
  private readonly helperLoads: ReadonlySet<t.Node>;
  private readonly staying: readonly t.Statement[];
  private readonly additions = new Map<t.Statement | undefined, Additions>();

  constructor(
    private readonly setting: Setting,
    private readonly importer: Importer,
    private readonly change: HeaderChange,
  ) {
    this.cuts = new Cuts(setting.file, setting.style);
    this.loads = leadingLoads(setting.top.statements);
    const { finallyRemovable } = change;
    this.helperLoads = new Set([...finallyRemovable].map(statementOf));
    const kept = [...bindingsIn(setting.file.program).values()].filter(
      (one) => !finallyRemovable.has(one),
    );
    const keptLoads = new Set(kept.map(statementOf));
    this.staying = this.loads.filter((load) => keptLoads.has(load) || !this.helperLoads.has(load));
  }

  edits(): Edit[] {
    const { file, style, moduleStyle, top } = this.setting;
    const { supplies, freed } = this.change;
    const imports = supplies.flatMap(({ imports: one, name }) => (one ? { ...one, name } : []));
    const merges = new Map<t.Node, NamedImport[]>();
    const groups = groupBy(imports, (one) => `${isNamedImport(one) || one.imported} ${one.module}`);
    for (const group of groups.values()) {
      const list = this.importer.listFor(group[0]!);
      const sorted = group.toSorted((a, b) => a.imported!.localeCompare(b.imported!, 'en'));
      if (list) cached(merges, list, (): NamedImport[] => []).push(...group);
      else if (!this.joinAsDefault(group[0]!))
        this.place(importStatement(sorted, file, moduleStyle, style), group[0]!.module);
    }
    const added = imports.map(({ module }) => module);
    const mustLoad = (module: string): boolean =>
      this.hasEffects(module, added) && !this.isLoadedAnyway(module);
    const dead = cutDefinitions(this.cuts, freed.dead);
    const going = new Set([...freed.removable, ...dead.declarators]);
    const removal = new Removal(this.cuts, going, merges, mustLoad);
    for (const module of [...removal.removed].flatMap((one) => moduleOfStatement(one) ?? []))
      if (!added.includes(module) && !isKnownModule(module)) this.released.push(module);
    for (const statement of dead.statements) removal.removed.add(statement);
    this.placeFunctions();
    for (const [anchor, additions] of this.additions) {
      const sharesItsLine =
        anchor && lineAfter(file, statementEnd(file, anchor), top) === undefined;
      const onLine = sharesItsLine
        ? [anchor, top.statements[top.statements.indexOf(anchor) + 1]]
        : [];
      const gone = onLine.find((one) => one && removal.removed.has(one));
      if (gone) removal.replaceStatement(gone, [...additions.imports, ...additions.functions]);
      else this.cuts.edits.push(insertStatements(file, additions, anchor, top, style));
    }
    this.appendPredicates();
    removal.finish(new Set(this.additions.keys()));
    return closeGaps(file.text, this.cuts.finish());
  }

  /** `import assert, { AssertionError }`, since linters object to a second import of a module. */
  private joinAsDefault({ module, imported, name }: NamedImport): boolean {
    if (imported !== undefined) return false;
    const takesIt = (load: t.Statement): boolean =>
      load.type === 'ImportDeclaration' &&
      load.importKind !== 'type' &&
      load.specifiers[0]?.type === 'ImportSpecifier' &&
      this.importer.isSameModule(load.source.value, module);
    const load = this.staying.find(takesIt);
    if (!load) return false;
    const brace = skipTrivia(this.setting.file.text, load.start! + 'import'.length);
    const space = brace === load.start! + 'import'.length ? ' ' : '';
    this.cuts.edits.push({ start: brace, end: brace, text: `${space}${name}, ` });
    return true;
  }

  /** Whether the loads of a module that stay run it as early as the one that goes did. */
  private isLoadedAnyway(module: string): boolean {
    const { file } = this.setting;
    const { removable } = this.change.freed;
    const keeps = (load: t.Statement): boolean =>
      load.type === 'ImportDeclaration' &&
      load.specifiers.some(({ local }) => {
        const binding = bindingOf(local)!;
        return !removable.has(binding) && (!file.isTypeScript || isUsedAsValue(binding));
      });
    const first = this.loads.findIndex((load) => moduleOfStatement(load) === module);
    for (const load of first < 0 ? [] : this.loads.slice(first)) {
      const other = moduleOfStatement(load);
      if (other === module ? keeps(load) : other === undefined || this.hasEffects(other))
        return other === module;
    }
    return false;
  }

  /** Whether loading the module does something that the loads which stay do not do anyway. */
  private hasEffects(module: string, added: readonly string[] = []): boolean {
    const { workspace, file } = this.setting;
    const isAtRunTime = (load: t.Statement): boolean =>
      // TypeScript drops an import whose names turn out to be types.
      !file.isTypeScript || !(load as t.ImportDeclaration).specifiers?.length;
    const last = this.loads.findLastIndex((load) => moduleOfStatement(load) === module);
    const earlier = this.loads
      .slice(0, Math.max(last, 0))
      .filter((load) => !this.helperLoads.has(load) && isAtRunTime(load))
      .flatMap((load) => moduleOfStatement(load) ?? []);
    return hasTopLevelEffects(workspace, module, file, [...earlier, ...added]);
  }

  private additionsAfter(anchor: t.Statement | undefined): Additions {
    return cached(this.additions, anchor, () => ({ imports: [], functions: [] }));
  }

  /** Where an import goes when the file's order has no place for it. */
  private anchorFor(module: string): t.Statement | undefined {
    const { loads } = this;
    const isAssertLoad = (load: t.Node): boolean =>
      canonical(moduleOfStatement(load) ?? '') === 'assert';
    const addsAssert = [...this.change.asserts].some(({ imports }) => imports);
    return (
      (addsAssert || canonical(module) !== 'util' ? undefined : loads.findLast(isAssertLoad)) ??
      loads.findLast((load) => this.helperLoads.has(load)) ??
      loads.at(-1)
    );
  }

  private place(statement: string, module: string): void {
    // A module must not come any earlier than it did if it acts when loaded, or a bare load prepares for it.
    const isFixed =
      !isBuiltin(module) &&
      !isKnownModule(module) &&
      (this.staying.some(isBare) || this.hasEffects(module));
    const place = isFixed
      ? undefined
      : placeAmong(this.staying, module, partsGroups(this.setting.file));
    if (place?.side === 'before' && this.placeBefore(statement, place)) return;
    const anchor = place?.side === 'after' ? place.load : this.anchorFor(module);
    this.additionsAfter(anchor).imports.push(statement);
  }

  private placeBefore(statement: string, place: Place): boolean {
    const { staying } = this;
    const { file, style, top, homes } = this.setting;
    const { text } = file;
    const { load, isNewGroup } = place;
    const start = lineStart(text, load.start!);
    if (text.slice(start, load.start!).trim()) return false;
    const isApart = (one: t.Statement, index: number): boolean =>
      index > 0 && /\n[ \t]*\r?\n/.test(text.slice(staying[index - 1]!.end!, one.start!));
    // One group cannot show how groups are parted, but the helper's module may.
    const partsThem =
      staying.some(isApart) || (isOneGroup(staying) && [file, ...homes].some(partsGroups));
    const gap = isNewGroup && partsThem ? style.newline : '';
    const above = this.loads[this.loads.indexOf(load) - 1];
    const isSetOff = above && /\n[ \t]*\r?\n/.test(text.slice(above.end!, load.start!));
    if (above && this.helperLoads.has(above) && (isNewGroup ? isSetOff || !gap : !isSetOff)) {
      this.additionsAfter(above).imports.push(statement);
      return true;
    }
    const isFirst = load === this.loads[0];
    const at = isFirst
      ? insertStatements(file, { imports: [statement], functions: [] }, undefined, top, style).start
      : lineStart(text, commentsAbove(file, load.start!)[0]?.start ?? start);
    if (lineStart(text, at) !== at) return false;
    const line = indentAt(text, load.start!) + statement + style.semicolon + style.newline;
    const earlier = this.cuts.edits.find((edit) => edit.start === at && edit.end === at);
    if (earlier) earlier.text = earlier.text.trimEnd() + style.newline + line + gap;
    else this.cuts.edits.push({ start: at, end: at, text: line + gap });
    return true;
  }

  /** A local `assert` stands where its import would. */
  private placeFunctions(): void {
    const { file, style, top, home } = this.setting;
    const functions = [...this.change.asserts].flatMap(({ declaration }) => declaration ?? []);
    if (!functions.length) return;
    const anchor = leadingLoads(home.statements).at(-1);
    if (home === top) this.additionsAfter(anchor).functions.push(...functions);
    else
      this.cuts.edits.push(insertStatements(file, { imports: [], functions }, anchor, home, style));
  }

  private appendPredicates(): void {
    const { file, style, home } = this.setting;
    const { asserts, supplies } = this.change;
    const functions = supplies.flatMap((one) => (asserts.has(one) ? [] : (one.declaration ?? [])));
    if (!functions.length) return;
    const anchor = home.statements.findLast(({ type }) => type !== 'ReturnStatement');
    this.cuts.edits.push(
      home.isFile
        ? appendFunctions(file, functions, style)
        : insertStatements(file, { imports: [], functions }, anchor, home, style),
    );
  }
}
