// What a name suggests. It chooses what to look at and what to report, never what a helper means.
import { cached } from '../../../model/collections';
import { hasName } from '../dialects';
import { nose } from '../dialects/nose';

/** From the least like a comparison to the most. */
export const enum Likeness {
  /** `t`, `run` */
  none,
  /** `check`, `assertValidUser`, `expectError` */
  check,
  /** `same`, `areEqual`, `expectTrue` */
  comparison,
  /** `assertEquals`, `assert_array_close` */
  assertion,
}

/** Leaves out the spaces and most punctuation. Several times faster to compile and match than `\p{L}`. */
const OTHER_LETTERS = String.raw`\xaa-\u167f\u1681-\u1fff\u2100-\u2fff\u3005-\ufefe\uff10-\uffdc`;

/** Makes each class of a pattern that has `\w$` or `_$` take the letters outside ASCII too. */
export const withAllLetters = ({ source, flags }: RegExp): RegExp =>
  new RegExp(
    source.replace(/(?<=\\w|_)\$/g, () => `$${OTHER_LETTERS}`),
    flags,
  );

const wordSet = (words: string): Set<string> => new Set(words.trim().split(/\s+/));

const VERBS = wordSet('assert asserts check expect verify ensure must should require confirm');
/** Each of these makes a comparison of any assertion that it names. */
const COMPARING = wordSet(`eq eql equal equals equality equiv equivalent ne neq same identical
  close near approx almost throw throws raise raises rejects`);
const TRUTH = wordSet('true false truthy falsy falsey null undefined nan ok');
/** These do only among their own kind: `assertEmpty`, but not `assertCartEmpty`. */
const RELATING = wordSet(`none nil nullish defined exists empty contain contains include includes
  in has match matches regex regexp greater less gt gte ge lt lte le above below between within
  range instance instanceof typeof exception error fails length size starts ends positive negative
  zero finite unreachable unreached reached different differ compare like that`);
const FILLING = wordSet(`is are be not no non does doesnt dont to of or than with a an and all deep
  deeply strict strictly loose loosely shallow exact exactly value values array arrays list lists
  object objects obj string strings str number numbers num int float double bool boolean set map
  bytes buffer typed async sync promise fuzzy delta epsilon tolerance any`);

/** Snapshots and spies have no raw form. A `jest.mock` factory sees only names like `mockEq`. */
export const isSpeciality = (name: string): boolean =>
  /snapshot|spy|mock(?!eq|assert|same|check)|called/i.test(name);

const ASCII_WORD = /[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g;
const WORD = /\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{M}]+|\p{Lo}+/gu;

const wordsOf = (name: string): string[] =>
  (name.replace('NaN', 'Nan').match(/[^ -~]/.test(name) ? WORD : ASCII_WORD) ?? []).map((word) =>
    word.toLowerCase(),
  );

const isPlainWord = (word: string): boolean =>
  [COMPARING, TRUTH, RELATING, FILLING].some((set) => set.has(word));

function judge(name: string): Likeness {
  if (/^(is|isnot|should_?be|should_?not_?be)$/i.test(name)) return Likeness.comparison;
  const words = wordsOf(
    name.replace(/^test_?(?=(Not|not_)?[Ee]quals?$|True$|False$|Throws$)/, 'check_'),
  );
  const verb = words.slice(0, 2).find((word) => VERBS.has(word));
  const rest = words.slice(verb ? words.indexOf(verb) + 1 : 0);
  const has = (set: Set<string>): boolean => rest.some((word) => set.has(word));
  const isPlain = rest.every(isPlainWord);
  if (isSpeciality(name)) return Likeness.none;
  if (verb?.startsWith('assert'))
    return has(COMPARING) || (isPlain && (has(TRUTH) || has(RELATING)))
      ? Likeness.assertion
      : Likeness.check;
  // A bare `close` or `null` is more often something to do or to make.
  const isBare =
    !verb &&
    words.length === 1 &&
    !/^(eql?|equals?|ne|neq|same|throws|raises|ok|near|approx)$/i.test(name);
  if (
    isPlain &&
    !isBare &&
    (has(COMPARING) || has(TRUTH)) &&
    !/^(close|throw|raise)[A-Z_]/.test(name)
  )
    return Likeness.comparison;
  if (words[0] !== 'test' && rest.some((word) => /^(eq|equals?)$/.test(word)))
    return Likeness.comparison;
  return verb || name === 'invariant' ? Likeness.check : Likeness.none;
}

/** Whether every word is one of comparing: `assertArrayEquals`, but not `assertUserEquals`. */
export const isPlainName = (name: string): boolean =>
  wordsOf(name).every((word) => VERBS.has(word) || isPlainWord(word));

export const hasComparingWord = (name: string): boolean =>
  wordsOf(name).some((word) => COMPARING.has(word));

const MAX_REMEMBERED = 20_000;
const judged = new Map<string, Likeness>();

export function likenessOf(name: string): Likeness {
  if (judged.size > MAX_REMEMBERED) judged.clear();
  return judged.get(name) ?? cached(judged, detached(name), () => judge(name));
}

/** A copy that does not keep alive the text that the name was cut from. */
export const detached = (name: string): string => ` ${name}`.slice(1);

/** `assert`, or what it is called where that name is taken. */
export const isRawName = (name: string): boolean => /assert\d*$/i.test(name);

export const isFailName = (name: string): boolean =>
  /^(assert|test)?_?(fail|fail_?test|unreachable|unreached|not_?reached)$/i.test(name);

/** Of an unknown module's members, only these are taken for helpers, or for the way to one. */
export const mayLeadToHelper = (name: string): boolean =>
  /^(assert.+|default|tools)$/.test(name) || hasName(nose, name);

/** What the language, the platform and test runners provide. No project is searched for these. */
const PROVIDED_GLOBALS = wordSet(`undefined arguments eval isFinite isNaN parseFloat parseInt
  decodeURIComponent encodeURIComponent structuredClone queueMicrotask setTimeout
  setInterval setImmediate clearTimeout clearInterval clearImmediate requestAnimationFrame fetch
  console process require module define document navigator location performance localStorage Deno
  crypto addEventListener removeEventListener dispatchEvent postMessage reportError close alert
  importScripts customElements history sessionStorage Bun describe context it suite specify expect expectTypeOf before after beforeEach afterEach beforeAll
  afterAll xit xdescribe jest vi jasmine spyOn cy QUnit chai`);

export const isProvided = (name: string): boolean =>
  PROVIDED_GLOBALS.has(name) ||
  /^(HTML|SVG)\w*Element$/.test(name) ||
  (/^[A-Z]\w/.test(name) && name in globalThis);

/** `test` is most often a runner's, and sometimes the namespace of a project's helpers. */
export const isProvidedCall = (root: string, method?: string): boolean =>
  isProvided(root) ||
  (root === 'test' &&
    /^(|only|skip|each|for|todo|concurrent|serial|describe|use|step|fixme|(before|after)\w*)$/.test(
      method ?? '',
    ));

/** A cross in the log, an exit code, or a record of the verdict. */
export const MARKS_FAILURE = /[✗✘✖❌]|\bexit(?:Code|\(1)|\.push\(\{[^}]*\b(?:ok|pass(?:ed)?)\b/u;

const CALLED = withAllLetters(/([\w$]+)\(/g);

/**
 * Whether code with no telling name is worth reading as a helper: it throws, speaks of failing, or
 * calls an assertion. What is built on `expect` is a piece of that library's style.
 */
export function mayCheck(code: string): boolean {
  if (/\bexpect[(.]/.test(code)) return false;
  return (
    /\bthrow\b|assert|fail|expected|mismatch|wrong|\bnot ok\b|console\.error/i.test(code) ||
    MARKS_FAILURE.test(code) ||
    [...code.matchAll(CALLED)].some(([, name]) => likenessOf(name!) >= Likeness.comparison)
  );
}
