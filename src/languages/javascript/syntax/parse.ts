import { parse, type ParserOptions, type ParserPlugin } from '@babel/parser';
import type { File } from '@babel/types';
import {
  MAX_SOURCE_LENGTH,
  SourceError,
  TOO_DEEP,
  TOO_LARGE,
  messageOf,
} from '../../../model/errors';
import type { Range } from '../../../model/places';
import { parseWithFlowCasts } from './flow-casts';
import { countCommentsNatively, parseNatively } from './native/parser';
import { CONTAINER_EXTENSION, scopeUnitsOf, type ScriptBlock } from './script-blocks';

export const SOURCE_EXTENSION = /\.(?:[mc]?[jt]s|[jt]sx|html?|vue|svelte)$/i;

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

/** Babel accepts decorators after `export` and on parameters, but not both at once. TypeScript does. */
const TOLERATED = new Set(['UnsupportedParameterDecorator']);

function parseWith(code: string, options: ParserOptions, plugins: ParserPlugin[]): File {
  const file = parse(code, { ...options, plugins, errorRecovery: plugins.includes('decorators') });
  const error = file.errors?.find(({ reasonCode }) => !TOLERATED.has(reasonCode));
  if (error) throw error;
  return file;
}

/** `syntaxPath` chooses the syntax, and `path` is named in errors. */
function parseCode(path: string, syntaxPath: string, code: string, place: ParserOptions): File {
  const options: ParserOptions = {
    sourceType: /\.m[jt]s$/i.test(path) ? 'module' : 'unambiguous',
    attachComment: false,
    allowReturnOutsideFunction: true,
    allowNewTargetOutsideFunction: true,
    allowUndeclaredExports: true,
    ...place,
  };
  let furthest: BabelError | undefined;
  for (const plugins of pluginSets(syntaxPath, code)) {
    try {
      const parseIt = (text: string): File => parseWith(text, options, plugins);
      return plugins.includes('flow')
        ? parseWithFlowCasts(code, place.startIndex ?? 0, parseIt)
        : parseIt(code);
    } catch (error) {
      if (error instanceof RangeError) throw new SourceError(path, TOO_DEEP);
      const failure = error as BabelError;
      if (!furthest || (failure.pos ?? 0) > (furthest.pos ?? 0)) furthest = failure;
    }
  }
  const at = furthest?.loc;
  throw new SourceError(
    path,
    `cannot be parsed: ${messageOf(furthest).replace(/\.? \(\d+:\d+\)$/, '')}`,
    at && { line: at.line, column: at.column + 1 },
  );
}

/** A part of a file, with the positions that it has in the whole. */
export function parsePart(
  path: string,
  text: string,
  { start, end }: Range,
  extension = '.js',
  isModule = false,
): File {
  const lines = text.slice(text.startsWith('\ufeff') ? 1 : 0, start).split(/\r\n?|\n/);
  return parseCode(path, extension, text.slice(start, end), {
    sourceType: isModule ? 'module' : 'script',
    startIndex: start,
    startLine: lines.length,
    startColumn: lines.at(-1)!.length,
  });
}

export type ParsedFile = File & { blocks?: ScriptBlock[] };

/** One program of the blocks in the first scope unit. */
function parseContainer(path: string, text: string): ParsedFile {
  const [unit = []] = scopeUnitsOf(path, text);
  const parts = unit.flatMap((block) => {
    try {
      return { block, file: parsePart(path, text, block, block.extension, block.isModule) };
    } catch (error) {
      // Pages are often a server's templates. Such a script matters only if it may hold an assertion.
      if (/assert|\b(?:ok|eq)_/i.test(text.slice(block.start, block.end))) throw error;
      return [];
    }
  });
  const first = parts[0]?.file ?? parse('');
  const last = parts.at(-1)?.file ?? first;
  first.program.body = parts.flatMap(({ file }) => file.program.body);
  first.program.end = first.end = last.end;
  first.comments = parts.flatMap(({ file }) => file.comments ?? []);
  return Object.assign(first, { blocks: parts.map(({ block }) => block) });
}

export function parseSource(path: string, text: string): ParsedFile {
  if (text.length > MAX_SOURCE_LENGTH) throw new SourceError(path, TOO_LARGE);
  if (CONTAINER_EXTENSION.test(path)) return parseContainer(path, text);
  const native = parseNatively(path, text);
  if (native) return native;
  // Babel accepts a shebang only as the very first character.
  const skipped = text.startsWith('\ufeff') ? 1 : 0;
  return parseCode(path, path, text.slice(skipped), { startIndex: skipped, startColumn: 0 });
}

/** Parses a text whose tree nobody needs. Throws as `parseSource` does. */
export const countComments = (path: string, text: string): number =>
  (CONTAINER_EXTENSION.test(path) ? undefined : countCommentsNatively(path, text)) ??
  parseSource(path, text).comments!.length;
