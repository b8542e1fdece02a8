// Rewrites `assert(cond, msg)` as
//   assert(...{check:CHECK,site:/…/,assert:assert,values:v=[]}.check(cond', msg))
// - by insertions alone and never with a line break, so that positions are easy to put right;
// - with no branch, function or executable statement, so that coverage has nothing new to count;
// - with `v` declared in the nearest function, and a `check` that passes its arguments on where the
//   run-time part is missing, so that a function's text runs anywhere.
import type * as t from '@babel/types';
import { groupBy } from '../../../model/collections';
import { applyEdits } from '../../../model/edits';
import { SourceError } from '../../../model/errors';
import { ArgumentList, outerRange } from '../syntax/argument-list';
import { lookup } from '../syntax/bindings';
import { ancestor, contains, dottedName, isFunction, isMember, parentOf } from '../syntax/nodes';
import { SourceFile } from '../syntax/source-file';
import { findAssertCalls, type AssertCall } from './assert-calls';
import { Capture } from './capture';
import { findComparedMessages } from './compared-messages';
import { quoteCompiled, type Original } from './compiled';
import { shiftsOf, type Insertion, type Shift } from './positions';
import { MARK, literalOf } from './site';

export { shapeOfAssert } from './raw-assert';

export interface Options {
  /** Code under test, whose messages any test may compare. */
  isShipped?: boolean;
  /** A statement that loads the run-time part, where no loader has done so. */
  load?: string;
  /** What the source was compiled from, which reports then quote. */
  original?: Original;
}

export interface Instrumented {
  code: string;
  shifts: Shift[];
}

/** `globalThis._n2a ?? Array.of`, without the branch. */
const CHECK = `[Array.of,globalThis.${MARK}][+!!globalThis.${MARK}]`;

/** Where a `var` gives each run of the call its own values, through recursion and `await`. */
function homeOf(call: t.Node): t.Node | undefined {
  const home = ancestor(
    call,
    (up) =>
      isFunction(up) ||
      /^(Program|StaticBlock|TSModuleBlock|Class\w*Property|WithStatement)$/.test(up.type),
  )!;
  if (isFunction(home)) return contains(home.body, call) ? home.body : undefined;
  return /Property$|^With/.test(home.type) ? undefined : home;
}

function instrumentable(file: SourceFile): AssertCall[] {
  let outer: t.Node | undefined;
  return findAssertCalls(file).filter(({ call }) => {
    // An assert directly inside another's condition is a value of that one.
    if (outer && contains(outer, call) && homeOf(outer) === homeOf(call)) return false;
    outer = call;
    return homeOf(call) !== undefined && !lookup('globalThis', call) && !lookup('Array', call);
  });
}

/** Not before a statement, whose comments may be pragmas, and not last, where it may be unreachable. */
function declarationPlace(file: SourceFile, home: t.Node): number {
  const { body, directives } = home as t.BlockStatement;
  if (directives?.length) return directives.at(-1)!.end!;
  if (home.type === 'Program') return body[0]!.end!;
  let brace = file.text.indexOf('{', home.start!);
  for (const comment of file.commentsIn(home.start!, body[0]!.start!))
    if (comment.start! < brace && brace < comment.end!) brace = file.text.indexOf('{', comment.end);
  return brace + 1;
}

/** Where V8 says that a call is: at the name that is called, or else at the parenthesis. */
function positionOf({ callee }: t.CallExpression, parenthesis: number): number {
  const name = isMember(callee) && !callee.computed ? callee.property : callee;
  return name.type === 'Identifier' && !callee.extra?.parenthesized ? name.start! : parenthesis;
}

function insertionsFor(file: SourceFile, options: Options): Insertion[] {
  let values = `${MARK}v`;
  while (file.text.includes(values)) values += '_';
  const quote = options.original && quoteCompiled(file, options.original);
  const isCompared = findComparedMessages(file);
  const outside: Insertion[] = [];
  const closing: Insertion[] = [];
  const inCalls: Insertion[] = [];
  for (const [home, members] of groupBy(instrumentable(file), ({ call }) => homeOf(call)!)) {
    const before = inCalls.length;
    for (const { call, kind } of members) {
      // The callee is read a second time, which only a plain name allows.
      const { callee } = call;
      const name = dottedName(
        callee.type === 'SequenceExpression' ? callee.expressions[1]! : callee,
      );
      if (name === undefined) continue;
      const quoted = quote?.(call) ?? { file, call, twinOf: (node: t.Node) => node };
      const { insertions, site } = new Capture(quoted.file, quoted.call, values, quoted.twinOf);
      if (kind === 'own') site.isOwn = true;
      const hasOwnMessage = kind === 'own' || call.arguments.length > 1;
      if ((options.isShipped && hasOwnMessage) || isCompared(call)) site.keepsMessage = true;
      const at = new ArgumentList(file, call).inside.start;
      const recording = `{check:${CHECK},site:${literalOf(site)},assert:${name},values:${values}=[]}`;
      inCalls.push(
        { at, text: `...${recording}.check(`, origin: positionOf(call, at - 1) },
        ...insertions,
        { at: call.end! - 1, text: ')' },
      );
    }
    if (inCalls.length === before) continue;
    const owner = parentOf(home);
    if (owner?.type === 'ArrowFunctionExpression' && home.type !== 'BlockStatement') {
      const at = outerRange(file, home).start;
      outside.push({ at, text: `{var ${values};return `, origin: at });
      closing.unshift({ at: owner.end!, text: '}' });
    } else outside.push({ at: declarationPlace(file, home), text: `;var ${values};` });
  }
  if (inCalls.length && options.load) {
    const at = declarationPlace(file, file.program);
    outside.push({ at, text: `;${options.load};` });
  }
  // The sort is stable: an arrow's new block closes before the capture or call that ends with it.
  return [...closing, ...inCalls.filter(isClosing), ...outside, ...inCalls.filter(isOpening)].sort(
    (a, b) => a.at - b.at,
  );
}

const isOpening = ({ origin }: Insertion): boolean => origin !== undefined;
const isClosing = ({ origin }: Insertion): boolean => origin === undefined;

/** Nothing for a file that has no assert, or that we cannot parse. */
export function instrument(
  source: string,
  path: string,
  options: Options = {},
): Instrumented | undefined {
  // A module can pass two hooks, and a plugin can be listed twice.
  if (source.includes(`!!globalThis.${MARK}`)) return undefined;
  let insertions: Insertion[];
  try {
    insertions = insertionsFor(new SourceFile(path, source), options);
  } catch (error) {
    // Whoever runs the file will report it better.
    if (error instanceof SourceError || error instanceof RangeError) return undefined;
    throw error;
  }
  if (!insertions.length) return undefined;
  const edits = insertions.map(({ at, text }) => ({ start: at, end: at, text }));
  return { code: applyEdits(source, edits), shifts: shiftsOf(source, insertions) };
}
