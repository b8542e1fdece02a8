// The text of the functions that we add to a file.
import type * as t from '@babel/types';
import { lookup } from '../syntax/bindings';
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

const GLOBAL_NAME =
  /(?<![\w$.'"])(?:[A-Z][\w$]*|isFinite|isNaN|parse(?:Int|Float)|undefined|globalThis)\b/g;

/** A built-in that the code uses, and that a variable hides in this scope. */
export const hiddenBuiltIn = (code: string, scope: t.Node): string | undefined =>
  code.match(GLOBAL_NAME)?.find((name) => name in globalThis && lookup(name, scope));
