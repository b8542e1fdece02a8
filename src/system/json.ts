import type { ParseError } from 'jsonc-parser';
import { lazy } from './lazy';

/** JSON as people write it, with comments and trailing commas. Throws a SyntaxError for anything else. */
export function parseJsonc(content: string): unknown {
  const text = content.replace(/^\ufeff/, '');
  try {
    return JSON.parse(text);
  } catch {
    const { parseTree, getNodeValue, printParseErrorCode } = lazy.jsonc();
    const errors: ParseError[] = [];
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    // The library's objects have no prototype, so a key such as __proto__ stays a key.
    if (tree && !errors.length) return JSON.parse(JSON.stringify(getNodeValue(tree)));
    const { error, offset } = errors[0]!;
    const lines = text.slice(0, offset).split('\n');
    const problem = printParseErrorCode(error).replace(/\B[A-Z](?=[a-z])/g, ' $&');
    throw new SyntaxError(
      `${problem.toLowerCase()} at line ${lines.length}, column ${lines.at(-1)!.length + 1}`,
    );
  }
}
