// Which files may define a name, from one look at each file's text. Only those are ever parsed.
import { cached } from '../../../model/collections';
import { isDeclarationFile } from '../syntax/parse';
import { Likeness, detached, likenessOf, withAllLetters } from './names';
import type { Workspace } from './workspace';

const IS_MODULE = /^(?:import[\s{*'"]|export\s)/m;
const GLOBAL = '(?:globalThis|global|window|self)';
/** Copies onto the global object, or hands it to a function that may. */
const COPIES_TO_GLOBAL = new RegExp(
  String.raw`\b(?:assign|extend)\(\s*\(?(?:${GLOBAL}|root)\b|\b(?:${GLOBAL}|root)(?: as \w+\))?\[[^\]]+\]\s*=[^=]|(?<!\bif|\btypeof|[}\s])\(${GLOBAL}[,)]`,
);
const DECLARED = withAllLetters(
  /\bfunction[\s*]+([\w$]+)|\b(?:var|let|const|class|namespace)\s+([\w$]+)/g,
);
const ASSIGNED = withAllLetters(/(?<![\w$])([\w$]+)(?:['"]\])?\s*(?:\?\?|\|\|)?=(?![=>])/g);
const ASSIGNED_GLOBAL = withAllLetters(
  new RegExp(
    String.raw`(?:^|\b${GLOBAL}(?: as \w+\))?\.)(?:[\w$]+\.)*([\w$]+) ?(?:\?\?|\|\|)?=(?![=>])`,
    'gm',
  ),
);
const ON_CONTEXT = withAllLetters(/\bthis\.([\w$]+) ?=(?![=>])/g);
const HOOK = /\bbefore(?:Each|All)?\b|\b(?:suiteS|s)etup\(/;
const REGISTERED = withAllLetters(
  /\b(?:stubGlobal|exportSymbol|defineProperty|Reflect\.set)\((?:[\w$]+,)?\s*['"]([\w$]+)['"]/g,
);
const STUBBED = withAllLetters(
  /\b(?:defineProperty|stub|spyOn|replace|replaceProperty|mock\.method)\([\w$.]+(?:\([^()]*\))?,\s*['"]([\w$]+)['"]/g,
);
const USUAL_NAME = String.raw`assert\w*|ok_?|eq_?|fail|equals?|same|deepEqual|throws`;
const ASSERTION_DEFINED = new RegExp(
  String.raw`function (${USUAL_NAME})\b|\b(${USUAL_NAME})['"]?\]?(?:\s*=[^=>]|:\s*(?:async\b|function\b|\(|\w+\s*=>|[\w.]+\s*[,}])|\([^()]*\)\s*\{)`,
  'g',
);
const CLOSURE_MODULE = /^goog\.module\(['"]([\w$.]+)/gm;
const SPEAKS_OF_CHECKS = /assert|fail|expect|throw|equal|\b(?:ok|eq)_/i;
/** A larger file is a bundle or data, where only a name like an assertion's is worth a look. */
const MAX_PLAIN_LENGTH = 200_000;

const ASKED_BEFORE_INDEXING = 30;

export interface GroupIndex {
  /** By name. A `goog.module` is listed under its dotted name, after a space. */
  definers: Map<string, string[]>;
  /** Files that may make any name a global. */
  copiers: string[];
  /** Texts that may declare a global to be an `asserts` function. */
  typings: string[];
}

function namesDefinedBy(text: string): Set<string> {
  const names = new Set<string>();
  const add = (pattern: RegExp, takes: (name: string) => boolean = () => true): void => {
    for (const [, first, second] of text.matchAll(pattern)) {
      const name = (first ?? second)!;
      if (!names.has(name) && takes(name)) names.add(name);
    }
  };
  const isPlain = text.length <= MAX_PLAIN_LENGTH;
  if (isPlain) for (const pattern of [ASSIGNED_GLOBAL, REGISTERED]) add(pattern);
  if (text.includes('goog.module('))
    for (const [, name] of text.matchAll(CLOSURE_MODULE)) names.add(` ${name}`);
  if (isPlain) add(STUBBED, (name) => likenessOf(name) >= Likeness.comparison);
  add(ASSERTION_DEFINED);
  if (isPlain && HOOK.test(text)) add(ON_CONTEXT, (name) => likenessOf(name) > Likeness.none);
  if (!isPlain || IS_MODULE.test(text) || !SPEAKS_OF_CHECKS.test(text)) return names;
  const isScript = !/^\S.*\brequire\(['"]/m.test(text);
  for (const pattern of [DECLARED, ASSIGNED])
    add(pattern, (name) => isScript || likenessOf(name) > Likeness.none);
  return names;
}

export class NameIndexes {
  private readonly groups = new WeakMap<readonly string[], GroupIndex>();
  private readonly scripts = new Map<string, GroupIndex>();
  private timesAsked = 0;

  constructor(private readonly workspace: Workspace) {}

  /** From the likeliest group of files to the widest. Each is read when it is first reached. */
  *around(path: string): Generator<GroupIndex> {
    for (const group of this.workspace.host.globalSources?.(path) ?? [])
      yield cached(this.groups, group, () => this.build(group));
  }

  /** For one script of a page. */
  mayDefine(path: string, name: string): boolean {
    const { definers, copiers } = cached(this.scripts, path, () => this.build([path]));
    return definers.has(name) || copiers.length > 0;
  }

  /** Whether a test's helper may be what an undeclared name stands for. */
  mayBeGlobal(name: string, from: string): boolean {
    // Parsing a few files to be sure costs less than reading them all.
    if (++this.timesAsked <= ASKED_BEFORE_INDEXING) return true;
    const { host, roles } = this.workspace;
    const serves = (path: string): boolean => path !== from && roles.servesTests(path);
    for (const { definers, copiers } of this.around(from))
      if (definers.get(name)?.some(serves) || copiers.some(serves)) return true;
    const [page] = host.pagesLoading?.(from) ?? [];
    return page?.scripts.some(({ path }) => path && this.mayDefine(path, name)) ?? false;
  }

  closureModule(name: string, from: string): string | undefined {
    for (const { definers } of this.around(from)) {
      const [path] = definers.get(` ${name}`) ?? [];
      if (path) return path;
    }
    return undefined;
  }

  private build(group: readonly string[]): GroupIndex {
    const index: GroupIndex = { definers: new Map(), copiers: [], typings: [] };
    for (const path of group) {
      const text = this.workspace.textOf(path);
      const isTypings = isDeclarationFile(path);
      if (text.includes('asserts ') && (isTypings || text.includes('declare global')))
        index.typings.push(text);
      if (isTypings) continue;
      if (text.length <= MAX_PLAIN_LENGTH && COPIES_TO_GLOBAL.test(text)) index.copiers.push(path);
      for (const name of namesDefinedBy(text)) {
        const paths = index.definers.get(name);
        if (paths) paths.push(path);
        else index.definers.set(detached(name), [path]);
      }
    }
    return index;
  }
}
