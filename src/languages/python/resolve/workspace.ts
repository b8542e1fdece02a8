import { cached } from '../../../model/collections';
import type { ProjectView } from '../../../model/language';
import { Modules } from './modules';
import { Names } from './names';
import { Outlines } from './outlines';

/** What is known of a project's Python code. Without a project, no other file is read. */
export interface Workspace {
  readonly project?: ProjectView;
  readonly modules: Modules;
  readonly outlines: Outlines;
  readonly names: Names;
}

const workspaces = new WeakMap<ProjectView, Workspace>();

function createWorkspace(project?: ProjectView): Workspace {
  const modules = new Modules(project);
  const outlines = new Outlines(modules);
  return { project, modules, outlines, names: new Names(modules, outlines) };
}

export const workspaceOf = (project?: ProjectView): Workspace =>
  project ? cached(workspaces, project, () => createWorkspace(project)) : createWorkspace();
