// Writes one entry of a suite as a call of the runner.
import type * as t from '@babel/types';
import { dottedName, isFunction, isMember, keyName, rangeOf } from '../syntax/nodes';
import type { Definition } from './definitions';
import { callInto, canDissolve, dissolve } from './describe-class';
import { asCollectedCases, asRunningCases } from './generators';
import type { Group } from './groups';
import type { HandCall } from './hand-run';
import { ownNameOf } from './home';
import { classTitleOf, RUNS_ALL, stemOf, titleOf } from './names';
import { awaits, hasCommentsAround, usesThis } from './statements';
import type { Entry } from './suite';
import { declaringLoop } from './write-sweep';
import type { Code, Titled, Writer } from './writer';

const MAX_ARGUMENTS_IN_TITLE = 60;

export interface Piece extends Titled {
  /** The definition that it takes the place of. */
  replaces?: t.Statement;
  /** Where the comments that belong to it are, if it replaces nothing. */
  source?: t.Node;
}

export function nameOf({ callee, label }: HandCall): string {
  if (label?.type === 'Identifier') return label.name;
  const name = isMember(callee) ? keyName(callee) : (dottedName(callee) ?? ownNameOf(callee));
  return name || 'test';
}

export function titleFor({ definition, handCall, testClass }: Entry, writer: Writer): string {
  const { label, holder } = handCall ?? {};
  if (label && label.type !== 'Identifier') return writer.file.slice(label);
  const name = definition?.name ?? nameOf(handCall!);
  const given = (handCall?.call?.arguments ?? [])
    .map((one) => writer.file.slice(one))
    .join(', ')
    .replace(/\s+/g, ' ');
  const shown =
    given.length > MAX_ARGUMENTS_IN_TITLE
      ? `${[...given].slice(0, MAX_ARGUMENTS_IN_TITLE).join('')}...`
      : given;
  if (given) return writer.text(name === 'test' ? shown : `${titleOf(name)} (${shown})`);
  const title = testClass
    ? classTitleOf(name)
    : titleOf(RUNS_ALL.test(name) ? stemOf(writer.file.path) : name);
  const documented = definition?.statement ?? holder;
  return documented ? writer.titleFor(documented, title) : writer.text(title);
}

/** The function stays, and the runner calls it. */
function calling(entry: Entry, callee: string, title: string | undefined, writer: Writer): Code {
  const { definition, handCall } = entry;
  const value = definition && isFunction(definition.value) ? definition.value : undefined;
  const call: Code = handCall?.call
    ? writer.copy(handCall.call)
    : () => `${definition?.path ?? writer.file.slice(handCall!.callee)}()`;
  const before = handCall?.before ?? [];
  if (value?.generator && (!handCall || handCall.yieldsCases))
    return asRunningCases(call(''), value.async ?? false, title!, writer, { it: callee, before });
  const isAsync = handCall?.call !== undefined && awaits(handCall.call);
  const last: Code = (indent) => `return ${call(indent)}${writer.style.semicolon}`;
  return writer.call(
    callee,
    title,
    before.length ? writer.callback(before, [last], isAsync) : writer.arrow(call, isAsync),
  );
}

/** The callback for a test whose function is written where it is run. */
function callbackOf({ call, holder, label }: HandCall, body: t.Function, writer: Writer): Code {
  const isCallback = label && holder!.type.endsWith('Statement');
  const isPlain =
    writer.isPlain(body) && !usesThis(body) && !body.generator && !call?.arguments.length;
  if (isPlain && !isCallback) return writer.bodyOf(body);
  if (call) return writer.arrow(writer.copy(call), awaits(call));
  if (body.type !== 'ObjectMethod') return writer.copy(body);
  const block = writer.copy(body.body, undefined, [], body.start!);
  return (indent) => `${body.async ? 'async ' : ''}function () ${block(indent)}`;
}

function renamed({ statement, tests, blocks }: Group, writer: Writer): Code {
  const to = (name: 'it' | 'describe') => (call: t.CallExpression) => ({
    ...rangeOf(call.callee),
    text: writer.api(name),
  });
  return writer.statement(statement, [...tests.map(to('it')), ...blocks.map(to('describe'))]);
}

/** A test that has no definition of its own to take the place of. Nothing for any other. */
function inlinePiece(handCall: HandCall, title: string, writer: Writer): Piece | undefined {
  const { callee, group, loop, sweep, before } = handCall;
  const holder = group?.statement ?? sweep?.levels[0]!.statement ?? loop ?? handCall.holder;
  const test = (callback: Code): Code => writer.call(writer.api('it'), title, callback);
  let code: Code;
  if (group) code = renamed(group, writer);
  else if (sweep) code = declaringLoop(sweep, writer);
  else if (loop) code = test(writer.callback([loop]));
  else if (isFunction(callee)) code = test(callbackOf(handCall, callee, writer));
  else return undefined;
  if (before.length)
    code = writer.describe(title, [
      writer.call(writer.api('before'), undefined, writer.callback(before)),
      code,
    ]);
  const statement = writer.suite.home.node.body.find((one) => one === holder);
  const losesComments = isFunction(callee) && hasCommentsAround(writer.file, holder!, callee);
  return {
    code,
    isBlock:
      before.length > 0 || !!group?.blocks.length || !!sweep?.levels.some((one) => one.title),
    source: holder,
    replaces: losesComments ? undefined : statement,
  };
}

export function pieceOf(
  entry: Entry,
  title: string | undefined,
  free: Set<Definition>,
  writer: Writer,
): Piece {
  const { definition, handCall, testClass, hook, isSkipped } = entry;
  const inline = handCall && inlinePiece(handCall, title!, writer);
  if (inline) return inline;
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
    (!handCall || (handCall.yieldsCases && !handCall.before.length)) &&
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
