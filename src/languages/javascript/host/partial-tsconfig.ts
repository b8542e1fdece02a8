// A tsconfig that extends a package which is not installed. All that can be read of it still counts.
import { dirname, join, resolve } from 'node:path';
import type { TsConfigJsonResolved } from 'get-tsconfig';
import type { Disk } from '../../../model/disk';
import { relativePath } from '../../../system/disk';

type Json = Record<string, unknown>;

interface Level {
  folder: string;
  data: Json;
  options: Json;
}

const stringsOf = (value: unknown): string[] =>
  [value].flat().filter((one) => typeof one === 'string');

function baseFile(disk: Disk, name: string, folder: string): string | undefined {
  return [name, `${name}.json`, `${name}/tsconfig.json`]
    .map((one) =>
      /^[./]/.test(one) ? resolve(folder, one) : disk.nearest(join('node_modules', one), folder),
    )
    .find((path) => path && disk.stat(path)?.isFile());
}

/** From the furthest base to the file itself. */
function levelsOf(disk: Disk, path: string | undefined, seen: Set<string>): Level[] {
  if (!path || seen.has(path)) return [];
  seen.add(path);
  const [folder, data] = [dirname(path), disk.readJson(path)];
  return [
    ...stringsOf(data.extends).flatMap((name) =>
      levelsOf(disk, baseFile(disk, name, folder), seen),
    ),
    { folder, data, options: Object(data.compilerOptions) as Json },
  ];
}

export function readPartialTsconfig(disk: Disk, path: string): TsConfigJsonResolved {
  const levels = levelsOf(disk, path, new Set());
  const home = dirname(path);
  const moved = (value: unknown, from: string): string[] =>
    stringsOf(value).map(
      (one) => `./${relativePath(home, resolve(from, one.replace('${configDir}', home)))}`,
    );
  const inherited = (key: string): string[] | undefined => {
    const level = levels.findLast(({ data }) => data[key]);
    return level && moved(level.data[key], level.folder);
  };
  const withBase = levels.findLast(({ options }) => options.baseUrl);
  const withPaths = levels.findLast(({ options }) => options.paths);
  const [baseUrl] = withBase ? moved(withBase.options.baseUrl, withBase.folder) : [];
  const paths = Object.entries(Object(withPaths?.options.paths) as Json).map(([key, targets]) => [
    key,
    baseUrl ? stringsOf(targets) : moved(targets, withPaths!.folder),
  ]);
  const options = Object.assign({}, ...levels.map((level) => level.options)) as Json;
  return {
    compilerOptions: { ...options, baseUrl, paths: Object.fromEntries(paths) },
    include: inherited('include'),
    exclude: inherited('exclude'),
    files: inherited('files'),
    references: levels.at(-1)!.data.references as TsConfigJsonResolved['references'],
  };
}
