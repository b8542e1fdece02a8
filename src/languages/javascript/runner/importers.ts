// Other files that may call a file's exports. What they use must stay a function.
import { basename, dirname } from 'node:path';
import { cached } from '../../../model/collections';
import type { Workspace } from '../resolve/workspace';

const LOAD =
  /(?:(\*\s*as\s+[\w$]+\s+from|\*\s*from|import\s+[\w$]+\s+from|[^\s;}]\s*(?:await\s+import|require)\s*\()|\bfrom|\b(?:require|import)\s*\()\s*['"`]([^'"`\n]+)['"`]/g;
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
  mention(name: string): boolean;
  /** A file that may call exports without naming them. */
  looper?: string;
}

export function importersOf(path: string, names: string[], workspace: Workspace): Importers {
  const { host } = workspace;
  const stems =
    stemOf(path) === 'index' ? ['index', basename(dirname(path)), '.', '..'] : [stemOf(path)];
  const loads = [...(host.globalSources?.(path) ?? [])]
    .map((group) => cached(indexes, group, () => indexOf(group, workspace)))
    .flatMap((byStem) => stems.flatMap((stem) => byStem.get(stem) ?? []))
    .filter(({ from, specifier }) => from !== path && host.resolve(specifier, from) === path)
    .map((load) => ({ ...load, words: new Set(workspace.textOf(load.from).match(/[\w$]+/g)) }));
  return {
    mention: (name) => loads.some(({ words }) => words.has(name)),
    looper: loads.find(({ takesAll, words }) => takesAll && !names.some((name) => words.has(name)))
      ?.from,
  };
}
