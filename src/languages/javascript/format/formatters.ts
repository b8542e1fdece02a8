// Which formatter a file answers to, and with which settings.
import { dirname, isAbsolute, join } from 'node:path';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import type { Disk } from '../../../model/disk';
import type { Host } from '../resolve/host';
import type { SourceFile } from '../syntax/source-file';
import { biomeConfigIn } from './biome-config';
import { lineageOf, type ConfigFolder } from './config-folder';
import { denoConfigIn, denoFormatting, isSurelyDeno } from './deno-config';
import { EditorConfigs, isProjectRoot } from './editorconfig';
import { optsOut } from './ignore-comments';
import { contradicts, inferRules } from './infer';
import { isIgnoredByPrettier, prettierConfigIn, prettierUseIn } from './prettier-config';
import {
  DEFAULT_RULES,
  type Configured,
  type FormatterConfig,
  type Rules,
  type Settings,
} from './settings';

const DENO_CODE = /\bfrom "(?:jsr:|https:\/\/deno\.land\/)|^Deno\.test\(/m;

const expectedBy = ({ defaults, stated }: Configured): Rules => ({
  ...DEFAULT_RULES,
  ...defaults,
  ...stated,
});

function firstCovering(
  configs: FormatterConfig[],
  folder: ConfigFolder,
  path: string,
): Configured | undefined {
  for (const config of configs) {
    const found = config(path);
    if (found && !(found.formatter === 'prettier' && isIgnoredByPrettier(folder, path)))
      return found;
  }
  return undefined;
}

class Formatters {
  private readonly folders = new Map<string, ConfigFolder>();
  private readonly others = new Map<ConfigFolder, FormatterConfig[]>();
  private readonly stated = new Map<ConfigFolder, FormatterConfig[]>();
  private readonly implied = new Map<ConfigFolder, FormatterConfig[]>();
  private readonly editorConfigs: EditorConfigs;

  constructor(
    private readonly host: Host,
    private readonly disk: Disk,
  ) {
    this.editorConfigs = new EditorConfigs(disk);
  }

  configFor(file: SourceFile): Configured | undefined {
    const folder = this.folderAt(dirname(file.path));
    const stated = this.nearest(folder, this.statedIn);
    const implied = this.nearest(folder, this.impliedIn);
    if (!stated && !implied) return this.bareDeno(folder, file);
    // Where Biome only lints, say, another formatter may be in use without a config.
    const found = firstCovering([...(stated ?? []), ...(implied ?? [])], folder, file.path);
    return found?.isTacit ? this.besideTacitDeno(found, folder, file) : found;
  }

  /** A deno.json may be there only to run the tests, in a project that is formatted otherwise. */
  private besideTacitDeno(deno: Configured, folder: ConfigFolder, file: SourceFile): Configured {
    const others =
      this.nearest(folder, this.othersIn) ??
      lineageOf(folder).flatMap((one) => prettierUseIn(one) ?? []);
    const other = firstCovering(others, folder, file.path);
    const fitsDeno = !contradicts(file, expectedBy(deno));
    if (other && !(fitsDeno && contradicts(file, expectedBy(other)))) return other;
    return fitsDeno ? deno : { ...deno, isPartial: true };
  }

  private nearest(
    start: ConfigFolder,
    configsIn: (folder: ConfigFolder) => FormatterConfig[],
  ): FormatterConfig[] | undefined {
    const folder = lineageOf(start).find((candidate) => configsIn(candidate).length);
    return folder && configsIn(folder);
  }

  /** Biome comes first: a project that has both mostly keeps Prettier for other languages. */
  private readonly othersIn = (folder: ConfigFolder): FormatterConfig[] =>
    cached(this.others, folder, () =>
      [biomeConfigIn(folder), prettierConfigIn(folder)].flatMap((config) => config ?? []),
    );

  private readonly statedIn = (folder: ConfigFolder): FormatterConfig[] =>
    cached(this.stated, folder, () =>
      this.othersIn(folder).concat((isSurelyDeno(folder) && denoConfigIn(folder)) || []),
    );

  private readonly impliedIn = (folder: ConfigFolder): FormatterConfig[] =>
    cached(this.implied, folder, () =>
      [prettierUseIn(folder) ?? denoConfigIn(folder)].flatMap((config) => config ?? []),
    );

  /** `deno fmt` needs no config, so Deno code that is written its way is taken to use it. */
  private bareDeno(folder: ConfigFolder, file: SourceFile): Configured | undefined {
    if (!DENO_CODE.test(file.text)) return undefined;
    const configured = denoFormatting(folder, file.path);
    const expected = expectedBy(configured);
    const seen = { ...expected, ...inferRules(file, expected, 'deno') };
    const keys = ['printWidth', 'tabWidth', 'useTabs', 'singleQuote', 'semi'] as const;
    return keys.every((key) => seen[key] === expected[key]) ? configured : undefined;
  }

  private folderAt(path: string): ConfigFolder {
    const { disk, editorConfigs } = this;
    return cached(this.folders, path, () => {
      const manifest = join(path, 'package.json');
      return {
        path,
        disk,
        editorConfigs,
        manifest: disk.stat(manifest) && disk.readJson(manifest),
        parent: isProjectRoot(disk, path) ? undefined : this.folderAt(dirname(path)),
        resolve: (specifier, from) => this.host.resolve(specifier, from),
      };
    });
  }
}

function settingsFrom(configured: Configured, file: SourceFile): Settings {
  const { formatter, stated, isPartial, dprint } = configured;
  const expected = expectedBy(configured);
  return {
    ...expected,
    ...(isPartial && inferRules(file, expected, formatter)),
    ...stated,
    formatter,
    dprint,
  };
}

const formattersByHost = new WeakMap<Host, Formatters>();
const settingsByFile = attached<SourceFile, Settings | undefined>();

/** Nothing when no formatter looks at the file. */
export function settingsFor(file: SourceFile, host: Host): Settings | undefined {
  const disk = host.project?.disk;
  if (!disk || !isAbsolute(file.path)) return undefined;
  return cached(settingsByFile, file, () => {
    const formatters = cached(formattersByHost, host, () => new Formatters(host, disk));
    const configured = formatters.configFor(file);
    return configured && !optsOut(file, configured) ? settingsFrom(configured, file) : undefined;
  });
}
