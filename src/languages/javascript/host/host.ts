import { dirname } from 'node:path';
import { cached } from '../../../model/collections';
import type { ProjectView } from '../../../model/language';
import type { Host } from '../resolve/host';
import { Checker } from './checker';
import { GlobalSources } from './global-sources';
import { Modules } from './modules';
import { Pages } from './pages';
import { Tsconfigs } from './tsconfig';

function createHost(project: ProjectView): Host {
  const { disk } = project;
  const tsconfigs = new Tsconfigs(disk);
  const modules = new Modules(disk, tsconfigs);
  const checker = new Checker(tsconfigs, project.runFiles ?? [], project.isLive);
  const globalSources = new GlobalSources(project);
  const pages = new Pages(project);
  const packageTypes = new Map<string | undefined, 'module' | 'commonjs'>();
  return {
    project,
    readFile: (path) => disk.readText(path),
    resolve: (specifier, from) => modules.resolve(specifier, from),
    pagesLoading: (file) => pages.loading(file),
    globalSources: (from) => globalSources.groupsFor(from),
    packageType(file) {
      const manifest = disk.nearest('package.json', dirname(file));
      return cached(packageTypes, manifest, () =>
        disk.readJson(manifest).type === 'module' ? 'module' : 'commonjs',
      );
    },
    compilerSettings: (file) => tsconfigs.compilerSettings(file),
    typeFacts: (file, text) =>
      project.configFor(file).types ? checker.factsFor(file, text) : undefined,
  };
}

const hosts = new WeakMap<ProjectView, Host>();

/** The project's files as the engine asks for them. */
export const hostFor = (project: ProjectView): Host =>
  cached(hosts, project, () => createHost(project));
