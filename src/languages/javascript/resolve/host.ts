import type { ProjectView } from '../../../model/language';
import type { TypeFacts } from '../operands/type-facts';

export interface CompilerSettings {
  allowsDefaultImport: boolean;
  checksIndexedAccess: boolean;
  lacksNodeTypes: boolean;
}

/** The core's only way to other files. What it reads through a host is cached for that host's life. */
export interface Host {
  /** There when the host reads from disk. A stage that needs more than the methods below starts here. */
  readonly project?: ProjectView;
  readFile(path: string): string | undefined;
  resolve(specifier: string, fromFile: string): string | undefined;
  /** Groups of files that may define globals; the first group that defines a name answers for it. */
  globalSources?(fromFile: string): Iterable<readonly string[]>;
  packageType?(file: string): 'module' | 'commonjs';
  compilerSettings?(file: string): CompilerSettings;
  typeFacts?(file: string, text: string): TypeFacts | undefined;
}
