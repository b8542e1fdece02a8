// What a file runs on, as far as the file, its helpers and its project show it.
import { dirname, join } from 'node:path';
import { cached } from '../../../model/collections';
import type { Disk } from '../../../model/disk';
import { DENO_MODULE } from '../dialects/deno';
import { isWebPlatformTest } from '../dialects/detect';
import type { Workspace } from '../resolve/workspace';
import { ancestor, isCall, isFunction, parentOf } from '../syntax/nodes';
import { SourceFile } from '../syntax/source-file';
import { isRelative, modulesLoadedBy, requireCalls, requiredBy } from './loads';
import { scriptsLoadedBy } from './neighbours';
import { projectFilesOf } from './project-files';

/**
 * `node` can load `node:assert`. `modules` can import, but not from Node: Deno, a browser, a bundle.
 * A `script` cannot import at all.
 */
export type Platform = 'node' | 'modules' | 'script';

const OUTSIDE_NODE_MODULE = /^(?:https?:|jsr:|npm:|qjs:|gi:|k6(?:\/|$)|std$|\/(?!\/))/;
const NODE_ONLY_MODULE = /^(?:node:|(?:fs|child_process|module|net|worker_threads)(?:\/|$))/;
const BROWSER_TEST_MODULE =
  /^(?:@web\/test-runner|@esm-bundle\/|@open-wc\/testing|@vitest\/browser|vitest\/browser|vitest-browser-|ember-qunit)/;
const BROWSER_RUNNER =
  /^(?:karma|testem|zuul|airtap|mochify|@mochify\/cli|jasmine-browser-runner|web-test-runner|@web\/test-runner|@vitest\/browser.*|playwright-test|mocha-headless-chrome|mocha-chrome|ember-cli)$/;
const NODE_RUNNER =
  /^(?:jest|vitest|react-scripts|jsdom.*|happy-dom|@playwright\/test|playwright|puppeteer.*)$/;
const SHELL_GLOBALS = ['scriptArgs', '__loadScript', '$262', 'WScript', 'd8', 'importScripts'];
const SHELL_TEXT = /\b__loadScript\(|\bscriptArgs\b|\bfrom ["'](?:std|qjs:\w+)["']/;
const MAX_SIBLINGS = 40;

const uses = (file: SourceFile, ...names: string[]): boolean =>
  names.some((name) => file.globalUses(name).length > 0);

const calls = (file: SourceFile, name: string): boolean =>
  file.globalUses(name).some((use) => isCall(parentOf(use)));

const GUARD = /^(IfStatement|ConditionalExpression|LogicalExpression|TryStatement)$/;

/** A `require` that runs whatever the platform, so that the file cannot load without one. */
const needsRequire = (file: SourceFile): boolean =>
  requireCalls(file).some((call) => !ancestor(call, (up) => GUARD.test(up.type) || isFunction(up)));

/** `typeof module !== 'undefined'` and the like: it is written to run without CommonJS too. */
const guardsCommonJs = (file: SourceFile): boolean =>
  ['require', 'module', 'exports'].some((name) =>
    file.globalUses(name).some((use) => ancestor(use, (up) => GUARD.test(up.type))),
  );

/** It imports one of Node's modules that no bundler stands in for, so it can import another. */
const loadsFromNode = (file: SourceFile): boolean =>
  (file.program.sourceType === 'module' || needsRequire(file)) &&
  modulesLoadedBy(file).some((module) => NODE_ONLY_MODULE.test(module));

function dependenciesAround(disk: Disk, path: string): string[] {
  const manifest = disk.nearest('package.json', dirname(path));
  if (!manifest) return [];
  return cached(
    cached(dependencies, disk, () => new Map()),
    manifest,
    () => {
      const { dependencies: own, devDependencies } = disk.readJson(manifest);
      const above = dirname(dirname(manifest));
      const isTop = above === dirname(manifest) || disk.stat(join(dirname(manifest), '.git'));
      return [
        ...Object.keys({ ...Object(own), ...Object(devDependencies) }),
        ...(isTop ? [] : dependenciesAround(disk, join(above, 'package.json'))),
      ];
    },
  );
}
const dependencies = new WeakMap<Disk, Map<string, string[]>>();

function isDenoProject(disk: Disk, path: string): boolean {
  const depthOf = (name: string): number =>
    dirname(disk.nearest(name, dirname(path)) ?? '.').replace(/^\.$/, '').length;
  return Math.max(depthOf('deno.json'), depthOf('deno.jsonc')) > depthOf('package.json');
}

/** A repository of JavaScript for Node has a package.json. An engine's or a site's need not. */
const isScriptWithoutPackage = (disk: Disk, path: string): boolean =>
  /\.[jt]s$/.test(path) &&
  disk.nearest('.git', dirname(path)) !== undefined &&
  disk.nearest('package.json', dirname(path)) === undefined;

const shellFolders = new WeakMap<Workspace, Map<string, boolean>>();

/** In an engine's own suite, many tests use nothing but the language. Those beside them tell. */
function isAmongShellScripts(workspace: Workspace, path: string): boolean {
  const folder = dirname(path);
  const project = projectFilesOf(workspace);
  return cached(
    cached(shellFolders, workspace, () => new Map()),
    folder,
    () =>
      project
        .near(path)
        .filter((one) => dirname(one) === folder)
        .slice(0, MAX_SIBLINGS)
        .some((one) => SHELL_TEXT.test(project.textOf(one))),
  );
}

class Evidence {
  private readonly modules: string[];
  private readonly disk?: Disk;

  constructor(
    private readonly workspace: Workspace,
    private readonly file: SourceFile,
    private readonly homes: readonly SourceFile[],
  ) {
    const { host } = workspace;
    this.disk = host.project?.disk;
    this.modules = [file, ...homes].flatMap((from) =>
      modulesLoadedBy(from).map((module) => host.unalias?.(module, from.path) ?? module),
    );
  }

  get isDeno(): boolean {
    const { file, disk } = this;
    if (this.modules.some((module) => DENO_MODULE.test(module))) return true;
    // Code for several runtimes asks whether there is a Deno, and does not start its tests with it.
    if (uses(file, 'Deno') && /\bDeno\.(test|bench)\b/.test(file.text)) return true;
    return disk !== undefined && isDenoProject(disk, file.path) && !loadsFromNode(file);
  }

  get isInPage(): boolean {
    const { workspace, file } = this;
    if (file.isTypeScript) return false;
    const [page] = workspace.host.pagesLoading?.(file.path) ?? [];
    const isModule = file.program.sourceType === 'module';
    return page !== undefined || (isModule && projectFilesOf(workspace).isModuleOfPage(file.path));
  }

  /** No runner on Node could load it, so it stays where it is. */
  get isBoundToBrowser(): boolean {
    const { file } = this;
    return uses(file, 'goog') || calls(file, 'define') || isWebPlatformTest(file) || this.isInPage;
  }

  /** An import would make it a module, and hide its declarations from the scripts compiled with it. */
  get isTypeScriptScript(): boolean {
    const { file, disk } = this;
    if (!file.isClassicScript || !file.path.endsWith('.ts')) return false;
    if (file.program.body.some((statement) => requiredBy(statement))) return false;
    return (
      /^\/\/\/\s*<reference\s+path\b[^>]*(?<!\.d)\.ts['"]/m.test(file.text) ||
      (disk !== undefined &&
        isScriptWithoutPackage(disk, file.path) &&
        !uses(file, 'describe', 'it'))
    );
  }

  /** What only a script without modules does. */
  get isScript(): boolean {
    const { file } = this;
    return (
      uses(file, 'goog') ||
      calls(file, 'define') ||
      /\brequire(js)?\(\s*\[/.test(file.text) ||
      scriptsLoadedBy(file).length > 0 ||
      guardsCommonJs(file) ||
      // Node would keep the other file's functions to that file.
      (!file.usesCommonJs &&
        this.homes.some((home) => home.isClassicScript && !uses(home, 'global', 'globalThis')))
    );
  }

  /** The file, its helpers or a module that it imports does what only Node can. */
  get reachesNode(): boolean {
    const { file, workspace, homes } = this;
    if ([file, ...homes].some(loadsFromNode)) return true;
    return modulesLoadedBy(file).some((module) => {
      const path = isRelative(module) ? workspace.host.resolve(module, file.path) : undefined;
      const opened = path && workspace.textOf(path).includes('node:') && workspace.open(path);
      return opened instanceof SourceFile && loadsFromNode(opened);
    });
  }

  get isOutsideNode(): boolean {
    const { file, disk, workspace } = this;
    if (isWebPlatformTest(file) || uses(file, ...SHELL_GLOBALS)) return true;
    const isForeign = (module: string): boolean =>
      OUTSIDE_NODE_MODULE.test(module) || BROWSER_TEST_MODULE.test(module);
    if (this.modules.some(isForeign)) return true;
    if (uses(file, 'cy', 'Cypress')) return true;
    // A setup file that gives a script its helpers may run in Node.
    if (this.homes.some(loadsFromNode)) return false;
    const around = disk ? dependenciesAround(disk, file.path) : [];
    if (around.some((name) => BROWSER_RUNNER.test(name))) return true;
    if ([...around, ...this.modules].some((name) => NODE_RUNNER.test(name))) return false;
    if (uses(file, 'document', 'window')) return true;
    if (uses(file, 'require', 'module', 'exports', 'process', 'describe', 'it')) return false;
    const isLoose = disk && !file.isTypeScript && isScriptWithoutPackage(disk, file.path);
    if (calls(file, 'print') || isLoose) return true;
    return [file, ...this.homes].some(({ path }) => isAmongShellScripts(workspace, path));
  }
}

export interface Hints {
  hasDenoHelpers: boolean;
  /** The user moves the suite to a runner, all of which run on Node. */
  hasNodeRunner: boolean;
}

/** `homes` are the other files that define its helpers. */
export function platformOf(
  workspace: Workspace,
  file: SourceFile,
  homes: readonly SourceFile[],
  { hasDenoHelpers, hasNodeRunner }: Hints,
): Platform {
  const isModule =
    file.program.sourceType === 'module' || file.isTypeScript || /\.jsx$/i.test(file.path);
  if (file.blocks) return isModule ? 'modules' : 'script';
  const evidence = new Evidence(workspace, file, homes);
  if (hasDenoHelpers || evidence.isDeno) return 'modules';
  if (/\.cjs$/i.test(file.path)) return 'node';
  if (hasNodeRunner && !evidence.isBoundToBrowser) return 'node';
  if (file.isTypeScript && evidence.isTypeScriptScript) return 'script';
  if (!isModule && !needsRequire(file))
    return evidence.isScript || evidence.isOutsideNode || evidence.isInPage ? 'script' : 'node';
  if (loadsFromNode(file)) return 'node';
  return (evidence.isOutsideNode || evidence.isInPage) && !evidence.reachesNode
    ? 'modules'
    : 'node';
}
