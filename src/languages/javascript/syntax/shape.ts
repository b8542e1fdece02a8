import { parseExpression } from '@babel/parser';
import type * as t from '@babel/types';
import { cached } from '../../../model/collections';
import { isGlobal, isReference } from './bindings';
import { needsParens } from './precedence';
import { analyzeScopes } from './scopes';

/** Code that we write, parsed once. Its free names are the holes that get filled. */
export interface Shape {
  text: string;
  root: t.Expression;
  /** In the order they are written. */
  free: t.Identifier[];
  /** Names that the shape itself declares, such as a callback's parameter. */
  declared: Set<string>;
}

const MAX_CACHED_SHAPES = 5000;
const shapes = new Map<string, Shape>();

function compile(text: string): Shape {
  const root = parseExpression(text, { plugins: ['typescript'], attachComment: false });
  const index = analyzeScopes({ type: 'ExpressionStatement', expression: root });
  const names = [...index.values()]
    .flat()
    .filter((node): node is t.Identifier => node.type === 'Identifier' && isReference(node));
  const free = names.filter((node) => isGlobal(node)).sort((a, b) => a.start! - b.start!);
  const declared = new Set(names.filter((node) => !free.includes(node)).map((node) => node.name));
  return { text, root, free, declared };
}

export function shapeOf(text: string): Shape {
  if (shapes.size > MAX_CACHED_SHAPES) shapes.clear();
  return cached(shapes, text, () => compile(text));
}

const PLAIN_NAME = /^[\w$]+$/;

/** Puts expressions in place of a template's free names, in parentheses where they need them. */
export function fill(template: string, valueOf: (name: string) => string | undefined): string {
  let result = '';
  let cursor = 0;
  for (const hole of shapeOf(template).free) {
    const value = valueOf(hole.name);
    if (value === undefined) continue;
    const isName = PLAIN_NAME.test(value) && !/^\d/.test(value);
    const wrap = !isName && needsParens(hole, shapeOf(value).root, value);
    result += template.slice(cursor, hole.start!) + (wrap ? `(${value})` : value);
    cursor = hole.end!;
  }
  return result + template.slice(cursor);
}

/** The `n` of a hole `$n`, which stands for a piece of the user's call. */
export function pieceNumber(node: t.Node): number | undefined {
  return node.type === 'Identifier' && /^\$\d+$/.test(node.name)
    ? Number(node.name.slice(1))
    : undefined;
}

/** Marks a name as ours to provide (`assert`, a predicate), apart from any name of the user's. */
export const provided = (name: string): string => `$$${name}`;
export const providedName = (name: string): string | undefined =>
  name.startsWith('$$') ? name.slice(2) : undefined;
