// Writes a loop over tests so that it declares them.
import type * as t from '@babel/types';
import type { Edit } from '../../../model/edits';
import { contains, parentOf } from '../syntax/nodes';
import { sharedVariables, type Level, type Sweep } from './sweeps';
import type { Code, Writer } from './writer';

function testOf({ call, title, turn }: Sweep, writer: Writer): Code {
  const isAwaited = parentOf(call)!.type === 'AwaitExpression';
  const wait = isAwaited ? [] : [{ start: call.start!, end: call.start!, text: 'await ' }];
  const lines = turn.map((one) => writer.lifted(one, contains(one, call) ? wait : []));
  const callback = lines.length
    ? writer.arrow(writer.block(lines), true)
    : writer.arrow(writer.copy(call));
  return writer.call(writer.api('it'), title, callback);
}

export function declaringLoop(sweep: Sweep, writer: Writer): Code {
  const shared = sharedVariables(sweep);
  const scoped = (start: number, end: number): Edit[] =>
    shared
      .filter((one) => start <= one.start! && one.start! < end)
      .map((one) => ({ start: one.start!, end: one.start! + 'var'.length, text: 'let' }));
  const part = (node: t.Node, start: number, end: number): Code =>
    writer.copy(node, { start, end }, scoped(start, end), node.start!);
  const around = (inner: Code, { statement, body, kept, title }: Level): Code => {
    const head = part(statement, statement.start!, body.start!);
    const tail = part(statement, body.end!, statement.end!);
    const block = writer.block([
      ...kept.map((one) => writer.lifted(one, scoped(one.start!, one.end!))),
      title ? writer.describe(title, [inner]) : inner,
    ]);
    return (indent) => `${head(indent).trimEnd()} ${block(indent)}${tail(indent)}`;
  };
  const code = sweep.levels.reduceRight(around, testOf(sweep, writer));
  return (indent) => writer.guarded(code(indent));
}
