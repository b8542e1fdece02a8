// Where a new import goes: in its group, as isort would have it, and before its first use.
import type { Edit } from '../../../model/edits';
import { isOfNose, isStandard } from '../dialects/names';
import type { Modules } from '../resolve/modules';
import type { SourceFile } from '../syntax/source-file';
import { contains, docstringOf, isImport, type Node } from '../syntax/tree';

const PINNED_LINE = /^#!|^[ \t\f]*#.*coding[:=]/;

/** The module's imports up to its first definition or the first new use, with `try` around them. */
export function leadingImports(file: SourceFile, before: number): Node[] {
  const { children } = file.root;
  const stop = children.findIndex(
    ({ type, start }) => start >= before || /_definition$/.test(type),
  );
  const isAttempt = (node: Node): boolean =>
    node.type === 'try_statement' && node.child('body')!.children.some(isImport);
  return children
    .slice(0, stop < 0 ? undefined : stop)
    .filter((node) => (isImport(node) || isAttempt(node)) && file.lines.endOf(node.end) < before)
    .filter((node) => file.hasOwnLines(node) || node.type === 'future_import_statement');
}

/** After the docstring, or else after the comments that open the file and belong to no statement. */
export function topOf(file: SourceFile): number {
  const { root, lines, comments } = file;
  const docstring = docstringOf(root);
  if (docstring) return lines.nextStartOf(docstring.end);
  let place = lines.startOf(root.children[0]!.start);
  for (const comment of file.commentsIn({ start: 0, end: place }).toReversed()) {
    const isPinned = comments.indexOf(comment) < 2 && PINNED_LINE.test(file.textOf(comment));
    if (isPinned || lines.nextStartOf(comment.end) !== place) break;
    place = lines.startOf(comment.start);
  }
  return place;
}

/** `imports` are the file's leading ones. */
export function importEdit(
  file: SourceFile,
  modules: Modules,
  module: string,
  imports: Node[],
): Edit {
  const { lines, scopes } = file;
  const at = (start: number, pattern = '%\n'): Edit => ({
    start,
    end: start,
    text: pattern.replaceAll('\n', file.newlineAt(start)).replace('%', `import ${module}`),
  });
  const modulesOf = (statement: Node): string[] =>
    scopes.imports.filter(({ node }) => contains(statement, node)).map((one) => one.module!);
  const plain = imports.filter(({ type }) => type !== 'future_import_statement');
  const end = imports.length ? lines.nextStartOf(imports.at(-1)!.end) : topOf(file);
  const isOwn = (statement: Node): boolean =>
    modulesOf(statement).some((one) => one.startsWith('.') || modules.locate(one, file.path));

  /** After the plain imports that open the group and sort before the new one. */
  function inGroup(group: Node[]): Edit {
    let place = lines.startOf(group[0]!.start);
    for (const statement of group) {
      const [first = ''] = modulesOf(statement);
      const isBefore =
        statement.type === 'import_statement' &&
        first < module &&
        !isOfNose(first) &&
        (isStandard(first) || !isStandard(module));
      if (!isBefore || lines.startOf(statement.start) !== place) break;
      place = lines.nextStartOf(statement.end);
    }
    return at(place);
  }

  if (!plain.length) return at(end);
  if (isStandard(module)) return inGroup(plain);
  const ofNose = plain.find((statement) => modulesOf(statement).some(isOfNose));
  if (ofNose) return at(lines.startOf(ofNose.start));
  const index = plain.findIndex((statement) => !modulesOf(statement).every(isStandard));
  if (index < 0) return at(end, '\n%\n');
  if (!isOwn(plain[index]!)) return inGroup(plain.slice(index));
  if (!index) return at(lines.startOf(plain[0]!.start), '%\n\n');
  const place = lines.nextStartOf(plain[index - 1]!.end);
  return at(place, place === plain[index]!.start ? '%\n' : '\n%\n');
}
