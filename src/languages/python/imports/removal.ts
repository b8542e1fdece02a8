// Deletes bindings from the text, and leaves every block with a statement.
import { groupBy } from '../../../model/collections';
import type { Edit } from '../../../model/edits';
import type { Range } from '../../../model/places';
import type { Binding } from '../syntax/scopes';
import type { SourceFile } from '../syntax/source-file';
import { contains, isImport, someNode, statementOf, type Node } from '../syntax/tree';

export interface Removal {
  edits: Edit[];
  /** Statements that go whole. */
  statements: ReadonlySet<Node>;
}

/** A comment that only speaks to a linter, or only labels the import, goes with its line. */
const PRAGMA =
  /^#\s*(noqa|pylint:|type:|pragma|isort:|flake8|pyflakes|@Unused|(\w+ )?assert(ion)?s$)/i;

const deletion = ({ start, end }: Range): Edit => ({ start, end, text: '' });

const itemsOf = (statement: Node): Node[] =>
  statement.children.filter(({ field }) => field !== 'module_name');

function withoutItemsOfLine(file: SourceFile, items: Node[], gone: ReadonlySet<Node>): Edit[] {
  const { text, lines } = file;
  const lastKept = items.findLastIndex((item) => !gone.has(item));
  const { end } = items.at(-1)!;
  if (lastKept >= 0)
    return items.flatMap((item, index) => {
      if (!gone.has(item)) return [];
      return index < lastKept
        ? deletion({ start: item.start, end: items[index + 1]!.start })
        : deletion({ start: items[index - 1]!.end, end: item.end });
    });
  const { start } = items[0]!;
  const comma = /[ \t]*,?[ \t]*/y;
  comma.lastIndex = end;
  const after = end + comma.exec(text)![0].length;
  const isAlone = /^\s*$/.test(text.slice(lines.startOf(start), start));
  const rest = text.slice(after, lines.endOf(after));
  const edit =
    isAlone && (!rest || PRAGMA.test(rest))
      ? deletion({ start: lines.startOf(start), end: lines.nextStartOf(after) })
      : { start, end: after, text: !isAlone && rest.startsWith('#') ? '  ' : '' };
  // Some put the comma at the start of the next line.
  const laterComma = /(?:[ \t]*(?:#[^\r\n]*)?[\r\n])+[ \t]*,/y;
  laterComma.lastIndex = end;
  if (!laterComma.test(text)) return [edit];
  return [edit, deletion({ start: laterComma.lastIndex - 1, end: laterComma.lastIndex })];
}

function withoutItems(file: SourceFile, statement: Node, gone: ReadonlySet<Node>): Edit[] {
  const { text, lines } = file;
  const items = itemsOf(statement);
  const kept = items.filter((item) => !gone.has(item));
  const whole = { start: items[0]!.start, end: items.at(-1)!.end };
  if (file.commentsIn(statement).length) {
    const byLine = groupBy(items, ({ start }) => lines.numberOf(start));
    return [...byLine.values()].flatMap((line) => withoutItemsOfLine(file, line, gone));
  }
  // Each name that stays starts a line if it, or a name that went just before it, did.
  const parts = kept.map((item, index) => {
    if (!index) return file.textOf(item);
    const gaps = items
      .slice(items.indexOf(kept[index - 1]!), items.indexOf(item))
      .map((one) => text.slice(one.end, items[items.indexOf(one) + 1]!.start));
    return (gaps.find((gap) => /[\r\n]/.test(gap)) ?? gaps[0]!) + file.textOf(item);
  });
  return [{ ...whole, text: parts.join('') }];
}

function withoutStatement(file: SourceFile, statement: Node, gone: ReadonlySet<Node>): Edit {
  const { lines } = file;
  const siblings = statement.parent!.children;
  const sharesLine = (left: Node | undefined, right: Node | undefined): boolean =>
    Boolean(
      left && right && /^[ \t]*;[ \t]*(\\\s*)?$/.test(file.text.slice(left.end, right.start)),
    );
  const index = siblings.indexOf(statement);
  let [first, last] = [index, index];
  while (sharesLine(siblings[first - 1], siblings[first])) first--;
  while (sharesLine(siblings[last], siblings[last + 1])) last++;
  const stays = (node: Node): boolean => !gone.has(node);
  if (siblings.slice(index + 1, last + 1).some(stays))
    return deletion({ start: statement.start, end: siblings[index + 1]!.start });
  if (index > first) return deletion({ start: siblings[index - 1]!.end, end: statement.end });
  if (last > index) return deletion(statement);
  const lineEnd = lines.endOf(statement.end);
  const comments = file
    .commentsIn({ start: statement.start, end: lineEnd })
    .filter((comment) => !PRAGMA.test(file.textOf(comment)));
  if (!comments.length || /^(try|if)_statement$/.test(statement.type))
    return deletion({ start: lines.startOf(statement.start), end: lines.nextStartOf(lineEnd) });
  const separator = file.newlineAt(statement.start) + lines.indentOf(statement.start);
  const text = comments.map((comment) => file.textOf(comment)).join(separator);
  return { start: statement.start, end: lineEnd, text };
}

/** Whether the handlers only stand in for the imports, with names that nothing else reads. */
function isOnlyAnAttempt(file: SourceFile, attempt: Node, freed: readonly Binding[]): boolean {
  const [, ...clauses] = attempt.children;
  const hasStar = freed.some(({ name, node }) => name === '*' && contains(attempt, node));
  const isReplaced = (name: string): boolean =>
    freed.some((binding) => binding.name === name && contains(attempt, binding.node)) ||
    (hasStar && /^(assert_|ok_$|eq_$)/.test(name)) ||
    (file.scopes.references.get(name) ?? []).every((node) => contains(attempt, node));
  return (
    clauses.every(({ type }) => type === 'except_clause') &&
    !someNode(attempt, ({ type }) => type === 'global_statement') &&
    [...file.scopes.at(attempt).bindings].every(
      ([name, all]) => !all.some(({ node }) => contains(attempt, node)) || isReplaced(name),
    )
  );
}

export function removeBindings(file: SourceFile, freed: readonly Binding[]): Removal {
  const byStatement = groupBy(freed, ({ node }) => statementOf(node));
  const whole = new Set<Node>();
  let edits: Edit[] = [];
  for (const [statement, bindings] of byStatement) {
    if (!isImport(statement) || bindings.length === itemsOf(statement).length) whole.add(statement);
    else edits.push(...withoutItems(file, statement, new Set(bindings.map(({ node }) => node))));
  }
  // A `try` around imports asks whether nose is there. It goes whole, or keeps its question.
  for (const body of new Set([...whole].map(({ parent }) => parent!))) {
    const attempt = body.parent;
    if (attempt?.type !== 'try_statement') continue;
    const rest = body.children.filter((statement) => !whole.has(statement));
    if (!rest.every(isFlag)) continue;
    const goes = !rest.length && isOnlyAnAttempt(file, attempt, freed);
    for (const statement of whole)
      if (contains(goes ? attempt : body, statement)) whole.delete(statement);
    if (!goes) continue;
    whole.add(attempt);
    edits = edits.filter((edit) => !contains(attempt, edit));
  }
  for (const choice of new Set([...whole].flatMap((one) => one.closest('if_statement') ?? []))) {
    if (!isEmptyWithout(choice, whole)) continue;
    for (const statement of whole) if (contains(choice, statement)) whole.delete(statement);
    whole.add(choice);
  }
  for (const [body, statements] of groupBy(whole, ({ parent }) => parent!)) {
    const isEmptied = body.parent && statements.length === body.children.length;
    for (const statement of statements)
      edits.push(
        isEmptied && statement === body.children[0]
          ? { start: statement.start, end: statement.end, text: 'pass' }
          : withoutStatement(file, statement, isEmptied ? new Set(body.children.slice(1)) : whole),
      );
  }
  return { edits, statements: whole };
}

/** Whether an `if` only chose between these statements, and its conditions do nothing. */
const isEmptyWithout = (choice: Node, gone: ReadonlySet<Node>): boolean =>
  !someNode(
    choice,
    (node) =>
      /^(call|named_expression|await|yield)$/.test(node.type) ||
      (node.parent!.type === 'block' && !gone.has(node)),
  );

/** `HAS_NOSE = True`. */
const isFlag = ({ children: [first] }: Node): boolean =>
  first?.type === 'assignment' && /^(true|false|integer)$/.test(first.children.at(-1)!.type);
