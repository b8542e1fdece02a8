import { forEachChild } from '../../src/languages/javascript/syntax/children';

// Babel's notes to itself, which nothing of ours reads.
const UNREAD = new Set(['parent', 'errors', 'trailingComma', 'topLevelAwait', 'trailingCommaLoc']);

/** Where two syntax trees first differ: in a field, a position or the order of children. */
export function firstDifference(ours, babel, path = '') {
  if (typeof ours !== 'object' || typeof babel !== 'object' || !ours || !babel)
    return Object.is(ours, babel) ? undefined : `${path}: ${String(ours)} is not ${String(babel)}`;
  const label = babel.type ?? path;
  for (const key of new Set([...Object.keys(ours), ...Object.keys(babel)])) {
    const [a, b] = [ours, babel].map((node) => comparable(node, key));
    const found = UNREAD.has(key) ? undefined : firstDifference(a, b, `${label}.${key}`);
    if (found) return found;
  }
  const order = (node) => {
    const starts = [];
    if (node.type) forEachChild(node, (child) => starts.push(child.start));
    return String(starts);
  };
  return order(ours) === order(babel) ? undefined : `${label}: the children's order`;
}

function comparable(node, key) {
  const value = node[key];
  if (key === 'loc')
    return String([value.start, value.end].map((at) => [at.line, at.column, at.index]));
  if (key === 'extra') return { ...value, shorthand: undefined };
  if (key === 'phase') return value ?? null;
  return key === 'attributes' ? (value ?? []) : value;
}
