// What one file does to a global, and which other files it runs on the way.
import type * as t from '@babel/types';
import { attached } from '../../../model/attached';
import { cached } from '../../../model/collections';
import {
  GLOBAL_OBJECT,
  alternativesOf,
  mayBeSame,
  oneOf,
  opaque,
  type Value,
} from '../meaning/values';
import { isReference, lookup } from '../syntax/bindings';
import {
  ancestor,
  dottedName,
  isCall,
  isFunction,
  loadedModule,
  parentOf,
  stringValue,
  withWrappers,
  type Call,
} from '../syntax/nodes';
import { isDeclarationFile } from '../syntax/parse';
import { CALLS } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { isSettled, valueWritten, type Step } from './members';
import { mayLeadToHelper } from './names';
import { Tracer, type TraceScope } from './tracer';
import { traceBinding } from './variables';
import type { Workspace } from './workspace';
import { alwaysRuns } from './wrappers';
import { assignmentTo, globalStubsOf, writesOf } from './writes';

export interface GlobalStep extends Step {
  site: t.Node;
  /** A declaration at the top of a script, which is a global only to scripts that run beside it. */
  isDeclared?: boolean;
}

const ROOT_NAMES = ['globalThis', 'global', 'window', 'self'];

interface Installer {
  site: t.Node;
  param: t.Node;
  home: SourceFile;
}

/** Functions that are handed the global object, as in `require('./helpers').install(global)`. */
function installersIn(workspace: Workspace, file: SourceFile): Installer[] {
  return ROOT_NAMES.flatMap((name) => file.globalUses(name)).flatMap((use) => {
    const site = parentOf(withWrappers(use));
    const index = isCall(site) ? (site.arguments as t.Node[]).indexOf(withWrappers(use)) : -1;
    if (index < 0 || isFunction((site as Call).callee)) return [];
    const installer = new Tracer(workspace).callee(file, (site as Call).callee);
    const param = installer.kind === 'function' && installer.node.params[index];
    return param ? { site: site!, param, home: installer.file } : [];
  });
}

function writtenIn(
  workspace: Workspace,
  file: SourceFile,
  path: string[],
  scope?: TraceScope,
  within?: t.Node,
): GlobalStep[] {
  const name = path.at(-1)!;
  const owner: Value = { kind: 'global', path: path.slice(0, -1) };
  return writesOf(file, name).flatMap((write) => {
    const tracer = new Tracer(workspace, scope);
    if (!mayBeSame(tracer.owner(file, write.target), owner)) return [];
    const value = valueWritten(tracer, file, write);
    // What cannot be read seems to have every name.
    const isGuess = write.key === name && /^(opaque|external|global)$/.test(value?.kind ?? '');
    const isLibrary = value?.kind === 'external' && mayLeadToHelper(name);
    if (isGuess && !isLibrary && !write.isUnsure) return [];
    const overrides = !isGuess && isSettled(file, write.site, undefined, within);
    return { value, site: write.site, overrides };
  });
}

function namedIn(workspace: Workspace, file: SourceFile, name: string): GlobalStep[] {
  const steps: GlobalStep[] = [];
  const declared = lookup(name, file.program);
  const isExported = file.usesCommonJs && !/\btypeof (module|exports|require)\b/.test(file.text);
  // The parser takes the `export` inside a namespace for a module's.
  const isScript =
    file.program.sourceType === 'script' ||
    (declared?.declaration.type === 'TSModuleDeclaration' &&
      !file.program.body.some(({ type }) => /^(TS)?(Import|Export)/.test(type)));
  if (declared && isScript && !isExported) {
    const value = traceBinding(new Tracer(workspace), file, declared);
    steps.push({ value, site: file.program, overrides: true, isDeclared: true });
  }
  const add = (site: t.Node, source: t.Node): void => {
    const value = new Tracer(workspace).trace(file, source);
    const known = value.kind === 'unrelated' ? opaque(file, site) : value;
    steps.push({ value: known, site, overrides: isSettled(file, site) });
  };
  for (const mention of file.names.get(name) ?? []) {
    const site = isReference(mention) && assignmentTo(mention);
    if (site && !lookup(name, mention)) add(site, site.right);
  }
  for (const source of globalStubsOf(file, name)) add(parentOf(source)!, source);
  return steps;
}

const installers = attached<SourceFile, Installer[]>();

function findSteps(workspace: Workspace, file: SourceFile, path: string[]): GlobalStep[] {
  if (isDeclarationFile(file.path)) return [];
  const installed = cached(installers, file, () => installersIn(workspace, file)).flatMap(
    ({ site, param, home }) =>
      writtenIn(workspace, home, path, { givens: new Map([[param, GLOBAL_OBJECT]]) }, param)
        .filter((step) => ancestor(step.site, (up) => up === parentOf(param)))
        .map((step) => ({ ...step, site, overrides: step.overrides && alwaysRuns(site) })),
  );
  const named = path.length === 1 ? namedIn(workspace, file, path[0]!) : [];
  const self: Value = { kind: 'global', path };
  return [...named, ...writtenIn(workspace, file, path), ...installed].flatMap((step) => {
    // `globalThis.ok_ = globalThis.ok_ || …` keeps what was there.
    const values = step.value ? alternativesOf(step.value) : [];
    const value = oneOf(values.filter((one) => !mayBeSame(one, self)));
    const keepsOld = values.some((one) => mayBeSame(one, self));
    return value ? { ...step, value, overrides: step.overrides && !keepsOld } : [];
  });
}

const steps = attached<SourceFile, Map<string, GlobalStep[]>>();

export const globalStepsIn = (
  workspace: Workspace,
  file: SourceFile,
  path: string[],
): GlobalStep[] =>
  cached(
    cached(steps, file, () => new Map()),
    path.join('.'),
    () => findSteps(workspace, file, path).sort((a, b) => a.site.start! - b.site.start!),
  );

export interface Load {
  site: t.Node;
  path: string;
  /** Whether it shares the loading file's globals, as `importScripts` makes it. */
  isScript: boolean;
}

const SCRIPT_LOADER = /^(importScripts|load|loadScript|__loadScript|d8\.file\.execute|include)$/;
const loads = attached<SourceFile, Load[]>();

/** The files that it runs for their effects. */
export const loadsOf = ({ host }: Workspace, file: SourceFile): Load[] =>
  cached(loads, file, () => {
    const found: Load[] = [];
    const add = (site: t.Node, specifier: string | undefined, isScript: boolean): void => {
      const relative = isScript && !specifier?.startsWith('.') ? `./${specifier}` : specifier;
      const path = specifier && host.resolve(relative!, file.path);
      if (path) found.push({ site, path, isScript });
    };
    for (const { value } of file.comments)
      add(file.program, /^\s*META:\s*script=(\S+)/.exec(value)?.[1], true);
    for (const statement of file.program.body)
      if (statement.type === 'ImportDeclaration' && !statement.specifiers.length)
        add(file.program, statement.source.value, false);
    for (const call of (file.names.get(CALLS) ?? []) as Call[]) {
      const site = parentOf(call)!.type === 'AwaitExpression' ? parentOf(call)! : call;
      if (!/^(ExpressionStatement|LogicalExpression)$/.test(parentOf(site)!.type)) continue;
      if (!SCRIPT_LOADER.test(dottedName(call.callee) ?? '')) add(site, loadedModule(site), false);
      else for (const argument of call.arguments) add(site, stringValue(argument), true);
    }
    return found;
  });

const NO_CODE = /\.(?:css|scss|sass|less|json|svg|html)$/;

/** A module of the project that the file runs for its effects, and that cannot be read. It may define anything. */
export function unreadSetupOf(workspace: Workspace, file: SourceFile): string | undefined {
  return file.program.body
    .map((statement) =>
      statement.type === 'ImportDeclaration'
        ? !statement.specifiers.length && statement.source.value
        : statement.type === 'ExpressionStatement' && loadedModule(statement.expression),
    )
    .filter((specifier) => typeof specifier === 'string')
    .find(
      (specifier) =>
        !NO_CODE.test(specifier) &&
        workspace.isOwnModule(specifier, file) &&
        !workspace.openImport(specifier, file),
    );
}
