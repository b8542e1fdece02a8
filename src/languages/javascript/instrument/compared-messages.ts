// A report replaces the error's message, which would fail a test that compares it.
import type * as t from '@babel/types';
import { ancestor, contains, isCall, isMember, keyName, stringValue } from '../syntax/nodes';
import type { SourceFile } from '../syntax/source-file';

const TAKES_AN_ERROR = /throw|reject|raises|^(?:expect|allSettled)$/i;

function catches(file: SourceFile, node: t.Node, call: t.Node): boolean {
  if (node.type === 'TryStatement')
    return (
      contains(node.block, call) &&
      Boolean(node.handler?.param) &&
      looksAtError(file, node.handler!)
    );
  if (!isCall(node)) return false;
  const { callee } = node;
  if (isMember(callee) && keyName(callee) === 'catch')
    return contains(callee, call) && node.arguments.some((handler) => looksAtError(file, handler));
  const name = isMember(callee) ? keyName(callee) : callee.type === 'Identifier' && callee.name;
  return Boolean(name) && TAKES_AN_ERROR.test(name as string) && !contains(callee, call);
}

/** More than handing the error on, as `done(error)` and `throw error` do. */
const looksAtError = (file: SourceFile, handler: t.Node): boolean =>
  /assert|expect|should|\.(?:message|actual|operator)\b|[^=!<>]=[^=>]|\bpush\b|\breturn\b/.test(
    file.slice(handler),
  );

/** Tells whether an assert is written where its error is caught, or has a message that the file names elsewhere. */
export function findComparedMessages(file: SourceFile): (call: t.CallExpression) => boolean {
  const compared: string[] = [];
  for (const mention of file.names.get('message') ?? []) {
    const statement = ancestor(mention, (up) => /Statement$|Declaration$/.test(up.type));
    if (statement) compared.push(file.slice(statement));
  }
  const text = [...new Set(compared)].join('\n');
  return (call) => {
    const message = stringValue(call.arguments[1]);
    if (message && text.includes(message) && !text.includes(file.slice(call))) return true;
    return ancestor(call, (up) => catches(file, up, call)) !== undefined;
  };
}
