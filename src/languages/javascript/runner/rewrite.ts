// Turns a suite into the runner's calls: in place where that keeps the order, or else at the end of the file.
import type * as t from '@babel/types';
import { dottedName, isCall, isFunction } from '../syntax/nodes';
import type { Definition } from './definitions';
import type { HandRun } from './hand-run';
import { typeOf } from './hoisting';
import { hookFor, stemOf, titleOf, type HookName } from './names';
import { pieceOf, titleFor, type Piece } from './pieces';
import { awaits, isInert, ownNodes } from './statements';
import type { Entry, Suite } from './suite';
import type { Code, Writer } from './writer';

export interface Rewriting {
  replaced: Map<t.Statement, Code>;
  removed: Set<t.Statement>;
  appended: Code[];
  /** How many statements that is. */
  added: number;
  /** What takes the place of the wrapper's first line, up to its brace. */
  opening?: string;
}

/** `setup();` above the first call, with what follows it. Mocha loads all files before it runs a test. */
function leadingSetup({ leading, spent, lifted, calls }: HandRun): t.Statement[] {
  const isNeededEarly =
    lifted.some((one) => !isFunction(one)) || calls.some(({ group, sweep }) => group ?? sweep);
  const callsSetup = (node: t.Node): boolean =>
    isCall(node) && hookFor(dottedName(node.callee) ?? '', 'module')?.startsWith('before') === true;
  const staying = isNeededEarly ? [] : leading.filter((one) => !spent.includes(one));
  const start = staying.findIndex((one) => ownNodes(one).some(callsSetup));
  return start < 0 ? [] : staying.slice(start);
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
  const setup = leadingSetup(run);
  run.spent.push(...setup);
  hooks.unshift(['before', [...setup, ...(first?.before.splice(0) ?? [])]], ['after', run.after]);
  return hooks.filter(([, statements]) => statements.length);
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
      (entries[index]!.handCall?.group ||
        entries[index]!.handCall?.sweep ||
        testClass?.rest.some((one) => (one as t.ClassProperty).static) ||
        (definition?.value as t.Function | undefined)?.generator)
    );
  });
  return (
    !below(places[0] ?? Infinity).some(awaits) &&
    below(block?.replaces!.start ?? Infinity).every(
      (one) => isInert(one) && /Function|Import/.test(one.type),
    )
  );
}

/** In paragraphs, with one code for each statement. */
function codeAboveTests({ hoisted, lifted, calls }: HandRun, writer: Writer): Code[][] {
  const { file } = writer;
  const variables = hoisted.map((one) =>
    writer.line(`let ${one.name}${file.isTypeScript ? `: ${typeOf(one, file)}` : ''}`),
  );
  const paragraphs = [variables];
  for (const [index, one] of lifted.entries()) {
    if (one.loc!.start.line - 1 !== lifted[index - 1]?.loc!.end.line) paragraphs.push([]);
    paragraphs.at(-1)!.push(writer.lifted(one));
  }
  for (const { parameter, value } of calls.flatMap(({ given }) => given ?? [])) {
    const code = writer.copy(value);
    paragraphs.push([
      (indent) => `const ${file.slice(parameter.id)} = ${code(indent)}${writer.style.semicolon}`,
    ]);
  }
  return paragraphs.filter(({ length }) => length);
}

export function rewriteSuite({ home, entries, run, free }: Suite, writer: Writer): Rewriting {
  const fromRun = takeHooks(run, writer);
  const names = [...fromRun.map(([name]) => name), ...entries.flatMap(({ hook }) => hook ?? [])];
  writer.hasHooksForEach = names.some((name) => name.endsWith('Each'));
  const hooks = fromRun.map(([name, statements]) =>
    writer.call(writer.api(name), undefined, writer.callback(statements)),
  );
  const fileTitle = writer.text(titleOf(stemOf(writer.file.path)));
  const ordered = [...entries.filter(({ hook }) => hook), ...entries.filter(({ hook }) => !hook)];
  const write = (movable: Set<Definition>, to: Writer): Piece[] =>
    to.keepingOrder(
      ordered.map((entry) => {
        const title = entry.hook ? undefined : titleFor(entry, to);
        const piece = pieceOf(entry, title, movable, to);
        const site = entry.handCall?.site;
        const code =
          site && site !== piece.source ? to.withCommentsOfCall(site, piece.code) : piece.code;
        return { ...piece, code, title };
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
    ...run.spent.filter((one) => !taken.has(one)),
    ...[...movable].flatMap(({ exportLists }) => exportLists),
  ]);
  const staying = home.node.body.filter((one) => !removed.has(one) && !taken.has(one));
  const hasHooks = names.length > 0;
  const opening = home.wrapper && `${writer.api('describe')}(${fileTitle}, () => `;
  const withComments = ({ code, replaces, source = replaces }: Piece): Code =>
    source ? writer.withComments(source, code) : code;
  const above = codeAboveTests(run, writer);
  if (!hasHooks && !above.length && fitsInPlace(pieces, ordered, staying))
    return {
      opening,
      replaced: new Map(
        pieces.flatMap(({ code, replaces }) => (replaces ? [[replaces, code]] : [])),
      ),
      removed,
      appended: pieces.filter(({ replaces }) => !replaces).map(withComments),
      added: pieces.filter(({ replaces }) => !replaces).length,
    };
  const codes = [...hooks, ...pieces.map(withComments)];
  // Outside a block, mocha would run the hooks for every file.
  const tests = hasHooks && !opening ? [writer.describe(fileTitle, codes)] : codes;
  return {
    opening,
    replaced: new Map(),
    removed: new Set([...removed, ...taken]),
    appended: [...above.map((codes) => writer.lines(codes)), ...tests],
    added: above.flat().length + tests.length,
  };
}
