// What a name says about a function's part in a suite, and the title that it makes.
import { basename } from 'node:path';

const TEST = /^[Tt]est(?:$|[ _A-Z\d])|(?:_test|[a-z\d]Test)_?$/;
const TEST_CLASS = /^Test(?![a-z])|(?:Tests?|TestCase|TestSuite|Spec|[^_]_)$/;
const FIXTURE = /^(?:(set_?up)|tear_?down)_?(module|class|all|function|method)?$/i;

export const isTestName = (name: string): boolean => TEST.test(name) && !name.startsWith('_');
export const isTestClassName = (name: string): boolean => TEST_CLASS.test(name);

export type HookName = 'before' | 'after' | 'beforeEach' | 'afterEach';

/** As in nose, a module's plain `setup` runs once, and a method of that name before each test. */
export function hookFor(
  name: string,
  place: 'module' | 'instance' | 'static',
): HookName | undefined {
  const match = FIXTURE.exec(name);
  if (!match) return undefined;
  const scope = match[2]?.toLowerCase();
  const isEach = scope ? scope === 'function' || scope === 'method' : place === 'instance';
  if (place !== 'module' && isEach !== (place === 'instance')) return undefined;
  return `${match[1] ? 'before' : 'after'}${isEach ? 'Each' : ''}`;
}

function wordsOf(name: string): string[] {
  const parts = name.split(/[_\s]+/).filter(Boolean);
  // Between underscores, capitals are the author's own: `test_toString_pads`.
  if (parts.length !== 1) return parts;
  return parts[0]!
    .split(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|(?<=^[Tt]est)(?=\d)/u)
    .map((word) => (/^\p{Lu}\P{Lu}*$/u.test(word) ? word.toLowerCase() : word));
}

export function titleOf(name: string): string {
  const words = wordsOf(name)
    .join(' ')
    .replace(/^tests? (?=\D)| (?:test case|test suite|tests?)$/gi, '');
  return words || name;
}

/** A file's name, in the form of a function's. */
export const stemOf = (path: string): string =>
  basename(path)
    .replace(/\.\w+$/, '')
    .replace(/[.-]/g, '_');

export const classTitleOf = (name: string): string =>
  titleOf(name).replace(/^./, (first) => first.toUpperCase());

/** The first line of a doc comment, if that is prose. */
export function docTitleOf(comment: string): string | undefined {
  const line = /^\*[\s*]*(.*)/
    .exec(comment)?.[1]
    ?.replace(/(?:^|\s)@\w.*/, '')
    .trim();
  return line && /\p{L}/u.test(line) ? line : undefined;
}

export const PREPARES = /^(?:set_?up|tear_?down|init|load|prepare|reset|clean|before|after)/i;

export const RUNS_ALL = /^(?:tests?|(?:run|test)?_?(?:all|main|suite)_?(?:tests?)?|run_?tests?)$/i;
