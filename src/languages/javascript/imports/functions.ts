// The text of the functions that we add to a file.
import type * as t from '@babel/types';
import type { OwnPredicate } from '../meaning/meaning';
import { lookup } from '../syntax/bindings';
import { isNamed } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';
import type { Style } from '../syntax/style';

/** Formatters and linters' fixes change none of this. */
const essence = (code: string): string => code.replace(/[\s;,(){}]/g, '').replaceAll('"', "'");

export const isSameCode = (one: string, other: string): boolean => essence(one) === essence(other);

/** Code with single quotes and two spaces, in the file's own style. */
export function styled(code: string, { quote, indent, newline }: Style): string {
  const requoted = quote === '"' && !/["\\/]/.test(code) ? code.replaceAll("'", '"') : code;
  return requoted
    .replace(/^(?: {2})+/gm, (spaces) => indent.repeat(spaces.length / 2))
    .replaceAll('\n', newline);
}

/** For a file that has nowhere to import one from. Runners tell a failure from a crash by the error's name. */
export function localAssert(name: string, isTypeScript: boolean, semicolon = ''): string {
  const signature = isTypeScript ? '(ok: unknown, message?: string): asserts ok' : '(ok, message)';
  return `function ${name}${signature} {\n  if (!ok) throw Object.assign(new Error(message), { name: 'AssertionError' })${semicolon}\n}`;
}

const PLAIN_TYPE =
  /^(?:readonly )?(?:number|string|bigint|boolean)(?:\[\])*$|^\(\) => (?:unknown|void)$/;
const TAKES_ANYTHING = /\b(?:JSON\.stringify|String|Object\.is)\(\w+(?:, \w+)?\)/g;

/** The helper's own parameter types if they mean the same in any file, since linters forbid `any`. */
export function typesOf(
  { params, condition, body = condition }: OwnPredicate,
  helper: { file: SourceFile; node: t.Function } | undefined,
): string[] {
  const declared = params.map(({ name }) => {
    const param = helper?.node.params.find((one) => isNamed(one, name)) as t.Identifier | undefined;
    const annotation = param?.optional ? undefined : param?.typeAnnotation;
    return annotation ? helper!.file.slice(annotation).replace(/^:\s*/, '') : '';
  });
  const inspected = new Set(body.replace(TAKES_ANYTHING, '').match(/[\w$]+/g));
  const suits = (type: string, index: number): boolean =>
    PLAIN_TYPE.test(type) || (type === 'unknown' && !inspected.has(params[index]!.name));
  // The condition has lost any cast that made those types fit.
  const fits = declared.every(suits) && !/ as |@ts-/.test(helper?.file.slice(helper.node) ?? '');
  return fits ? declared : params.map(() => 'any');
}

/** A condition that cannot be written in place, as a function. `types` are for TypeScript. */
export function ownFunction(
  { name, params, condition, body = `return ${condition};` }: OwnPredicate,
  types: readonly string[] | undefined,
  { semicolon }: Style,
): string {
  const list = params.map(
    ({ name, fallback }, index) =>
      name + (types ? `: ${types[index]}` : '') + (fallback ? ` = ${fallback}` : ''),
  );
  const isTyped = types !== undefined && !types.includes('any');
  // The callback of a typed array gets its types from there.
  const typed = isTyped
    ? body.replace(/\((?:\w+: any(?:, )?)+\) =>/g, (head) => head.replaceAll(': any', ''))
    : body;
  const lines = semicolon ? typed : typed.replace(/;$(?!\s*[([`+\-/])/gm, '');
  return `function ${name}(${list.join(', ')})${types ? ': unknown' : ''} {\n${lines.replace(/^/gm, '  ')}\n}`;
}

const GLOBAL_NAME =
  /(?<![\w$.'"])(?:[A-Z][\w$]*|isFinite|isNaN|parse(?:Int|Float)|undefined|globalThis)\b/g;

/** A built-in that the code uses, and that a variable hides in this scope. */
export const hiddenBuiltIn = (code: string, scope: t.Node): string | undefined =>
  code.match(GLOBAL_NAME)?.find((name) => name in globalThis && lookup(name, scope));
