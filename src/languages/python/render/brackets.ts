// Breaks an operand of one line at the bracket that it ends with, as black and ruff do.
import type { Node } from '../syntax/tree';
import type { Writer } from './writer';

const COLLECTION = /^(list|tuple|set|dictionary)$/;

function lastBracketOf(node: Node): Node | undefined {
  if (/^(pair|keyword_argument)$/.test(node.type)) return lastBracketOf(node.children[1]!);
  const bracket = node.type === 'call' ? node.child('arguments')! : node;
  const isList = bracket.type === 'argument_list' || COLLECTION.test(bracket.type);
  return isList && bracket.children.length ? bracket : undefined;
}

/** A formatter gives each item of a collection its own line, and tries a call's on one line first. */
export function waysToOpen(node: Node): ((writer: Writer) => void)[] {
  const bracket = lastBracketOf(node);
  if (!bracket) return [];
  const items = bracket.children;
  const opened =
    (breaksAll: boolean) =>
    (writer: Writer): void => {
      const outer = writer.currentIndent;
      writer.copy({ start: node.start, end: bracket.start + 1 });
      items.forEach((item, index) => {
        if (breaksAll || !index) writer.newLine(outer + writer.file.indentUnit);
        else writer.write(' ');
        if (breaksAll) copyToFit(writer, item, 1);
        else writer.copy(item);
        if (breaksAll || index < items.length - 1) writer.write(',');
      });
      writer.newLine(outer).copy({ start: bracket.end - 1, end: bracket.end });
    };
  const explodes = COLLECTION.test(bracket.type) && (items.length > 1 || bracket.type === 'tuple');
  return explodes ? [opened(true)] : [opened(false), opened(true)];
}

/** Copies the node, and opens it if it and `reserved` more characters would pass the limit. */
export function copyToFit(writer: Writer, node: Node, reserved = 0): void {
  const isOneLine = writer.file.lines.endOf(node.start) >= node.end;
  const ways = isOneLine && node.end - node.start + reserved > writer.room ? waysToOpen(node) : [];
  const fits = (way: (writer: Writer) => void): boolean => {
    const trial = writer.fork();
    way(trial);
    return trial.overflow <= writer.overflow;
  };
  const way = ways.find((one, index) => index === ways.length - 1 || fits(one));
  if (way) way(writer);
  else writer.copy(node);
}
