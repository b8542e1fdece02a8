// Whether two snippets differ only in what a formatter may change.
import type * as t from '@babel/types';
import { specifierName } from '../syntax/nodes';
import type { Snippet } from './snippets';

const UNSEEN = new Set(['start', 'end', 'loc', 'extra', 'parent', 'shorthand']);
const BODIES = new Set(['body', 'consequent', 'alternate']);

const isNode = (value: unknown): value is t.Node =>
  typeof (value as t.Node | null)?.type === 'string';

/** The children as an element gets them: white space at a line's edge does not count. */
function jsxChildren(children: t.JSXElement['children']): unknown[] {
  const merged: unknown[] = [];
  for (const child of children) {
    const inner = child.type === 'JSXExpressionContainer' ? child.expression : child;
    const text =
      inner.type === 'JSXText'
        ? inner.value
            .replace(/^[ \t]*\n[ \t\n]*|[ \t]*\n[ \t\n]*$/g, '')
            .replace(/[ \t]*\n[ \t\n]*/g, ' ')
        : inner.type === 'StringLiteral' && inner.value;
    if (text === false) merged.push(child);
    else if (typeof merged.at(-1) === 'string') merged.push((merged.pop() as string) + text);
    else if (text) merged.push(text);
  }
  return merged;
}

function essence(this: unknown, key: string, value: unknown): unknown {
  if (UNSEEN.has(key) || value === null || value === false) return undefined;
  const parent = this as t.Node;
  if (typeof value === 'bigint' || (key === 'value' && parent.type === 'BigIntLiteral'))
    return String(BigInt(value as string));
  if (key === 'flags') return [...(value as string)].sort();
  if (key === 'children') return jsxChildren(value as t.JSXElement['children']);
  if (key === 'specifiers') {
    const nameOf = (item: t.ImportSpecifier | t.ExportSpecifier): string =>
      specifierName('exported' in item ? item.exported : item.local);
    return (value as t.ImportSpecifier[]).toSorted((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
  }
  if (Array.isArray(value))
    return value.filter((item: t.Node | null) => item?.type !== 'EmptyStatement');
  const node = value;
  if (!isNode(node)) return node;
  if (node.type === 'TSParenthesizedType') return essence.call(this, key, node.typeAnnotation);
  if (key === 'key' && !(parent as t.ObjectProperty).computed)
    return node.type === 'Identifier' ? node.name : 'value' in node ? String(node.value) : node;
  // `deno fmt` gives braces to the body of an `if` or a loop that no longer fits on its line.
  const isBraced = BODIES.has(key) && node.type === 'BlockStatement' && node.body.length === 1;
  return isBraced && !node.directives.length ? node.body[0] : node;
}

const fingerprint = ({ statements, comments }: Snippet): string =>
  JSON.stringify(
    [statements, comments.map(({ value }) => value.replace(/\s/g, '')).sort()],
    essence,
  );

export const isSameCode = (a: Snippet, b: Snippet): boolean => fingerprint(a) === fingerprint(b);
