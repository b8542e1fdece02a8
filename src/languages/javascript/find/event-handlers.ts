// Helper calls in a page's `on*` attributes. They are reported, since an attribute is no place to rewrite.
import type * as t from '@babel/types';
import { SourceError } from '../../../model/errors';
import { Likeness, isFailName, likenessOf, withAllLetters } from '../resolve/names';
import { forEachChild } from '../syntax/children';
import { isCall, type Linked } from '../syntax/nodes';
import { parsePart } from '../syntax/parse';
import { PAGE_EXTENSION, eventHandlersOf } from '../syntax/script-blocks';
import type { SourceFile } from '../syntax/source-file';

const HANDLER = /\son[a-z]+\s*=\s*("[^"]*"|'[^']*'|[^\s>]+)/gi;
const CALL = withAllLetters(/([\w$]+)\s*\(([^)]*)/g);

/** Spares parsing the page again for handlers such as `start()`, which pass nothing to check. */
const mayCallHelper = (text: string): boolean =>
  [...text.matchAll(HANDLER)].some(([, code]) =>
    [...code!.matchAll(CALL)].some(
      ([, name, args]) =>
        isFailName(name!) || likenessOf(name!) > Likeness.none || args!.includes(','),
    ),
  );

/** Each handler is hung below the page's program, whose names it sees. */
export function callsInHandlers(file: SourceFile): (t.CallExpression | t.OptionalCallExpression)[] {
  const { path, text } = file;
  if (!PAGE_EXTENSION.test(path) || !mayCallHelper(text)) return [];
  const calls: ReturnType<typeof callsInHandlers> = [];
  const visit = (node: t.Node, parent: t.Node): void => {
    (node as Linked).parent = parent;
    if (isCall(node)) calls.push(node);
    forEachChild(node, visit);
  };
  for (const range of eventHandlersOf(text)) {
    // A character reference is blanked to a literal of its own length, so that positions hold.
    const code = text
      .slice(range.start, range.end)
      .replace(/&(?:quot|apos|#3[49]|amp|lt|gt);/g, decoded);
    try {
      const { program } = parsePart(path, text.slice(0, range.start) + code, range);
      for (const statement of program.body) visit(statement, file.program);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
    }
  }
  return calls;
}

const decoded = (reference: string): string =>
  (/amp|lt|gt/.test(reference) ? '+' : "'").padEnd(reference.length);
