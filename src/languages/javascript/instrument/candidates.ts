// Tests that need no parser, so that most modules load without one.
import { relative } from 'node:path';

export const mayHaveAsserts = (source: string): boolean =>
  /['"/:]assert(?:\/strict|\.\w+)?['"]|\b(?:assert|(?:node|raw)Assert)\d*(?:\s*[(),:;}]|\.(?:ok|isOk)\b| as )/.test(
    source,
  );

export const isProjectFile = (path: string): boolean =>
  /\.(?:[mc]?[jt]s|[jt]sx)$/.test(path) && !/[\\/]node_modules[\\/]/.test(path);

const TEST_PATH = /(?:^|[^a-z])(?:tests?|testing|specs?|e2e)(?![a-z])|(?:Test|Spec)s?(?![a-z])/;

/** A module that exports something, and that nothing in its path or text marks as part of the tests. */
export const isShipped = (source: string, path: string): boolean =>
  !TEST_PATH.test(relative('', path)) &&
  /^\s*export\b|\bexports\b/m.test(source) &&
  !/^\s*(?:describe|suite|it|test)(?:\.\w+)?\(\s*['"`]/m.test(source);
