// Where new statements go, and in which module style.
import type * as t from '@babel/types';
import type { Edit } from '../../../model/edits';
import type { Host } from '../resolve/host';
import { isCall, isMember, loadedModule, parentOf, unwrap } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Style } from '../syntax/style';
import { indentAt, lineEnd, lineStart, nextLineStart } from '../syntax/text';

export type ModuleStyle = 'import' | 'require' | 'import-equals';

export function moduleStyleOf(file: SourceFile, host: Host): ModuleStyle {
  const { body } = file.program;
  const usesImports = body.some(({ type }) => type === 'ImportDeclaration');
  if (file.isTypeScript) {
    const isCommonJs =
      /\.cts$/i.test(file.path) ||
      body.some((node) => node.type === 'TSExportAssignment' || requiredBy(node) !== undefined);
    return isCommonJs && !usesImports && !/\.mts$/i.test(file.path) ? 'import-equals' : 'import';
  }
  if (/\.cjs$/i.test(file.path)) return 'require';
  if (file.program.sourceType === 'module') return 'import';
  if (file.usesCommonJs) return 'require';
  return host.packageType?.(file.path) === 'module' || /\.jsx$/i.test(file.path)
    ? 'import'
    : 'require';
}

/** The module in `require('m')`, `require('m').a` or `await import('m')`. */
export function moduleBehind(expression: t.Node | null | undefined): string | undefined {
  if (!expression) return undefined;
  const node = unwrap(expression);
  return isMember(node) ? moduleBehind(node.object) : loadedModule(node);
}

/** The module that a specifier or declarator takes its value from. */
export function moduleOfDeclaration(declaration: t.Node): string | undefined {
  if (declaration.type === 'VariableDeclarator') return moduleBehind(declaration.init);
  const statement = parentOf(declaration);
  return statement?.type === 'ImportDeclaration' ? statement.source.value : requiredBy(declaration);
}

function requiredBy(statement: t.Node): string | undefined {
  if (
    statement.type === 'TSImportEqualsDeclaration' &&
    statement.moduleReference.type === 'TSExternalModuleReference'
  ) {
    return statement.moduleReference.expression.value;
  }
  if (statement.type !== 'VariableDeclaration') return undefined;
  const isRequire = ({ init }: t.VariableDeclarator): boolean =>
    moduleBehind(init) !== undefined && unwrap(init!).type !== 'AwaitExpression';
  return statement.declarations.every(isRequire)
    ? moduleBehind(statement.declarations[0]!.init)
    : undefined;
}

/** A statement that only loads a module, so that none of this file's code has run after it. */
export const isLoad = (statement: t.Node): boolean =>
  statement.type === 'ImportDeclaration' ||
  requiredBy(statement) !== undefined ||
  (statement.type === 'ExpressionStatement' &&
    isCall(statement.expression) &&
    loadedModule(statement.expression) !== undefined);

export function leadingLoads(file: SourceFile): t.Statement[] {
  const { body } = file.program;
  const end = body.findIndex((statement) => !isLoad(statement));
  return end === -1 ? body : body.slice(0, end);
}

const ABOUT_NEXT_LINE =
  /next-line|@ts-(ignore|expect-error)|(prettier|biome|deno-(lint|fmt))-ignore(?!-(file|all))|(istanbul|c8|v8) ignore (next|if|else)|\$Flow|[@#]__\w+__/;
const ABOUT_THE_FILE =
  /^\/\s*<|^!|^\s*(META:|eslint|globals? |jshint|jslint)|@(flow|ts-(no)?check|jsx|(jest|vitest)-environment|licen[sc]e|file|module|format)|copyright|\(c\)|licen[sc]e|SPDX/i;

/** Where the shebang, the directives and the file's opening comments end. */
function headerEnd(file: SourceFile): number {
  const { interpreter, directives, body } = file.program;
  const first = body[0]!;
  const afterCode = directives.at(-1)?.end ?? interpreter?.end ?? 0;
  const comments = file.commentsIn(afterCode, statementStart(first));
  // The comments that touch the first statement may be about it.
  let attached = comments.length;
  for (let next = statementStart(first); attached > 0; next = comments[--attached]!.start!) {
    if (
      /\n\s*\n|\r\s*\r(?!\n)/.test(
        file.text.slice(comments[attached - 1]!.end, next).replaceAll('\r\n', '\n'),
      )
    )
      break;
  }
  const isOpening =
    attached === 0 && !directives.length && !/^(Function|Class|Export|TS)/.test(first.type);
  const isDoc = ({ value }: t.Comment): boolean =>
    value.startsWith('*') && first.type === 'VariableDeclaration';
  const isHeader = (comment: t.Comment, index: number): boolean =>
    index < attached ||
    (!ABOUT_NEXT_LINE.test(comment.value) &&
      (ABOUT_THE_FILE.test(comment.value) || (isOpening && !isDoc(comment))));
  let last = comments.findLastIndex(isHeader);
  // The rest of a `//` paragraph belongs to its first line.
  while (
    last >= attached &&
    comments[last]!.type === 'CommentLine' &&
    comments[last + 1]?.type === 'CommentLine' &&
    !ABOUT_NEXT_LINE.test(comments[last + 1]!.value)
  )
    last++;
  return comments[last]?.end ?? afterCode;
}

function statementStart(statement: t.Node): number {
  const declaration =
    'declaration' in statement && statement.declaration ? statement.declaration : statement;
  return Math.min(statement.start!, (declaration as t.Class).decorators?.[0]?.start ?? Infinity);
}

/** Where the statement ends, before a semicolon that really guards the next line. */
export function statementEnd(file: SourceFile, statement: t.Node): number {
  const guard = /(?<=\S)\s*[\n\r]\s*;$/.exec(file.slice(statement));
  const end = guard ? statement.start! + guard.index : statement.end!;
  return (
    file.commentsIn(statement.start!, end).findLast((comment) => comment.end === end)?.end ?? end
  );
}

/** The start of the next line, if nothing but comments follows on this one. */
export function lineAfter(file: SourceFile, offset: number): number | undefined {
  const end = lineEnd(file.text, offset);
  const isQuiet = /^\s*(\/\*.*?\*\/\s*)*(\/\/.*)?$/.test(file.text.slice(offset, end));
  return isQuiet && end < file.text.length ? nextLineStart(file.text, offset) : undefined;
}

export const CONTINUES_LINE = /[([`+\-*/<]/;

/** Puts statements on lines of their own after `anchor`, or else below the file's header. */
export function insertStatements(
  file: SourceFile,
  statements: string[],
  anchor: t.Node | undefined,
  { newline, semicolon }: Style,
): Edit {
  const { text } = file;
  const { body } = file.program;
  const after = anchor ? statementEnd(file, anchor) : headerEnd(file);
  const top = text.startsWith('\ufeff') ? 1 : 0;
  const at = after <= top ? top : lineAfter(file, after);
  const following = body[anchor ? body.indexOf(anchor as t.Statement) + 1 : 0];
  const isGuarded = anchor !== undefined && after < anchor.end!;
  const needsGuard =
    !isGuarded && following !== undefined && CONTINUES_LINE.test(text[following.start!]!);
  const indent = indentAt(text, (anchor ?? body[0]!).start!);
  const lines = statements.map(
    (statement, index) =>
      indent + statement + (needsGuard && index === statements.length - 1 ? ';' : semicolon),
  );
  const insertion = (offset: number, inserted: string): Edit => ({
    start: offset,
    end: offset,
    text: inserted,
  });
  if (at === undefined) {
    // Code follows on the same line, and moves to a line of its own.
    const end = after + /^[ \t]*/.exec(text.slice(after, after + 100))![0].length;
    return {
      start: after,
      end,
      text: newline + lines.join(newline) + (end === text.length ? '' : newline),
    };
  }
  const block = lines.join(newline) + newline;
  if (anchor) return insertion(at, block);
  const isBlank = (offset: number): boolean =>
    !text.slice(lineStart(text, offset), lineEnd(text, offset)).trim();
  const start = at > top && isBlank(at) ? nextLineStart(text, at) : at;
  return insertion(start, block + (isBlank(start) ? '' : newline));
}

/** Function declarations are hoisted, so they can stay out of the way at the end. */
export function appendFunctions(file: SourceFile, functions: string[], { newline }: Style): Edit {
  const { text } = file;
  const sourceMap = file.comments.findLast(
    ({ value, start }) =>
      /^[#@] sourceMappingURL=/.test(value) && start! >= file.program.body.at(-1)!.end!,
  );
  const at = sourceMap?.start ?? text.length;
  const ending = /(\r\n|\n|\r){0,2}$/.exec(text.slice(Math.max(0, at - 4), at))![0];
  const breaks = ending.replaceAll('\r\n', '\n').length;
  return {
    start: at,
    end: at,
    text: newline.repeat(2 - breaks) + functions.join(newline + newline) + newline,
  };
}
