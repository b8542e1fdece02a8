// oxc-parser, for large runs. Babel takes whatever it refuses, and everything where it is not installed.
import { resourceLimits } from 'node:worker_threads';
import type { File } from '@babel/types';
import type * as Oxc from 'oxc-parser' with { 'resolution-mode': 'import' };
import { lazy } from '../../../../system/lazy';
import { Untranslated, translate } from './translate';

/**
 * oxc recurses without a limit, and an overflow kills the process. One character can cost 2 kB of
 * stack, so it gets only texts that could not overflow this thread's stack at twice that.
 */
const STACK_BYTES_PER_CHARACTER = 4096;
const MIN_STACK_MB = 64;
const stackMb = resourceLimits.stackSizeMb ?? 0;
const MAX_LENGTH = stackMb < MIN_STACK_MB ? -1 : (stackMb * 2 ** 20) / STACK_BYTES_PER_CHARACTER;

let isMissing = false;

const LOAD = /^(?:Import|Export)/;

function declaredNames(statement: Oxc.Statement | Oxc.Declaration): string[] {
  const node = (statement as Oxc.ExportNamedDeclaration).declaration ?? statement;
  const ids = node.type === 'VariableDeclaration' ? node.declarations : [node as Oxc.Function];
  return ids.flatMap(({ id }) => (id?.type === 'Identifier' ? id.name : []));
}

/** In TypeScript, oxc lets a declaration take an import's name. */
function redeclaresImport({ body }: Oxc.Program): boolean {
  const imported = new Set<string>();
  for (const statement of body)
    if (statement.type === 'ImportDeclaration')
      for (const { local } of statement.specifiers) imported.add(local.name);
  return body.some((statement) => declaredNames(statement).some((name) => imported.has(name)));
}

function parseCleanly(path: string, text: string, maxLength: number): Oxc.ParseResult | undefined {
  if (isMissing || text.length > maxLength || /\.d\.[mc]?ts$/i.test(path)) return undefined;
  const lang = /\.tsx$/i.test(path) ? 'tsx' : /\.[mc]?ts$/i.test(path) ? 'ts' : 'jsx';
  // Half a surrogate pair does not survive the way through UTF-8.
  if ((lang === 'jsx' && text.includes('@flow')) || /\p{Cs}/u.test(text)) return undefined;
  const sourceType = /\.m[jt]s$/i.test(path) ? 'module' : 'unambiguous';
  let result: Oxc.ParseResult;
  try {
    const options = { lang, sourceType, rawTransfer: true, showSemanticErrors: true } as const;
    result = lazy.oxc().parseSync(`source.${lang}`, text, options);
  } catch {
    isMissing = true;
    return undefined;
  }
  const { errors, program } = result;
  // The two parsers weigh other signs of a module differently.
  const isKindSure =
    sourceType === 'module' ||
    (program.sourceType === 'module') === program.body.some(({ type }) => LOAD.test(type));
  return errors.length || !isKindSure || redeclaresImport(program) ? undefined : result;
}

export function parseNatively(
  path: string,
  text: string,
  maxLength = MAX_LENGTH,
): File | undefined {
  const result = parseCleanly(path, text, maxLength);
  try {
    return result && translate(text, result.program, result.comments, /\.[mc]?tsx?$/i.test(path));
  } catch (error) {
    if (error instanceof Untranslated) return undefined;
    throw error;
  }
}

/** Nothing unless the text parses. */
export function countCommentsNatively(path: string, text: string): number | undefined {
  const result = parseCleanly(path, text, MAX_LENGTH);
  return result?.comments.filter(({ start }) => start !== result.program.hashbang?.start).length;
}
