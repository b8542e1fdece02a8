import { resolve } from 'node:path';
import { DEFAULT_LANGUAGE, languageOf, loadLanguagesOf } from './languages';
import { hostFor } from './languages/javascript/host/host';
import type { JavaScriptNote } from './languages/javascript/note';
import { planFile } from './languages/javascript/plan';
import type { Host } from './languages/javascript/resolve/host';
import type { PythonNote } from './languages/python/notes';
import type { Options } from './model/options';
import type { Plan as PlanWith, Result as ResultWith } from './model/plan';
import { Project } from './run/project';

export type { Edit } from './model/edits';
export { SourceError, UsageError } from './model/errors';
export type { ConvertedFinding, Finding, LeftFinding, Origin } from './model/findings';
export type { DialectName, EqualityMode } from './model/options';
export type { Location } from './model/places';
export type { Reason } from './model/reasons';
export type { Host, Options };

export type Note = JavaScriptNote | PythonNote;
export type Plan = PlanWith<Note>;
export type Result = ResultWith<Note>;

export interface ConvertOptions extends Options {
  /** Gives access to other files, such as imported helpers. Without one, only the source is read. */
  host?: Host;
}

const projects = new WeakMap<Host, Project>();

/** Works out what can be converted, for callers that then pick some of the calls. */
export function plan(
  source: string,
  filename: string,
  { host, ...options }: ConvertOptions = {},
): Plan {
  if (typeof source !== 'string' || typeof filename !== 'string')
    throw new TypeError('expected the source text and its file name');
  const project = host && projects.get(host);
  const path = project ? resolve(filename) : filename;
  const language = languageOf(filename) ?? DEFAULT_LANGUAGE;
  // A caller's own host answers JavaScript's questions only.
  return language === DEFAULT_LANGUAGE
    ? planFile(source, path, options, host)
    : (language.plan(source, path, options, project) as Plan);
}

/** Converts every call that can be. The file name's extension chooses the syntax. */
export function convert(source: string, filename: string, options?: ConvertOptions): Result {
  return plan(source, filename, options).convert();
}

/** Loads the parser for files like this one. Python needs that before `convert` or `plan`. */
export const prepare = (filename: string): Promise<void> => loadLanguagesOf([String(filename)]);

/** `convert` for a file in any language, with its parser loaded first. */
export async function convertAsync(
  source: string,
  filename: string,
  options?: ConvertOptions,
): Promise<Result> {
  await prepare(filename);
  return convert(source, filename, options);
}

/** A host that reads from disk, as the command does. It caches, so make a new one after files change. */
export function createFileSystemHost({ types }: { types?: boolean } = {}): Host {
  const project = new Project({ flags: { types } });
  const host = hostFor(project);
  projects.set(host, project);
  return host;
}
