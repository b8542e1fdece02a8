// How a helper reports without throwing: it logs, counts or exits.
import type * as t from '@babel/types';
import { Unreadable } from '../meaning/condition';
import { ANY, Kind, NUMBER } from '../operands/kinds';
import { bindingOf } from '../syntax/bindings';
import { someNode } from '../syntax/children';
import { stringValue } from '../syntax/nodes';
import { isExit, isRecording } from './doomed';
import { Thrown, isTerm, type Frame, type Held, type Machine, type Outer } from './machine';
import { termOf, valueOfOuter } from './outside';
import { UNDEFINED, isConstant, truth, type Term } from './terms';
import { SUCCESS } from './verdicts';

const LOGGER =
  /^(console\.\w+|process\.std(out|err)\.write|print|document\.write(ln)?|WScript\.Echo)$/;

export const nameOfOuter = ({ root, keys }: Outer): string =>
  [root?.name ?? 'this', ...keys].join('.');

/** Its dotted name, if it is a global or belongs to one. */
export const globalNameOf = (outer: Outer): string | undefined =>
  outer.root && !bindingOf(outer.root) ? nameOfOuter(outer) : undefined;

export const isLogger = (machine: Machine, outer: Outer): boolean =>
  LOGGER.test(globalNameOf(outer) ?? '') && valueOfOuter(machine, outer).kind === 'global';

/** The fixed text in a value, and the fields that are set to a boolean. */
export function wordsIn(held: Held): string {
  if (held.type === 'fields')
    return [...held.entries]
      .map(([key, one]) =>
        isTerm(one) && typeof one.value === 'boolean' ? verdictWord(key, one.value) : wordsIn(one),
      )
      .join(' ');
  if (held.type === 'list') return held.items.map(wordsIn).join(' ');
  if (!isTerm(held)) return '';
  if (held.type === 'member') return wordsIn(held.parts[0]!);
  return typeof held.value === 'string' ? held.value : held.parts.map(wordsIn).join(' ');
}

/** `ok = false` says the opposite of its name. */
const verdictWord = (name: string, value: unknown): string =>
  value ? name : /pass|ok|success/i.test(name) ? 'failed' : '';

function literalWords(nodes: readonly t.Node[]): string {
  const words: string[] = [];
  for (const node of nodes)
    someNode(
      node,
      (inner) =>
        !words.push(
          inner.type === 'TemplateElement' ? inner.value.raw : (stringValue(inner) ?? ''),
        ),
    );
  return words.join(' ');
}

/** What is logged need not be understood, as long as the path goes on to fail. */
export function log(machine: Machine, logger: Outer, args: readonly t.Node[], frame: Frame): Term {
  const { path } = machine;
  const name = nameOfOuter(logger);
  let words: string;
  try {
    const values = args.map((node) =>
      machine.evaluate(node.type === 'SpreadElement' ? node.argument : node, frame),
    );
    const terms = values.map((one) => termOf(machine, one));
    if (name === 'console.assert' && path.decide(terms[0] ?? UNDEFINED)) return UNDEFINED;
    path.perform(path.opaque('a line of output', Kind.string, terms), 'looks');
    words = values.map(wordsIn).join(' ');
  } catch (error) {
    if (!(error instanceof Unreadable) || name === 'console.assert') throw error;
    path.mustFail = error.message;
    words = literalWords(args);
  }
  const isAlarm = /\.(error|assert|stderr\.write)$/.test(name);
  path.traces.push({ kind: 'logs', words: isAlarm ? `${words} failed` : words });
  return UNDEFINED;
}

/** `{ name, passed: a === b }` is one record on one path and another on the other. */
function settleVerdict({ path }: Machine, record: Held | undefined): void {
  if (record?.type !== 'fields') return;
  for (const [key, value] of record.entries)
    if (SUCCESS.test(key) && isTerm(value)) record.entries.set(key, truth(path.decide(value)));
}

/** A call whose result is dropped, of code that is not at hand. */
export function callUnread(machine: Machine, callee: Outer, args: Held[]): Term {
  const { path } = machine;
  const name = nameOfOuter(callee);
  if (isRecording(callee.keys.at(-1))) settleVerdict(machine, args[0]);
  const words = args.map(wordsIn).join(' ');
  if (isExit(name)) {
    const [code] = args;
    if (!code || !isTerm(code) || !code.value)
      throw new Unreadable('an exit that may be a success');
    path.traces.push({ kind: 'exits', words: '' });
    throw new Thrown(UNDEFINED, true);
  }
  const terms = args.map((one) => termOf(machine, one, true));
  if (isRecording(callee.keys.at(-1))) {
    machine.logs.add(name.split('.')[0]!);
    path.perform(path.opaque('a record', Kind.string, terms), 'looks');
    path.traces.push({ kind: 'counts', words: `${name} ${words}` });
    return UNDEFINED;
  }
  // Given the values themselves, it might be a further check.
  if (terms.length === 1 && path.facts.is(terms[0]!, Kind.string))
    path.traces.push({ kind: 'logs', words: `${name} ${words}`, isUnread: true });
  return path.perform(path.opaque(`a call of \`${name}\``, ANY, terms), 'calls');
}

/** An assignment to something that outlives the call. */
export function count({ path }: Machine, target: string, value: Term | undefined): Term {
  if (value && !isConstant(value) && !path.facts.is(value, Kind.string))
    throw new Unreadable(`an assignment to \`${target}\``);
  const name =
    value && typeof value.value !== 'string' && isConstant(value)
      ? verdictWord(target, value.value)
      : target;
  const isStatus = /exit_?code|status/i.test(name) && typeof value?.value === 'number';
  path.traces.push({
    kind: 'counts',
    words: isStatus ? 'failed' : `${name} ${value ? wordsIn(value) : ''}`,
  });
  return path.opaque(`\`${target}\``, value ? ANY : NUMBER);
}
