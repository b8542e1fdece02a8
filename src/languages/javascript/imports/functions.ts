// The text of the functions that we add to a file.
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

/** For a file that has nowhere to import one from. It is ES3, since such files are often old. */
export function localAssert(name: string, isTypeScript: boolean, semicolon = ''): string {
  const signature = isTypeScript
    ? '(condition: unknown, message?: string): asserts condition'
    : '(condition, message)';
  return `function ${name}${signature} {\n  if (!condition) throw new Error(message || 'Assertion failed')${semicolon}\n}`;
}
