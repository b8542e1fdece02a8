import { dirname, join } from 'node:path';
import type { Conclusion, Language, PlannedFile, ProjectView } from '../../model/language';
import type { Options } from '../../model/options';
import { relativePath } from '../../system/disk';
import { firstRelease } from './first-release';
import { hostFor } from './host/host';
import { changesExporting, newExportsOf } from './imports/exporting';
import { unusedModules } from './imports/orphans';
import type { JavaScriptNote } from './note';
import { softHelperNotes, summarize } from './notes';
import { OPTIONS } from './options';
import { planFile } from './plan';
import { vocabularyOf } from './resolve/vocabulary';
import { workspaceOf } from './resolve/workspace';

function withModulesAsSeenFrom(file: string, options: Options, project: ProjectView): Options {
  const host = hostFor(project);
  const asSeenFromFile = (specifier: string | undefined): string | undefined => {
    if (!specifier?.startsWith('.') || host.resolve(specifier, file)) return specifier;
    // One relative path cannot be right for files in different folders, so it is taken from where the user wrote it.
    const folder = [process.cwd(), project.baseOf(file)].find((from) =>
      host.resolve(specifier, join(from, 'any.js')),
    );
    return folder
      ? relativePath(dirname(file), join(folder, specifier)).replace(/^(?!\.\.\/)/, './')
      : specifier;
  };
  return {
    ...options,
    assertModule: asSeenFromFile(options.assertModule),
    helpersFrom: asSeenFromFile(options.helpersFrom),
  };
}

function conclude(files: readonly PlannedFile[], project: ProjectView): Conclusion<JavaScriptNote> {
  const workspace = workspaceOf(hostFor(project));
  const exports = newExportsOf(files);
  return {
    changes: changesExporting(exports, workspace),
    notes: [
      ...softHelperNotes(files),
      ...exports.map(({ path, ...at }) => ({ path, note: { kind: 'exported' as const, ...at } })),
      ...unusedModules(files, workspace).map((path) => ({
        path,
        note: { kind: 'unused-module' as const },
      })),
    ],
  };
}

export const javascript: Language<JavaScriptNote> = {
  names: ['JavaScript', 'TypeScript'],
  extensions: [
    '.js',
    '.mjs',
    '.cjs',
    '.jsx',
    '.ts',
    '.mts',
    '.cts',
    '.tsx',
    '.html',
    '.htm',
    '.vue',
    '.svelte',
  ],
  editorIds: {
    javascript: '.js',
    javascriptreact: '.jsx',
    typescript: '.ts',
    typescriptreact: '.tsx',
    html: '.html',
    vue: '.vue',
    svelte: '.svelte',
  },
  commentPrefix: '//',
  projectFiles: ['tsconfig.json', 'package.json'],
  options: OPTIONS,
  checkOptions: (options) => void vocabularyOf(options),
  plan: (text, path, options, project) =>
    project
      ? planFile(text, path, withModulesAsSeenFrom(path, options, project), hostFor(project))
      : planFile(text, path, options),
  firstRelease,
  conclude,
  summarize,
};
