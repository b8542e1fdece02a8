// Other files that may call a file's exports. What they use must stay a function.
import { basename, dirname } from 'node:path';
import { cached } from '../../../model/collections';
import { isInside } from '../../../system/disk';
import type { Workspace } from '../resolve/workspace';
import { SourceFile } from '../syntax/source-file';
import { sweptCallIn } from './sweeps';

const LOAD =
  /(?:(\*\s*as\s+[\w$]+\s+from|\*\s*from|import\s+[\w$]+\s+from|[^\s;}]\s*(?:await\s+import|require)\s*\()|\bfrom|\b(?:require|import)\s*\()\s*['"`]([^'"`\n]+)['"`]/g;
/** `require(join(folder, name))` */
const COMPUTED_LOAD = /\b(?:require|import)\s*\(\s*(?!(['"])[^'"\n]*\1\s*\)|\s)|\(require\)/;
const JUDGES = /\bprocess\.exit|\bcatch\b/;
const ANY_FILE = '*';
const DESTRUCTURED = /\}\s*$/;

interface Load {
  from: string;
  specifier: string;
  /** It takes the module as one value, so it may call any export. */
  takesAll: boolean;
}

const indexes = new WeakMap<readonly string[], Map<string, Load[]>>();
const stemOf = (path: string): string => basename(path).replace(/\.[mc]?[jt]sx?$/, '');

function indexOf(group: readonly string[], workspace: Workspace): Map<string, Load[]> {
  const byStem = new Map<string, Load[]>();
  for (const from of group) {
    const text = workspace.textOf(from);
    if (COMPUTED_LOAD.test(text) && workspace.roles.apparent(from, text) === 'test')
      cached(byStem, ANY_FILE, (): Load[] => []).push({
        from,
        specifier: ANY_FILE,
        takesAll: true,
      });
    for (const { 1: whole, 2: specifier, index } of text.matchAll(LOAD)) {
      const takesAll =
        whole !== undefined &&
        !/^[)'"`{]/.test(whole) &&
        !DESTRUCTURED.test(text.slice(Math.max(0, index - 40), index));
      cached(byStem, stemOf(specifier!), (): Load[] => []).push({
        from,
        specifier: specifier!,
        takesAll,
      });
    }
  }
  return byStem;
}

export interface Importers {
  isLoaded: boolean;
  /** A file that loads this one, and has the name in it. */
  mention: (name: string) => string | undefined;
  /** A file that may call exports without naming them. */
  looper?: { path: string; runsThem: boolean };
  /** Files that run this one by loading it. */
  loaders: { path: string; setsStatus: boolean }[];
}

function reaches({ from, specifier }: Load, path: string, workspace: Workspace): boolean {
  if (specifier !== ANY_FILE) return workspace.host.resolve(specifier, from) === path;
  const text = workspace.textOf(from);
  const namesFolder = text.match(/[\w.-]+(?=['"`/])/g)?.includes(basename(dirname(path))) === true;
  const isRunAll = /^(?:run|all|index|tests?$)|(?:all|runner)$/i.test(stemOf(from));
  return (
    isRunAll &&
    (isInside(dirname(from), path) || namesFolder) &&
    (/readdir|glob\b/.test(text) || text.includes(stemOf(path)))
  );
}

function runsExports(path: string, workspace: Workspace): boolean {
  const file = workspace.open(path);
  return (
    file instanceof SourceFile &&
    workspace.roles.of(path, file.text) === 'test' &&
    sweptCallIn(file.program, file) !== undefined
  );
}

export function importersOf(path: string, names: string[], workspace: Workspace): Importers {
  const { host } = workspace;
  const stems =
    stemOf(path) === 'index' ? ['index', basename(dirname(path)), '.', '..'] : [stemOf(path)];
  const loads = [...(host.globalSources?.(path) ?? [])]
    .map((group) => cached(indexes, group, () => indexOf(group, workspace)))
    .flatMap((byStem) => [...stems, ANY_FILE].flatMap((stem) => byStem.get(stem) ?? []))
    .filter((load) => load.from !== path && reaches(load, path, workspace))
    .map((load) => ({ ...load, words: new Set(workspace.textOf(load.from).match(/[\w$]+/g)) }));
  const namesNone = loads.filter(({ words }) => !names.some((name) => words.has(name)));
  const looper = namesNone.find(({ takesAll }) => takesAll)?.from;
  return {
    isLoaded: loads.some(({ specifier }) => specifier !== ANY_FILE),
    mention: (name) => loads.find(({ words }) => words.has(name))?.from,
    looper:
      looper === undefined ? undefined : { path: looper, runsThem: runsExports(looper, workspace) },
    loaders: namesNone.map(({ from }) => ({
      path: from,
      setsStatus: JUDGES.test(workspace.textOf(from)),
    })),
  };
}
