// Rewrites `assert(cond, msg)` as `assert(check(assert, site, values = [], cond', msg))`, by insertions
// alone and never with a line break, so that every line keeps its number.
import type * as t from '@babel/types';
import { groupBy } from '../../../model/collections';
import { applyEdits } from '../../../model/edits';
import { SourceError } from '../../../model/errors';
import { ArgumentList, outerRange } from '../syntax/argument-list';
import { ancestor, contains, isFunction, parentOf, unwrap } from '../syntax/nodes';
import { SourceFile } from '../syntax/source-file';
import { findAssertCalls } from './assert-calls';
import { mayHaveAsserts } from './candidates';
import { Capture, type Insertion } from './capture';

export interface Runtime {
  /** A statement that binds the run-time `check` function to this name. */
  load(name: string, isModule: boolean): string;
}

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

/** JSON may hold the two characters that JavaScript counts as line breaks. */
const literalOf = (value: unknown): string =>
  JSON.stringify(JSON.stringify(value)).replace(
    /[\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16)}`,
  );

/** Sorted insertions, or none for a file that has no assert or that we cannot parse. */
export function instrument(source: string, path: string, runtime: Runtime): Insertion[] {
  // A module can pass two hooks, and a plugin can be listed twice.
  if (!mayHaveAsserts(source) || /;var _n2a_*v;/.test(source)) return [];
  let file: SourceFile;
  try {
    file = new SourceFile(path, source);
  } catch (error) {
    // Whoever runs the file will report it better.
    if (error instanceof SourceError) return [];
    throw error;
  }
  let prefix = '_n2a';
  while (source.includes(prefix)) prefix += '_';

  let outer: t.Node | undefined;
  const calls = findAssertCalls(file).filter((call) => {
    // An assert directly inside another's condition is a value of that one.
    const isOperand =
      outer !== undefined && contains(outer, call) && homeOf(outer) === homeOf(call);
    if (!isOperand) outer = call;
    return !isOperand && homeOf(call) !== undefined;
  });
  if (!calls.length) return [];

  const opening: Insertion[] = [];
  const closing: Insertion[] = [];
  const inCalls: Insertion[] = [];
  for (const [home, members] of groupBy(calls, homeOf)) {
    const owner = parentOf(home!);
    if (owner?.type === 'ArrowFunctionExpression' && home!.type !== 'BlockStatement') {
      opening.push({ at: outerRange(file, home!).start, text: `{ var ${prefix}v; return ` });
      closing.unshift({ at: owner.end!, text: ' }' });
    } else if (home!.type !== 'Program') {
      closing.unshift({ at: home!.end! - 1, text: `;var ${prefix}v;` });
    }
    for (const call of members) {
      const { insertions, site } = new Capture(file, call, `${prefix}v`);
      const callee = file.slice(unwrap(call.callee)).replace(/\/\*[^]*?\*\/|\/\/.*|\s/g, '');
      const at = new ArgumentList(file, call).inside.start;
      inCalls.push(
        { at, text: `${prefix}((${callee}), ${literalOf(site)}, ${prefix}v = [], ` },
        ...insertions,
        { at: call.end! - 1, text: ')' },
      );
    }
  }
  const { body, directives, sourceType } = file.program;
  const load = `${directives.length ? ';' : ''}${runtime.load(prefix, sourceType === 'module')};var ${prefix}v;`;
  const first = body[0] as t.ClassDeclaration & { declaration?: t.ClassDeclaration };
  const top =
    directives.at(-1)?.end ??
    Math.min(first.start!, first.declaration?.decorators?.[0]?.start ?? Infinity);
  // The sort is stable: an arrow's new block closes before the capture or call that ends with it.
  return [{ at: top, text: load }, ...closing, ...opening, ...inCalls].sort((a, b) => a.at - b.at);
}

export function applyInsertions(source: string, insertions: readonly Insertion[]): string {
  return applyEdits(
    source,
    insertions.map(({ at, text }) => ({ start: at, end: at, text })),
  );
}
