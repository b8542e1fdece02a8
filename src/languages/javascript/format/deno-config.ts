import { join } from 'node:path';
import { cached } from '../../../model/collections';
import { relativePath } from '../../../system/disk';
import { readConfig, stringsOf, tableOf, type ConfigData, type Table } from './config-data';
import { lineageOf, type ConfigFolder } from './config-folder';
import { isListed } from './patterns';
import { validRules, type Configured, type FormatterConfig } from './settings';

/** Options that dprint takes under the same name, or under these. */
const DPRINT_OPTIONS: Record<string, string[]> = {
  quoteProps: [],
  useBraces: [],
  bracePosition: [],
  singleBodyPosition: [],
  nextControlFlowPosition: [],
  trailingCommas: [],
  spaceAround: [],
  spaceSurroundingProperties: [],
  'jsx.bracketPosition': [],
  'jsx.forceNewLinesSurroundingContent': [],
  'jsx.multiLineParens': [],
  'typeLiteral.separatorKind': [],
  operatorPosition: [
    'binaryExpression.operatorPosition',
    'conditionalExpression.operatorPosition',
    'conditionalType.operatorPosition',
  ],
  sortNamedImports: ['importDeclaration.sortNamedImports'],
  sortNamedExports: ['exportDeclaration.sortNamedExports'],
};

interface DenoJson extends ConfigData {
  folder: ConfigFolder;
  config: Table;
  fmt: Table;
}

function denoJsonIn(folder: ConfigFolder): DenoJson | undefined {
  const read = (name: string): ConfigData | undefined =>
    readConfig(folder.disk, join(folder.path, name));
  const data = read('deno.json') ?? read('deno.jsonc');
  const config = tableOf(data?.value);
  const fmt = tableOf(config.fmt);
  return data && { ...data, folder, config, fmt: { ...tableOf(fmt.options), ...fmt } };
}

const jsons = new WeakMap<ConfigFolder, DenoJson | undefined>();
const denoJsonOf = (folder: ConfigFolder): DenoJson | undefined =>
  cached(jsons, folder, () => denoJsonIn(folder));

function covers({ folder, config, fmt }: DenoJson, file: string): boolean {
  const name = relativePath(folder.path, file);
  const { include, exclude } = { ...tableOf(fmt.files), ...fmt };
  if (include !== undefined && !isListed(stringsOf(include), name)) return false;
  return !isListed([...stringsOf(config.exclude), ...stringsOf(exclude)], name);
}

/** `deno fmt` with these options. */
export function denoFormatting(folder: ConfigFolder, file: string, fmt: Table = {}): Configured {
  const { printWidth, tabWidth, useTabs } = folder.editorConfigs.rulesFor(file);
  const dprint = Object.entries(DPRINT_OPTIONS).flatMap(([key, names]) =>
    fmt[key] === undefined ? [] : (names.length ? names : [key]).map((name) => [name, fmt[key]]),
  );
  return {
    formatter: 'deno',
    defaults: { ...validRules({ printWidth, tabWidth, useTabs }), quoteProps: 'preserve' },
    stated: validRules({
      printWidth: fmt.lineWidth,
      tabWidth: fmt.indentWidth,
      useTabs: fmt.useTabs,
      singleQuote: fmt.singleQuote,
      semi: fmt.semiColons,
    }),
    dprint: dprint.length ? (Object.fromEntries(dprint) as Table) : undefined,
  };
}

/** Beside a package.json, a deno.json that is silent on formatting may be there only to publish. */
export const isSurelyDeno = (folder: ConfigFolder): boolean =>
  !folder.manifest || denoJsonOf(folder)?.config.fmt !== undefined;

export function denoConfigIn(folder: ConfigFolder): FormatterConfig | undefined {
  const own = denoJsonOf(folder);
  if (!own) return undefined;
  const workspace = lineageOf(folder)
    .map(denoJsonOf)
    .find((json) => json?.config.workspace);
  const chain = workspace && workspace !== own ? [workspace, own] : [own];
  const fmt = Object.assign({}, ...chain.map((json) => json.fmt)) as Table;
  const isPartial = chain.some((json) => json.isPartial) || !isSurelyDeno(chain[0]!.folder);
  const isTacit = chain.every((json) => json.config.fmt === undefined);
  return (file) =>
    chain.every((json) => covers(json, file))
      ? { ...denoFormatting(folder, file, fmt), isPartial, isTacit }
      : undefined;
}
