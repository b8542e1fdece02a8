// Under jest the text to instrument has been compiled, and perhaps given coverage counters. A report
// should still quote what the user wrote, so each call is matched, node by node, with its original.
import type * as t from '@babel/types';
import { forEachChild } from '../syntax/children';
import { isFunction, isMember, keyName, unwrap } from '../syntax/nodes';
import { SourceFile } from '../syntax/source-file';
import { findAssertCalls } from './assert-calls';
import type { TwinOf } from './capture';
import { lineStartsOf, placeOf } from './positions';

export interface Original {
  source: string;
  path: string;
  /** Where a line and column of the compiled text came from. */
  trace(line: number, column: number): [line: number, column: number] | undefined;
}

interface Quoted {
  file: SourceFile;
  call: t.CallExpression;
  twinOf: TwinOf;
}

function childrenOf(node: t.Node): t.Node[] {
  const children: t.Node[] = [];
  forEachChild(node, (child) => {
    if (!/TypeParameterInstantiation$/.test(child.type)) children.push(child);
  });
  return children;
}

/** Equal for a node and its twin when the compiler kept its form. */
function shapeOf(node: t.Node): string {
  if (isMember(node)) return `${node.type} ${node.computed || keyName(node)}`;
  if ('callee' in node && isMember(unwrap(node.callee)))
    return `${node.type} ${shapeOf(unwrap(node.callee))}`;
  return `${node.type} ${'operator' in node ? node.operator : ''}`;
}

function pair(written: t.Node, compiled: t.Node, twins: Map<t.Node, t.Node>): void {
  const node = unwrap(written);
  // `(counter++, value)` and `(0, module.name)`
  while (compiled.type === 'SequenceExpression' && node.type !== 'SequenceExpression')
    compiled = compiled.expressions.at(-1)!;
  twins.set(node, compiled);
  if (isFunction(node) || shapeOf(node) !== shapeOf(compiled)) return;
  const [ours, theirs] = [childrenOf(node), childrenOf(compiled)];
  if (ours.length === theirs.length)
    ours.forEach((child, index) => pair(child, theirs[index]!, twins));
}

export function quoteCompiled(
  compiled: SourceFile,
  { source, path, trace }: Original,
): (call: t.CallExpression) => Quoted | undefined {
  const file = new SourceFile(path, source);
  const [starts, compiledStarts] = [lineStartsOf(source), lineStartsOf(compiled.text)];
  const byStart = new Map(findAssertCalls(file).map(({ call }) => [call.start!, call]));
  return (twin) => {
    const place = trace(...placeOf(compiledStarts, twin.start!));
    const call = place && byStart.get(starts[place[0]]! + place[1]);
    if (!call) return undefined;
    const twins = new Map<t.Node, t.Node>();
    pair(call.arguments[0]!, twin.arguments[0]!, twins);
    return { file, call, twinOf: (node) => twins.get(node) };
  };
}
