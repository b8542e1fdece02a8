// Most converted statements are one short line that needs nothing, and this tells so without a parse.
// The code is known to be valid, so it is enough to see that each token is spaced and spelled right.
import { cached } from '../../../model/collections';
import type { Range } from '../../../model/places';
import { isInDenosOrder } from './deno-printer';
import { PLAIN_NUMBER } from './literals';
import { indentWidth, type Settings } from './settings';

const KEYWORD = 'await|delete|function|import|new|return|throw|typeof|void|yield';
const STATEMENT = 'if|for|while|with|switch';

function patternFor({ formatter, singleQuote, semi, bracketSpacing }: Settings): RegExp {
  const isDeno = formatter === 'deno';
  const quote = singleQuote ? "'" : '"';
  const space = bracketSpacing ? ' ' : '';
  const word = String.raw`[A-Za-z_$][\w$]*`;
  const name = String.raw`(?!(?:${KEYWORD}|${STATEMENT})\b)${word}`;
  const string = String.raw`${quote}(?:[ !#-&(-[\]-~]|\\[ !#-&(-~])*${quote}`;
  const template = String.raw`\x60(?:[ -#%-[\]-_a-~]|\\[ -~]|\$\{${word}\})*\x60`;
  const number = isDeno ? String.raw`(?:0x[\dA-F_]+n?|${PLAIN_NUMBER})` : PLAIN_NUMBER;
  const key = `${word}: `;
  const opener = String.raw`\[|\{${space}${key}|!|-(?!-)|\.\.\.|typeof |new (?=[\w$.]+\()`;
  const atom = String.raw`${name}|${string}|${template}|${number}(?![\w.])|\[\]|\{\}`;
  const closer = String.raw`\??\.${word}|\(\)|[)\]!]|${space}\}`;
  // Prettier puts parentheses around `await` and casts in an operand.
  const operand = `(?:${opener}${isDeno ? '|await ' : ''})*(?:${atom})(?:${closer})*`;
  const operator = isDeno ? '[=!]==?|[<>]=?|instanceof|[-+*/]|&&' : '[=!]==?|[<>]=?';
  const joint = String.raw`, (?:${key})?|[([]| (?:${operator}) `;
  const call = String.raw`(?:await )?(?=[\w$.]+\()${operand}(?:(?:${joint})${operand})*(?<=\))`;
  const names = String.raw`\{${space}(${word}(?:, ${word})*)${space}\}`;
  const load = `import (?:${word}|${names}) from ${string}`;
  return new RegExp(`^(?:${call}|${load})${semi ? ';' : ''}$`);
}

/** A table, a chain of three calls or two comparisons: Prettier may break or add parentheses. */
const NEEDS_PRETTIERS_RULES = /[\]}], [[{]|(?:\)[^, )]*[([][^]*){2}| [=!<>]=* [^]* [=!<>]=* /;

/** Longer lines are not worth a pattern's backtracking. */
const MAX_LENGTH = 200;

const patterns = new Map<string, RegExp>();

/** Makes a test of whether the formatter is sure to leave a statement as it is, at a place in `text`. */
export function plainLineTest(
  text: string,
  settings: Settings,
): (code: string, place: Range) => boolean {
  const { formatter, singleQuote, semi, bracketSpacing, printWidth, dprint } = settings;
  if (dprint) return () => false;
  const key = [formatter, singleQuote, semi, bracketSpacing].join();
  const pattern = cached(patterns, key, () => patternFor(settings));
  const width = Math.min(printWidth, MAX_LENGTH);
  return (code, { start, end }) => {
    let from = start;
    while (text[from - 1] === ' ' || text[from - 1] === '\t') from--;
    const endsLine =
      end === text.length ||
      text[end] === '\n' ||
      text[end] === '\r' ||
      text.startsWith(' //', end);
    const fits = indentWidth(text.slice(from, start), settings) + code.length <= width;
    const match = endsLine && fits && pattern.exec(code);
    if (!match) return false;
    const imported = match[1];
    if (formatter !== 'deno') return !NEEDS_PRETTIERS_RULES.test(code);
    return !imported || isInDenosOrder(imported.split(', '));
  };
}
