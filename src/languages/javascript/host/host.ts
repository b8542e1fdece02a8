import { cached } from '../../../model/collections';
import type { ProjectView } from '../../../model/language';
import type { Host } from '../resolve/host';
import { Checker } from './checker';
import { DenoConfigs } from './deno-config';
import { GlobalSources } from './global-sources';
import { Modules } from './modules';
import { PageImports } from './page-imports';
import { Pages } from './pages';
import { Tsconfigs } from './tsconfig';

function createHost(project: ProjectView): Host {
  const { disk } = project;
  const deno = new DenoConfigs(disk);
  const tsconfigs = new Tsconfigs(disk, deno);
  const pages = new Pages(project);
  const modules = new Modules(disk, tsconfigs, deno, new PageImports(pages));
  const scripts = (project.runFiles ?? []).filter((file) => /\.[mc]?[jt]sx?$/i.test(file));
  const checker = new Checker(tsconfigs, scripts, project.isLive);
  const globalSources = new GlobalSources(project);
  return {
    project,
    readFile: (path) => disk.readText(path),
    resolve: (specifier, from, kind) => modules.resolve(specifier, from, kind),
    unalias: (specifier, from) => modules.unalias(specifier, from),
    releaseOf: (name, from) => modules.releaseOf(name, from),
    isOwnModule: (specifier, from) => modules.isOwn(specifier, from),
    isDeno: (file) => deno.governs(file),
    pagesLoading: (file) => pages.loading(file),
    globalSources: (from) => globalSources.groupsFor(from),
    packageType: (file) => modules.packageType(file),
    compilerSettings: (file) => tsconfigs.compilerSettings(file),
    typeFacts: (file, text) =>
      project.configFor(file).types ? checker.factsFor(file, text) : undefined,
  };
}

const hosts = new WeakMap<ProjectView, Host>();

/** The project's files as the engine asks for them. */
export const hostFor = (project: ProjectView): Host =>
  cached(hosts, project, () => createHost(project));
