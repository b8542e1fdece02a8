// A library's doc comments are full of assertions. This tells them from code without parsing the file.

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'|[`{}/'"]/g;
const TEMPLATE_TEXT = /(?:[^`\\$]|\\[^]|\$(?!\{))*(?:`|\$\{)/y;
const REGEXP_BODY = /(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
/** With none of these in the rest of its line, it does not matter what a slash is. */
const HARMLESS_REST = /(?:[^'"`{}/\n]|\/(?![/*]))*(?:\n|$)/y;
const BEFORE_REGEXP = /(?:[(,=:[&|?;]|=>|[^\w$.#]return)\s*$/;
/** A comment may hide the character that decides, and so may JSX. */
const COMMENT = /\/\/|\*\//;
const MARKUP = /<\/|\/>/;
/** Longer texts could overflow the stack of the patterns above. */
const MAX_LENGTH = 200_000;

function endOf(pattern: RegExp, text: string, from: number): number | undefined {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function afterSlash(text: string, at: number): number | undefined {
  if (endOf(HARMLESS_REST, text, at + 1)) return at + 1;
  const line = text.slice(text.lastIndexOf('\n', at) + 1, at);
  const startsRegExp = line.length < 200 && !COMMENT.test(line) && BEFORE_REGEXP.test(line);
  return startsRegExp ? endOf(REGEXP_BODY, text, at + 1) : undefined;
}

/** False only if every match surely starts in a comment. */
export function occursOutsideComments(pattern: RegExp, text: string, path: string): boolean {
  let match = text.search(pattern);
  if (match < 0) return false;
  if (text.length > MAX_LENGTH || text.startsWith('#!')) return true;
  if (!/\.[mc]?ts$/i.test(path) && (!/\.[mc]?js$/i.test(path) || MARKUP.test(text))) return true;
  /** For each open brace, whether it interrupts a template. */
  const braces: boolean[] = [];
  for (let at: number | undefined = 0; at !== undefined;) {
    TOKEN.lastIndex = at;
    const found = TOKEN.exec(text);
    if (!found || found.index > match) break;
    const [token] = found;
    at = TOKEN.lastIndex;
    if (token === '{') braces.push(false);
    else if (token === '/') at = afterSlash(text, found.index);
    else if (token === '"' || token === "'") break;
    else if (token === '`' || (token === '}' && braces.pop())) {
      at = endOf(TEMPLATE_TEXT, text, at);
      if (at !== undefined && text[at - 1] === '{') braces.push(true);
    } else if (token.startsWith('/') && at > match) {
      const distance = text.slice(at).search(pattern);
      if (distance < 0) return false;
      match = at + distance;
    }
  }
  return true;
}
