// Finds who defines a global: the file and what it loads, the pages that load it, or the project.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import type { SourceError } from '../../../model/errors';
import type { Location } from '../../../model/places';
import { hasName } from '../dialects';
import { wpt } from '../dialects/wpt';
import { alternativesOf, oneOf, type Value } from '../meaning/values';
import { isMember, parentOf } from '../syntax/nodes';
import { SourceFile } from '../syntax/source-file';
import { definesFunction, isPrivate } from './declarations';
import { globalStepsIn, loadsOf } from './global-steps';
import type { Page } from './host';
import { memberOf, outcomeOf, type Step } from './members';
import type { GroupIndex } from './name-index';
import { Likeness, isProvided, likenessOf } from './names';
import { Tracer } from './tracer';
import type { Workspace } from './workspace';
import { alwaysRuns, invocationOf } from './wrappers';

/** With more pages than this the project is asked too, and more definitions are a conflict. */
const MAX_COMPARED = 40;
/** A name that says nothing of checking is looked up in the project only if few files define it. */
const MAX_FOR_PLAIN_NAME = 4;

const loadsHarness = ({ scripts }: Page): boolean =>
  scripts.some(({ src }) => /(^|\/)testharness\.js(\?|$)/.test(src ?? ''));

const found = new WeakMap<GroupIndex, Map<string, Value | undefined>>();

/** Answers for the globals of one file. */
export class Globals {
  private readonly values = new Map<string, Value | undefined>();
  #pages?: Page[];

  constructor(
    private readonly workspace: Workspace,
    private readonly file: SourceFile,
  ) {}

  /** The value with each global replaced by its definition, where it has one. */
  resolve(value: Value): Value {
    const resolved = alternativesOf(value).map((one) =>
      one.kind === 'global' && one.path.length ? (this.definitionOf(one.path) ?? one) : one,
    );
    // `var T = T || {}` says only that another script may have made the namespace.
    const isNamespaced = (one: Value): boolean => one.kind === 'global' && one.path.length > 1;
    return oneOf(resolved.filter((one) => !isNamespaced(one))) ?? resolved[0]!;
  }

  /** What the scripts that this one loads put in the place of one of its own declarations. */
  replacementOf(name: string): Value | undefined {
    const steps = loadsOf(this.workspace, this.file).flatMap(({ path, isScript }) =>
      this.stepsOfRunning(path, [name], isScript, new Set([this.file.path])),
    );
    const value = outcomeOf(steps);
    return value && this.resolve(value);
  }

  get isBesideHarness(): boolean {
    return this.pages.length > 0 && this.pages.every(loadsHarness);
  }

  /** A function of this name anywhere in the project, whether or not this file can see it. */
  namesakeOf(name: string, defines = definesFunction): Location | undefined {
    for (const { definers } of this.workspace.index.around(this.file.path)) {
      for (const path of definers.get(name)?.slice(0, MAX_COMPARED) ?? []) {
        const file = this.workspace.open(path);
        const place = file instanceof SourceFile && file.names.get(name)?.find(defines);
        if (place) return file.locate(place);
      }
    }
    return undefined;
  }

  /** Texts that may declare a global's type. */
  *typings(): Iterable<string> {
    for (const { typings } of this.workspace.index.around(this.file.path)) yield* typings;
  }

  private get pages(): Page[] {
    if (this.#pages) return this.#pages;
    this.#pages = [];
    for (const page of this.workspace.host.pagesLoading?.(this.file.path) ?? [])
      if (this.#pages.push(page) === MAX_COMPARED) break;
    return this.#pages;
  }

  private definitionOf(path: string[]): Value | undefined {
    if (isProvided(path[0]!)) return undefined;
    const key = path.join('.');
    if (this.values.has(key)) return this.values.get(key);
    // This is what a global that is defined by itself will find.
    this.values.set(key, undefined);
    const name = path.at(-1)!;
    const owner = path.length > 1 ? this.definitionOf(path.slice(0, -1)) : undefined;
    const isWorthSearching = path.length === 1 || owner || likenessOf(name) > Likeness.none;
    const value = oneOf([
      owner && memberOf(new Tracer(this.workspace), owner, name),
      isWorthSearching ? this.search(path) : undefined,
    ]);
    this.values.set(key, value && this.resolve(value));
    return this.values.get(key);
  }

  private search(path: string[]): Value | undefined {
    const near = outcomeOf(this.stepsAround(path));
    if (near) return near;
    const onPages = oneOf(this.pages.map((page) => this.onPage(page, path)));
    const isWhole = this.pages.length < MAX_COMPARED;
    if ((onPages && isWhole) || (this.isBesideHarness && hasName(wpt, path[0]!))) return onPages;
    for (const index of this.workspace.index.around(this.file.path)) {
      const known = cached(found, index, () => new Map<string, Value | undefined>());
      const value = cached(known, path.join('.'), () => this.inProject(index, path));
      if (value) return oneOf([onPages, value]);
    }
    return onPages;
  }

  /** A step after the first use does not settle what every use sees. */
  private stepsAround(path: string[]): Step[] {
    const { file } = this;
    const firstUse = file.names.get(path.at(-1)!)?.find((mention) => {
      const parent = parentOf(mention);
      return invocationOf(isMember(parent) && parent.property === mention ? parent : mention);
    });
    return this.stepsOf(file, path, true, new Set([file.path]), firstUse?.start ?? Infinity);
  }

  private stepsOf(
    file: SourceFile,
    path: string[],
    isScript: boolean,
    seen: Set<string>,
    until = Infinity,
  ): Step[] {
    const own = globalStepsIn(this.workspace, file, path).filter(
      ({ isDeclared }) => isScript || !isDeclared,
    );
    const loaded = loadsOf(this.workspace, file).flatMap((load) =>
      this.stepsOfRunning(load.path, path, load.isScript, seen).map((step) => ({
        ...step,
        site: load.site,
        overrides: step.overrides && alwaysRuns(load.site),
      })),
    );
    const startOf = ({ site }: { site: t.Node }): number =>
      site === file.program ? -1 : site.start!;
    return [...own, ...loaded]
      .sort((a, b) => startOf(a) - startOf(b))
      .map((step) => (startOf(step) > until ? { ...step, overrides: false } : step));
  }

  private stepsOfRunning(at: string, path: string[], isScript: boolean, seen: Set<string>): Step[] {
    if (seen.has(at) || (!isAssertive(path) && !this.workspace.roles.servesTests(at))) return [];
    seen.add(at);
    const file = this.workspace.open(at);
    if (file instanceof SourceFile) return this.stepsOf(file, path, isScript, seen);
    return [{ value: file && this.unparsed(file, path), overrides: false }];
  }

  private onPage({ scripts }: Page, path: string[]): Value | undefined {
    const seen = new Set<string>();
    const ownPlace = scripts.findLastIndex((script) => script.path === this.file.path);
    const name = path.at(-1)!;
    const steps = scripts.flatMap((script, place) => {
      if (!script.path || script.path === this.file.path) return [];
      if (!this.workspace.index.mayDefine(script.path, name)) return [];
      // A later script counts for callbacks only, and a page's inline scripts are read as one.
      const isBefore = scripts.findLastIndex((one) => one.path === script.path) < ownPlace;
      return this.stepsOfRunning(script.path, path, !script.isModule, seen).map((step) => ({
        ...step,
        overrides: step.overrides && isBefore && place < ownPlace,
      }));
    });
    return outcomeOf(steps);
  }

  private inProject({ definers, copiers }: GroupIndex, path: string[]): Value | undefined {
    const { workspace } = this;
    const name = path.at(-1)!;
    const isLikely = (at: string): boolean => isAssertive(path) || workspace.roles.servesTests(at);
    const named = (definers.get(name) ?? []).filter(isLikely);
    if (!isAssertive(path) && named.length > MAX_FOR_PLAIN_NAME) return undefined;
    const values: Value[] = [];
    const copying = copiers.filter(isLikely).slice(0, MAX_COMPARED);
    for (const at of new Set([...copying, ...named])) {
      if (values.length >= MAX_COMPARED)
        return oneOf([...values, { kind: 'opaque', location: { file: at, line: 1, column: 1 } }]);
      const value = this.definedAt(at, path);
      if (value) values.push(value);
    }
    return oneOf(values);
  }

  private definedAt(at: string, path: string[]): Value | undefined {
    const file = this.workspace.open(at);
    if (!(file instanceof SourceFile)) return file && this.unparsed(file, path);
    const steps = globalStepsIn(this.workspace, file, path);
    return outcomeOf(steps.filter(({ isDeclared }) => !isDeclared || !isPrivate(file, path[0]!)));
  }

  /** A setup file that does not parse still defines the helper, in a way that we cannot know. */
  private unparsed({ file, position }: SourceError, path: string[]): Value | undefined {
    const name = path.at(-1)!.replaceAll('$', '\\$');
    const defines = new RegExp(`\\.${name}\\s*=[^=]|^function ${name}\\b`, 'm');
    return defines.test(this.workspace.textOf(file))
      ? { kind: 'opaque', location: { file, line: 1, column: 1, ...position } }
      : undefined;
  }
}

const isAssertive = (path: string[]): boolean =>
  path.some((name) => likenessOf(name) > Likeness.none);

const ofFile = attached<SourceFile, Globals>();

export const globalsOf = (workspace: Workspace, file: SourceFile): Globals =>
  cached(ofFile, file, () => new Globals(workspace, file));
