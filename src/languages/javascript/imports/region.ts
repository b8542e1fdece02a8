// The stretch of a file that takes new statements: all of it, one script block, or a wrapper's body.
import type * as t from '@babel/types';
import type { Range } from '../../../model/places';
import { ancestor, isCall, isFunction, isMember, parentOf } from '../syntax/nodes';
import { parsePart } from '../syntax/parse';
import type { ScriptBlock } from '../syntax/script-blocks';
import type { SourceFile } from '../syntax/source-file';

export interface Region extends Range {
  /** At least one. */
  statements: readonly t.Statement[];
  /** Where the shebang and the directives end, if there are any. */
  prologueEnd?: number;
  /** The node whose scope a declaration here joins. */
  scope: t.Node;
  /** Whether there is nothing around it. */
  isFile: boolean;
}

const blockOf = (file: SourceFile, node: t.Node): ScriptBlock | undefined =>
  file.blocks?.find(({ start, end }) => start <= node.start! && node.end! <= end);

/** Vue's `<script setup>` and Svelte's instance script see the module's script, which does not see them. */
function rankOf(file: SourceFile, block: ScriptBlock): number {
  const { attributes, isModule, start } = block;
  if (!isModule) return start;
  if (!/\.svelte$/i.test(file.path)) return Number(attributes.has('setup'));
  return Number(!attributes.has('module') && attributes.get('context') !== 'module');
}

/** A browser that has modules skips such a script. */
const mayBeSkipped = ({ attributes }: ScriptBlock): boolean => attributes.has('nomodule');

/** Whether the script with a declaration has started, and is in sight, wherever `use` runs. */
export function blockReaches(file: SourceFile, declaration: t.Node, use: t.Node): boolean {
  const [from, to] = [blockOf(file, declaration), blockOf(file, use)];
  return (
    !from || !to || from === to || (rankOf(file, from) < rankOf(file, to) && !mayBeSkipped(from))
  );
}

/** The top level, where imports go. In a page or component, that of the first script that all calls see. */
export function topRegion(file: SourceFile, calls: readonly t.Node[]): Region {
  const { program, text, path } = file;
  const prologueOf = ({ directives, interpreter }: t.Program): number | undefined =>
    directives.at(-1)?.end ?? interpreter?.end ?? undefined;
  if (!file.blocks) {
    const start = text.startsWith('\ufeff') ? 1 : 0;
    const whole = { start, end: text.length, scope: program, isFile: true };
    return { ...whole, statements: program.body, prologueEnd: prologueOf(program) };
  }
  const [block] = [...new Set(calls.map((call) => blockOf(file, call)!))].sort(
    (a, b) =>
      Number(mayBeSkipped(a)) - Number(mayBeSkipped(b)) || rankOf(file, a) - rankOf(file, b),
  );
  const { start, end, extension, isModule } = block!;
  const own =
    block === file.blocks[0] ? program : parsePart(path, text, block!, extension, isModule).program;
  return {
    start,
    end,
    statements: program.body.filter((node) => start <= node.start! && node.end! <= end),
    prologueEnd: prologueOf(own),
    scope: program,
    isFile: false,
  };
}

/** `define([…], function () {…})`, `(function () {…})()` and `(function () {…}).call(this)`. */
function isWrapper(node: t.Node): boolean {
  const user = parentOf(node)!;
  if (isMember(user)) return isCall(parentOf(user));
  if (!isCall(user)) return false;
  const { callee } = user;
  return (
    callee === node ||
    isFunction(callee) ||
    (callee.type === 'Identifier' && /^(define|require(js)?)$/.test(callee.name))
  );
}

/** The body of the function that a script wraps itself in to make no globals, if all calls are in it. */
export function wrapperRegion(calls: readonly t.Node[]): Region | undefined {
  const wrapper = ancestor(calls[0]!, (up) => isFunction(up) && !ancestor(up, isFunction));
  const body = (wrapper as t.Function | undefined)?.body;
  if (body?.type !== 'BlockStatement' || !isWrapper(wrapper!)) return undefined;
  const [start, end] = [body.start! + 1, body.end! - 1];
  if (!calls.every((call) => start <= call.start! && call.end! <= end)) return undefined;
  const prologueEnd = body.directives.at(-1)?.end ?? undefined;
  return { start, end, statements: body.body, prologueEnd, scope: body, isFile: false };
}
