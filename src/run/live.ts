import { resolve } from 'node:path';
import { isSourceFile } from '../languages';
import { cached } from '../model/collections';
import { emptyPlan, type Plan } from '../model/plan';
import { realPathOf } from '../system/disk';
import { Project, type ProjectSetup } from './project';

/** Up to this long, checking for changed files is cheap enough to do every time. */
const CHEAP_CHECK_MS = 25;

/** A project for shells that outlive a change on disk: it starts afresh when a file that it read has changed. */
export class LiveProject {
  private project: Project;
  private nextCheck = 0;

  constructor(private readonly setup: ProjectSetup) {
    this.project = new Project({ ...setup, isLive: true });
  }

  current(): Project {
    const start = performance.now();
    if (start < this.nextCheck) return this.project;
    if (this.project.disk.hasChanged()) this.project = new Project({ ...this.setup, isLive: true });
    const cost = performance.now() - start;
    this.nextCheck = cost > CHEAP_CHECK_MS ? start + 10 * cost : 0;
    return this.project;
  }

  /** For when the editor says that something was saved. */
  recheckSoon(): void {
    this.nextCheck = 0;
  }

  /** Plans a buffer, which need not exist on disk. */
  plan(text: string, name: string): Plan {
    const path = resolve(name);
    const project = this.current();
    if (!project.takes(path)) return emptyPlan(text);
    const realPath = realPathOf(path);
    return project.plan(text, isSourceFile(realPath) ? realPath : path);
  }
}

const projects = new Map<string, LiveProject>();

export const liveProjectFor = (setup: ProjectSetup): LiveProject =>
  cached(projects, JSON.stringify([process.cwd(), setup]), () => new LiveProject(setup));
