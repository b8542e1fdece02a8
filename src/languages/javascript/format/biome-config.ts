import { dirname, join } from 'node:path';
import { relativePath } from '../../../system/disk';
import { listOf, readConfig, stringsOf, tableOf, type Table } from './config-data';
import { lineageOf, type ConfigFolder } from './config-folder';
import { isListed, matchesTree } from './patterns';
import { validRules, type FormatterConfig, type Rules } from './settings';

const CONFIG_NAMES = ['biome.json', 'biome.jsonc', '.biome.json', '.biome.jsonc'];
const MAX_EXTENDS_DEPTH = 4;

interface Layer {
  /** Where its globs start. */
  base: string;
  /** Nothing for a config that it extends and that cannot be read. */
  config?: Table;
}

const configPathIn = ({ disk, path }: ConfigFolder): string | undefined =>
  CONFIG_NAMES.map((name) => join(path, name)).find((file) => disk.stat(file));

/** The configs that this one extends, and then itself. */
function layersOf(folder: ConfigFolder, path: string | undefined, depth = 0): Layer[] {
  const data = path && depth < MAX_EXTENDS_DEPTH ? readConfig(folder.disk, path) : undefined;
  if (!path || !data || data.isPartial) return [{ base: folder.path }];
  const config = tableOf(data.value);
  const extended = stringsOf(config.extends).flatMap((name) => {
    const root = name === '//' ? lineageOf(folder).findLast(configPathIn) : undefined;
    if (root) return layersOf(root, configPathIn(root), depth + 1);
    const beside = join(dirname(path), name);
    const shared = folder.disk.stat(beside) ? beside : folder.resolve(name, path);
    return layersOf(folder, shared, depth + 1);
  });
  return [...extended, { base: folder.path, config }];
}

/** Biome 2 has one list with negations. Biome 1 has two, whose globs match at any depth. */
function selects({ includes, include, ignore }: Table, name: string): boolean {
  const matches = (globs: unknown): boolean =>
    stringsOf(globs).some((glob) => matchesTree(`**/${glob.replace(/^\.\//, '')}`, name));
  if (includes === undefined) return (!include || matches(include)) && !matches(ignore);
  const globs = stringsOf(includes);
  return isListed(globs.every((glob) => glob.startsWith('!')) ? ['**', ...globs] : globs, name);
}

function rulesOf(options: Table): Partial<Rules> {
  const word = (key: string, words: Table): unknown => words[String(options[key])];
  return validRules({
    printWidth: options.lineWidth,
    tabWidth: options.indentWidth ?? options.indentSize,
    useTabs: word('indentStyle', { tab: true, space: false }),
    singleQuote: word('quoteStyle', { single: true, double: false }),
    jsxSingleQuote: word('jsxQuoteStyle', { single: true, double: false }),
    semi: word('semicolons', { always: true, asNeeded: false }),
    trailingComma: options.trailingCommas ?? options.trailingComma,
    bracketSpacing: options.bracketSpacing,
    bracketSameLine: options.bracketSameLine,
    arrowParens: word('arrowParentheses', { always: 'always', asNeeded: 'avoid' }),
    quoteProps: word('quoteProperties', { asNeeded: 'as-needed', preserve: 'preserve' }),
    objectWrap: word('expand', { auto: 'preserve', never: 'collapse' }),
    experimentalOperatorPosition: word('operatorLinebreak', { before: 'start', after: 'end' }),
    singleAttributePerLine: word('attributePosition', { multiline: true, auto: false }),
  });
}

const generalOptions = (config: Table): Table => tableOf(config.formatter);
const ownOptions = (config: Table): Table => tableOf(tableOf(config.javascript).formatter);

export function biomeConfigIn(folder: ConfigFolder): FormatterConfig | undefined {
  const path = configPathIn(folder);
  if (!path) return undefined;
  const layers = layersOf(folder, path);
  const configs = layers.flatMap(({ config }) => (config ? [config] : []));
  return (file) => {
    const overrides: Table[] = [];
    for (const { base, config = {} } of layers) {
      const name = relativePath(base, file);
      if (!selects(tableOf(config.files), name) || !selects(generalOptions(config), name))
        return undefined;
      for (const override of listOf(config.overrides).map(tableOf))
        if (selects(override, name)) overrides.push(generalOptions(override), ownOptions(override));
    }
    const parts = [...configs.map(generalOptions), ...configs.map(ownOptions), ...overrides];
    const options = Object.assign({}, ...parts) as Table;
    if (options.enabled === false) return undefined;
    const { printWidth, tabWidth, useTabs } = options.useEditorconfig
      ? folder.editorConfigs.rulesFor(file)
      : ({} as Partial<Rules>);
    return {
      formatter: 'biome',
      defaults: { useTabs: true, ...validRules({ printWidth, tabWidth, useTabs }) },
      stated: rulesOf(options),
      isPartial: configs.length < layers.length,
    };
  };
}
