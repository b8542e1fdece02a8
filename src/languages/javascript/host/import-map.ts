// Import maps as the HTML standard resolves them, with Deno's subpaths for jsr: and npm: packages.
import { pathToFileURL } from 'node:url';

/** From a specifier or a prefix to a URL. The longest key comes first. */
type Table = [key: string, target: string | undefined][];

export interface ImportMap {
  imports: Table;
  /** By the URL prefix of the importing file, the longest first. */
  scopes: [prefix: string, table: Table][];
}

const entriesOf = (value: unknown): [string, unknown][] => Object.entries(Object(value) as object);

const longestFirst = <Value>(entries: [string, Value][]): [string, Value][] =>
  entries.sort(([a], [b]) => b.length - a.length);

/** Nothing for a bare specifier. */
function urlOf(specifier: string, base: string): string | undefined {
  const from = /^\.{0,2}\//.test(specifier) ? base : undefined;
  return URL.canParse(specifier, from) ? new URL(specifier, from).href : undefined;
}

function tableOf(imports: unknown, base: string, hasSubpaths: boolean): Table {
  const table = new Map<string, string | undefined>();
  for (const [key, value] of entriesOf(imports)) {
    const target = typeof value === 'string' ? urlOf(value, base) : undefined;
    table.set(urlOf(key, base) ?? key, target);
    const isPackage = hasSubpaths && /^(?:jsr|npm):/.test(target ?? '') && !key.endsWith('/');
    if (isPackage && !table.has(`${key}/`)) table.set(`${key}/`, `${target}/`);
  }
  return longestFirst([...table]);
}

/** Only a map that stands in Deno's config itself gives packages their subpaths. */
export function parseImportMap(
  { imports, scopes }: Record<string, unknown>,
  path: string,
  isInline: boolean,
): ImportMap {
  const base = pathToFileURL(path).href;
  return {
    imports: tableOf(imports, base, isInline),
    scopes: longestFirst(
      entriesOf(scopes)
        .filter(([prefix]) => URL.canParse(prefix, base))
        .map(([prefix, table]) => [new URL(prefix, base).href, tableOf(table, base, isInline)]),
    ),
  };
}

/** The URL that a specifier is mapped to, if it is. */
export function applyImportMap(
  map: ImportMap,
  specifier: string,
  file: string,
): string | undefined {
  const mayMatch = ([key]: Table[number]): boolean =>
    key.startsWith(specifier.startsWith('.') ? 'file:' : '');
  if (!map.imports.some(mayMatch) && !map.scopes.length) return undefined;
  const from = pathToFileURL(file).href;
  const covers = (key: string, text: string): boolean =>
    key === text || (key.endsWith('/') && text.startsWith(key));
  const wanted = urlOf(specifier, from) ?? specifier;
  const scoped = map.scopes.flatMap(([prefix, table]) => (covers(prefix, from) ? table : []));
  const [key = '', target] = [...scoped, ...map.imports].find(([one]) => covers(one, wanted)) ?? [];
  return target && target + wanted.slice(key.length);
}
