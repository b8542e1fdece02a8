// The `yield check, argument` statements of a generator test.
import type { SourceFile } from '../syntax/source-file';
import { isString, withoutParentheses, type Node } from '../syntax/tree';
import { yieldsOf } from './definitions';
import type { Pass } from './pass';

export interface Case {
  statement: Node;
  /** All that is yielded. */
  value: Node;
  check: Node;
  args: Node[];
}

const MAX_WIDTH = 79;

function caseOf({ file, workspace }: Pass, node: Node): Case | undefined {
  const [value] = node.children;
  const statement = node.parent!;
  if (
    !value ||
    statement.type !== 'expression_statement' ||
    /^yield\s+from\b/.test(file.textOf(node))
  )
    return undefined;
  const inner = withoutParentheses(value);
  if (/^(tuple|expression_list)$/.test(inner.type)) {
    const [check, ...args] = inner.children;
    return check && check.type !== 'list_splat' ? { statement, value, check, args } : undefined;
  }
  const known = workspace.names.valueOf(file, inner);
  const isCallable =
    inner.type === 'lambda' || (known?.kind === 'defined' && known.binding.kind === 'function');
  return isCallable ? { statement, value, check: inner, args: [] } : undefined;
}

/** Nothing unless every yield is written out as a check and its arguments. */
export function casesOf(pass: Pass, test: Node): Case[] | undefined {
  const cases = yieldsOf(test).map((node) => caseOf(pass, node));
  return cases.every((one) => one !== undefined) ? cases : undefined;
}

export const namesItsCheck = ({ check }: Case): boolean => isString(check);

/** `head(a, b)` on one line where that fits, and else with a line for each item. */
export function listed(
  file: SourceFile,
  head: string,
  items: string[],
  indent: string,
  brackets = '()',
): string {
  const flat = `${head}${brackets[0]}${items.join(', ')}${brackets[1]}`;
  const [firstLine] = flat.split(/[\r\n]/);
  const isHugged = items.slice(0, -1).every((item) => !/[\r\n]/.test(item));
  if (!items.length || (isHugged && indent.length + firstLine!.length <= MAX_WIDTH)) return flat;
  const newline = file.newlineAt(0) + indent;
  const lines = items.map((item) => `${newline}${file.indentUnit}${item},`);
  return `${head}${brackets[0]}${lines.join('')}${newline}${brackets[1]}`;
}

export function callText(file: SourceFile, check: Node, args: string[], indent: string): string {
  const body = check.type === 'lambda' && !check.child('parameters') && check.child('body')!;
  if (body && !args.length && !/[\r\n]/.test(file.textOf(body))) return file.textOf(body);
  const isPrimary = /^(identifier|attribute|call|subscript|parenthesized_expression)$/.test(
    check.type,
  );
  return listed(file, isPrimary ? file.textOf(check) : `(${file.textOf(check)})`, args, indent);
}
