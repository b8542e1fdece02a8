import type { Disk } from '../../../model/disk';
import type { Table } from './config-data';
import type { EditorConfigs } from './editorconfig';

/** A folder that may hold a formatter's config, and the ways out of it. */
export interface ConfigFolder {
  path: string;
  disk: Disk;
  editorConfigs: EditorConfigs;
  /** Its package.json. */
  manifest?: Table;
  /** Nothing at the root of a repository. */
  parent?: ConfigFolder;
  /** The file of a shared config, by its path or its package. */
  resolve(specifier: string, fromFile: string): string | undefined;
}

export function lineageOf(folder: ConfigFolder): ConfigFolder[] {
  return folder.parent ? [folder, ...lineageOf(folder.parent)] : [folder];
}
