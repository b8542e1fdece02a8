// Literals as the formatter would write them. Nothing where that takes more than changing the quotes.
import type { Settings } from './settings';

export const PLAIN_NUMBER = String.raw`(?:(?:0|[1-9][\d_]*)(?:\.(?:0|\d*[1-9]))?(?:e-?[1-9]\d*)?|0[xob][\da-f_]+)n?`;
const IS_PLAIN_NUMBER = new RegExp(`^${PLAIN_NUMBER}$`);

export const numberText = (raw: string, { formatter }: Settings): string | undefined =>
  formatter === 'deno' || IS_PLAIN_NUMBER.test(raw) ? raw : undefined;

export function stringText(raw: string, { singleQuote }: Settings): string | undefined {
  const [preferred, other] = singleQuote ? ["'", '"'] : ['"', "'"];
  const content = raw.slice(1, -1);
  if (!/['"\n\r]/.test(content))
    return raw[0] === preferred ? raw : preferred + content + preferred;
  if (/[\n\r]/.test(content)) return undefined;
  const best = content.split(preferred).length > content.split(other).length ? other : preferred;
  const needlessEscape = best === '"' ? "\\'" : '\\"';
  return raw[0] === best && !content.includes(needlessEscape) ? raw : undefined;
}

export const regexText = (
  raw: string,
  flags: string,
  { formatter }: Settings,
): string | undefined =>
  formatter === 'deno' || flags === [...flags].sort().join('') ? raw : undefined;

/** Whether a key keeps its quotes, whatever the other keys of its object are like. */
export const staysQuoted = (key: string, { quoteProps }: Settings): boolean =>
  quoteProps === 'preserve' || (quoteProps === 'as-needed' && /^$|[ -#%-\-/:-@[-^`{-~]/.test(key));
