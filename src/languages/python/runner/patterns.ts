// pytest's patterns for the names of files, classes and functions.
import { basename, sep } from 'node:path';
import { cached } from '../../../model/collections';

const compiled = new Map<string, RegExp>();

/** Python's fnmatch, in which `*` also crosses folders. */
const fnmatch = (text: string, pattern: string): boolean =>
  cached(compiled, pattern, () => {
    const source = pattern.replace(/\[!?[^\]]+\]|[^\w/]/g, (part) => {
      if (part.length > 1) return part.replace(/^\[!/, '[^');
      return part === '*' ? '.*' : part === '?' ? '.' : `\\${part}`;
    });
    return new RegExp(`^${source}$`);
  }).test(text);

export const matchesFile = (path: string, pattern: string): boolean =>
  pattern.includes('/')
    ? fnmatch(path.replaceAll(sep, '/'), `*/${pattern}`)
    : fnmatch(basename(path), pattern);

export const matchesName = (name: string, pattern: string): boolean =>
  name.startsWith(pattern) || (/[*?[]/.test(pattern) && fnmatch(name, pattern));

/** Patterns to add so that all of `wanted` match, and none of `unwanted` that did not before. */
export function patternsFor(
  { wanted, unwanted, known }: Record<'wanted' | 'unwanted' | 'known', readonly string[]>,
  matches: (item: string, pattern: string) => boolean,
  candidatesFor: (item: string) => string[],
): string[] {
  const added: string[] = [];
  const isMatched = (item: string): boolean =>
    [...known, ...added].some((one) => matches(item, one));
  for (const item of wanted) {
    if (isMatched(item)) continue;
    const candidates = candidatesFor(item);
    const isExact = (pattern: string): boolean =>
      matches(item, pattern) &&
      unwanted.every((other) => !matches(other, pattern) || isMatched(other));
    added.push(candidates.find(isExact) ?? candidates.at(-1)!);
  }
  return added;
}

/** From the plainest to the name alone. A bare name would also match as a prefix. */
export const nameCandidates = (name: string): string[] => [
  ...['test', 'Test'].flatMap((word) => [word, `*_${word}`, `*_${word}_*`, `[!_]*_${word}*`]),
  ...(/^(?:[a-z]+_|[A-Z][a-z]+(?=[A-Z]))/.exec(name) ?? []),
  name,
  `[${name[0]}]${name.slice(1)}`,
];
