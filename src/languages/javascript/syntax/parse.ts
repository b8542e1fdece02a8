import { parse, type ParserOptions, type ParserPlugin } from '@babel/parser';
import type { File } from '@babel/types';
import {
  MAX_SOURCE_LENGTH,
  SourceError,
  TOO_DEEP,
  TOO_LARGE,
  messageOf,
} from '../../../model/errors';

export const SOURCE_EXTENSION = /\.(?:[mc]?[jt]s|[jt]sx)$/i;

export const isTypeScript = (path: string): boolean => /\.(?:[mc]?ts|tsx)$/i.test(path);
export const isDeclarationFile = (path: string): boolean => /\.d\.[mc]?ts$/i.test(path);

const NEWER_SYNTAX: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deprecatedImportAssert',
  'explicitResourceManagement',
  'deferredImportEvaluation',
  'sourcePhaseImports',
  'exportDefaultFrom',
];

/** Plugin sets to try in turn: the two decorator syntaxes exclude each other, and Flow is slow. */
function pluginSets(path: string, text: string): ParserPlugin[][] {
  const withDecorators = (...base: ParserPlugin[]): ParserPlugin[][] => [
    [...base, ...NEWER_SYNTAX, 'decorators-legacy'],
    [...base, ...NEWER_SYNTAX, 'decorators'],
  ];
  if (/\.tsx$/i.test(path)) return withDecorators('typescript', 'jsx');
  if (isTypeScript(path)) return withDecorators(['typescript', { dts: isDeclarationFile(path) }]);
  const flow = withDecorators('jsx', 'flow');
  // With the pragma, `f<T>(x)` is a call, which plain JavaScript would read as two comparisons.
  return text.includes('@flow') ? flow : [[], ['jsx'], ...flow];
}

interface BabelError {
  pos?: number;
  loc?: { line: number; column: number };
}

export function parseSource(path: string, text: string): File {
  if (text.length > MAX_SOURCE_LENGTH) throw new SourceError(path, TOO_LARGE);
  // Babel accepts a shebang only as the very first character.
  const skipped = text.startsWith('\ufeff') ? 1 : 0;
  const options: ParserOptions = {
    sourceType: /\.m[jt]s$/i.test(path) ? 'module' : 'unambiguous',
    startIndex: skipped,
    startColumn: 0,
    attachComment: false,
    allowReturnOutsideFunction: true,
    allowNewTargetOutsideFunction: true,
    allowUndeclaredExports: true,
  };
  let furthest: BabelError | undefined;
  for (const plugins of pluginSets(path, text)) {
    try {
      return parse(text.slice(skipped), { ...options, plugins });
    } catch (error) {
      if (error instanceof RangeError) throw new SourceError(path, TOO_DEEP);
      const failure = error as BabelError;
      if (!furthest || (failure.pos ?? 0) > (furthest.pos ?? 0)) furthest = failure;
    }
  }
  const place = furthest?.loc;
  throw new SourceError(
    path,
    `cannot be parsed: ${messageOf(furthest).replace(/\.? \(\d+:\d+\)$/, '')}`,
    place && { line: place.line, column: place.column + 1 },
  );
}
