import { join } from 'node:path';
import { cached } from '../../../model/collections';
import { relativePath } from '../../../system/disk';
import { lazy } from '../../../system/lazy';
import { listOf, readConfig, readLines, stringsOf, tableOf, type ConfigData } from './config-data';
import { lineageOf, type ConfigFolder } from './config-folder';
import { matchesFile } from './patterns';
import { validRules, type FormatterConfig, type Rules } from './settings';

const PROGRAMS = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'];
/** In the order that Prettier tries them, after package.json and package.yaml. */
const CONFIG_NAMES = [
  '.prettierrc',
  ...['json', 'yaml', 'yml', 'json5'].map((extension) => `.prettierrc.${extension}`),
  ...PROGRAMS.flatMap((extension) => [`.prettierrc.${extension}`, `prettier.config.${extension}`]),
  '.prettierrc.toml',
];

function versionRange({ manifest = {} }: ConfigFolder): unknown {
  return tableOf(manifest.devDependencies).prettier ?? tableOf(manifest.dependencies).prettier;
}

function defaultsOf(folder: ConfigFolder): Partial<Rules> {
  const range = lineageOf(folder).map(versionRange).find(Boolean);
  const major = /^[\^~=v ]*(\d+)/.exec(String(range))?.[1];
  if (major === '2') return { trailingComma: 'es5' };
  return major === '1' ? { trailingComma: 'none', arrowParens: 'avoid' } : {};
}

const ignoreTests = new WeakMap<ConfigFolder, (file: string) => boolean>();

/** Prettier reads the ignore file of the folder that it is run in, which may be any of these. */
export function isIgnoredByPrettier(fileFolder: ConfigFolder, file: string): boolean {
  return lineageOf(fileFolder).some((folder) =>
    cached(ignoreTests, folder, () => {
      const lines = readLines(folder.disk, join(folder.path, '.prettierignore'));
      const patterns = lines && lazy.ignore()({ allowRelativePaths: true }).add(lines);
      return (path) => patterns?.ignores(relativePath(folder.path, path)) ?? false;
    })(file),
  );
}

function configOf(folder: ConfigFolder, { value, isPartial }: ConfigData): FormatterConfig {
  const config = tableOf(value);
  const defaults = defaultsOf(folder);
  return (file) => {
    const name = relativePath(folder.path, file);
    const matches = (globs: unknown): boolean =>
      stringsOf(globs).some((glob) => matchesFile(glob, name));
    const options = { ...config };
    for (const override of listOf(config.overrides).map(tableOf))
      if (matches(override.files) && !matches(override.excludeFiles))
        Object.assign(options, tableOf(override.options));
    const fromEditor = folder.editorConfigs.rulesFor(file);
    return {
      formatter: 'prettier',
      // What could not be read may overrule `.editorconfig`.
      defaults: { ...defaults, ...fromEditor },
      stated: validRules(options),
      isPartial,
      requiresPragma: options.requirePragma === true,
    };
  };
}

/** A config that is only a string names a shared one. */
function followed(folder: ConfigFolder, data: ConfigData, path: string): ConfigData {
  if (typeof data.value !== 'string') return data;
  const shared = folder.resolve(data.value, path);
  return (shared && readConfig(folder.disk, shared)) || { value: {}, isPartial: true };
}

export function prettierConfigIn(folder: ConfigFolder): FormatterConfig | undefined {
  const inManifest =
    folder.manifest?.prettier ??
    tableOf(readConfig(folder.disk, join(folder.path, 'package.yaml'))?.value).prettier;
  for (const name of inManifest ? ['package.json'] : CONFIG_NAMES) {
    const path = join(folder.path, name);
    const data = inManifest
      ? { value: inManifest, isPartial: false }
      : readConfig(folder.disk, path);
    if (data) return configOf(folder, followed(folder, data, path));
  }
  return undefined;
}

/** Prettier without a config. Its options may then be flags in a script, or another tool's. */
export function prettierUseIn(folder: ConfigFolder): FormatterConfig | undefined {
  const scripts = stringsOf(Object.values(tableOf(folder.manifest?.scripts)));
  const isUsed =
    tableOf(folder.manifest?.devDependencies).prettier !== undefined ||
    scripts.some((script) => /(?:^|\s)prettier(?:@\S+)?\s/.test(script)) ||
    folder.disk.stat(join(folder.path, '.prettierignore'));
  return isUsed ? configOf(folder, { value: {}, isPartial: true }) : undefined;
}
