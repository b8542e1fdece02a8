import { resolve } from 'node:path';
import { planFile } from './languages/javascript/plan';
import type { Host, Options, Result } from './model/types';
import { Project } from './run/project';

export { SourceError, UsageError } from './model/errors';
export type { Plan } from './languages/javascript/plan';
export type { Reason } from './model/reasons';
export type {
  ConvertedFinding,
  DialectName,
  Edit,
  EqualityMode,
  Finding,
  Host,
  LeftFinding,
  Location,
  Note,
  Options,
  Origin,
  Result,
} from './model/types';

export interface ConvertOptions extends Options {
  /** Gives access to other files, such as imported helpers. Without one, only the source is read. */
  host?: Host;
}

/** Works out what can be converted, for callers that then pick some of the calls. */
export function plan(
  source: string,
  filename: string,
  { host, ...options }: ConvertOptions = {},
): ReturnType<typeof planFile> {
  if (typeof source !== 'string' || typeof filename !== 'string')
    throw new TypeError('expected the source text and its file name');
  return planFile(
    source,
    host && diskHosts.has(host) ? resolve(filename) : filename,
    options,
    host,
  );
}

/** Converts every call that can be. The file name's extension chooses the syntax. */
export function convert(source: string, filename: string, options?: ConvertOptions): Result {
  return plan(source, filename, options).convert();
}

const diskHosts = new WeakSet<Host>();

/** A host that reads from disk, as the command does. It caches, so make a new one after files change. */
export function createFileSystemHost({ types }: { types?: boolean } = {}): Host {
  const { host } = new Project({ flags: { types } });
  diskHosts.add(host);
  return host;
}
