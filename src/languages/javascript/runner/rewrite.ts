// Turns a suite into the runner's calls: in place where that keeps the order, or else at the end of the file.
import { basename } from 'node:path';
import type * as t from '@babel/types';
import { dottedName, isFunction } from '../syntax/nodes';
import type { Definition } from './definitions';
import { callInto, canDissolve, dissolve } from './describe-class';
import { asCollectedCases, asRunningCases } from './generators';
import type { HandRun } from './hand-calls';
import { classTitleOf, titleOf, type HookName } from './names';
import { awaits, isInert } from './statements';
import type { Entry, Suite } from './suite';
import { usesThis, type Code, type Titled, type Writer } from './writer';

const MAX_ARGUMENTS_IN_TITLE = 60;

export interface Rewriting {
  replaced: Map<t.Statement, Code>;
  removed: Set<t.Statement>;
  appended: Code[];
}

interface Piece extends Titled {
  /** The definition that it takes the place of. */
  replaces?: t.Statement;
}

/** The same statements between all tests are hooks. Takes them out of the run. */
function takeHooks(run: HandRun, writer: Writer): [HookName, t.Statement[]][] {
  const textOf = (statements: t.Statement[]): string =>
    statements.map((one) => writer.file.slice(one)).join('\n');
  const [first, second] = run.calls;
  const between = second?.before ?? [];
  const isUniform = run.calls.slice(1).every(({ before }) => textOf(before) === textOf(between));
  const leading = [...run.leading, ...(first?.before ?? [])];
  const hooks: [HookName, t.Statement[]][] = [];
  for (let split = 0; isUniform && between.length && split <= between.length; split++) {
    const [afterEach, beforeEach] = [between.slice(0, split), between.slice(split)];
    const opening = leading.slice(Math.max(0, leading.length - beforeEach.length));
    if (
      textOf(run.after.slice(0, split)) !== textOf(afterEach) ||
      textOf(opening) !== textOf(beforeEach)
    )
      continue;
    run.spent.push(...run.leading.filter((one) => opening.includes(one)));
    for (const call of run.calls)
      call.before = call === first ? call.before.filter((one) => !opening.includes(one)) : [];
    run.after = run.after.slice(split);
    hooks.push(['beforeEach', beforeEach], ['afterEach', afterEach]);
    break;
  }
  hooks.unshift(['before', first?.before.splice(0) ?? []], ['after', run.after]);
  return hooks.filter(([, statements]) => statements.length);
}

function titleFor({ definition, handCall, testClass }: Entry, writer: Writer): string {
  const name = definition?.name ?? dottedName(handCall!.callee)!.replace(/.*\./, '');
  const given = (handCall?.call?.arguments ?? [])
    .map((one) => writer.file.slice(one))
    .join(', ')
    .replace(/\s+/g, ' ');
  const shown =
    given.length > MAX_ARGUMENTS_IN_TITLE
      ? `${[...given].slice(0, MAX_ARGUMENTS_IN_TITLE).join('')}...`
      : given;
  if (given) return writer.text(name === 'test' ? shown : `${titleOf(name)} (${shown})`);
  const title = testClass ? classTitleOf(name) : titleOf(name);
  return definition ? writer.titleFor(definition.statement, title) : writer.text(title);
}

/** The function stays, and the runner calls it. */
function calling(entry: Entry, callee: string, title: string | undefined, writer: Writer): Code {
  const { definition, handCall } = entry;
  const value = definition && isFunction(definition.value) ? definition.value : undefined;
  const call: Code = handCall?.call
    ? writer.copy(handCall.call)
    : () => `${definition?.path ?? writer.file.slice(handCall!.callee)}()`;
  if (value?.generator && !handCall)
    return asRunningCases(call(''), value.async ?? false, title!, writer, callee);
  const before = handCall?.before ?? [];
  const isAsync = handCall?.call !== undefined && awaits(handCall.call);
  const last: Code = (indent) => `return ${call(indent)}${writer.style.semicolon}`;
  return writer.call(
    callee,
    title,
    before.length ? writer.callback(before, [last], isAsync) : writer.arrow(call, isAsync),
  );
}

function pieceOf(
  entry: Entry,
  title: string | undefined,
  free: Set<Definition>,
  writer: Writer,
): Piece {
  const { definition, handCall, testClass, hook, isSkipped } = entry;
  const replaces = definition && free.has(definition) ? definition.statement : undefined;
  if (testClass) {
    const dissolves = replaces && canDissolve(testClass, writer);
    const code = dissolves
      ? dissolve(testClass, title!, writer)
      : callInto(testClass, definition!.path, title!, writer);
    const marked: Code = (indent) => code(indent).replace('(', isSkipped ? '.skip(' : '(');
    return { code: marked, isBlock: true, replaces: dissolves ? replaces : undefined };
  }
  const value = replaces && isFunction(definition!.value) ? definition!.value : undefined;
  const cases =
    value?.generator &&
    !handCall &&
    !isSkipped &&
    asCollectedCases(value, replaces!, title!, writer);
  if (cases) return { code: cases, isBlock: true, replaces };
  const callee = writer.api(hook ?? 'it') + (isSkipped ? '.skip' : '');
  const standsByItself = !handCall?.before.length && !handCall?.call?.arguments.length;
  return value &&
    !value.generator &&
    standsByItself &&
    writer.isPlain(value, replaces) &&
    !usesThis(value)
    ? { code: writer.call(callee, title, writer.bodyOf(value, replaces)), replaces }
    : { code: calling(entry, callee, title, writer) };
}

/** Whether the pieces run in their order, and after all other code, if each stays where its definition is. */
function fitsInPlace(pieces: Piece[], entries: Entry[], staying: t.Statement[]): boolean {
  const ordered = pieces.filter((_, index) => !entries[index]!.isSkipped);
  const places = ordered.map(({ replaces }) => replaces?.start ?? Infinity);
  if (places.some((place, index) => index > 0 && place < places[index - 1]!)) return false;
  const below = (start: number): t.Statement[] => staying.filter((one) => one.start! > start);
  // A block's own code runs at once, and a test starts as soon as the module waits.
  const block = pieces.find(({ replaces }, index) => {
    const { testClass, definition } = entries[index]!;
    return (
      replaces &&
      (testClass?.rest.some((one) => (one as t.ClassProperty).static) ||
        (definition!.value as t.Function).generator)
    );
  });
  return (
    !below(places[0] ?? Infinity).some(awaits) &&
    below(block?.replaces!.start ?? Infinity).every(
      (one) => isInert(one) && /Function|Import/.test(one.type),
    )
  );
}

export function rewriteSuite({ entries, run, free }: Suite, writer: Writer): Rewriting {
  const { file } = writer;
  const hooks = takeHooks(run, writer).map(([name, statements]) =>
    writer.call(writer.api(name), undefined, writer.callback(statements)),
  );
  const ordered = [...entries.filter(({ hook }) => hook), ...entries.filter(({ hook }) => !hook)];
  const write = (movable: Set<Definition>, to: Writer): Piece[] =>
    to.keepingOrder(
      ordered.map((entry) => {
        const title = entry.hook ? undefined : titleFor(entry, to);
        return { ...pieceOf(entry, title, movable, to), title };
      }),
    );
  // A list of exports stays whole if one of its names has to.
  const trial = new Set(write(free, writer.scratch()).map(({ replaces }) => replaces));
  const keepsLists = [...free].some(
    ({ statement, exportLists }) => exportLists.length && !trial.has(statement),
  );
  const movable = new Set(
    [...free].filter(({ exportLists }) => !keepsLists || !exportLists.length),
  );
  const pieces = write(movable, writer);
  const taken = new Set(pieces.flatMap(({ replaces }) => replaces ?? []));
  const removed = new Set([
    ...run.spent,
    ...[...movable].flatMap(({ exportLists }) => exportLists),
  ]);
  const staying = file.program.body.filter((one) => !removed.has(one) && !taken.has(one));
  const hasHooks = hooks.length > 0 || entries.some(({ hook }) => hook);
  if (!hasHooks && fitsInPlace(pieces, ordered, staying))
    return {
      replaced: new Map(
        pieces.flatMap(({ code, replaces }) => (replaces ? [[replaces, code]] : [])),
      ),
      removed,
      appended: pieces.flatMap(({ code, replaces }) => (replaces ? [] : code)),
    };
  const codes = pieces.map(({ code, replaces }) =>
    replaces ? writer.withComments(replaces, code) : code,
  );
  // Outside a block, mocha would run the hooks for every file.
  const title = writer.text(
    titleOf(
      basename(file.path)
        .replace(/\.\w+$/, '')
        .replace(/[.-]/g, '_'),
    ),
  );
  return {
    replaced: new Map(),
    removed: new Set([...removed, ...taken]),
    appended: hasHooks ? [writer.describe(title, [...hooks, ...codes])] : codes,
  };
}
