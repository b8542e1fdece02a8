// The statements that we can lay out without a formatter.
import type * as t from '@babel/types';
import { specifierName } from '../syntax/nodes';
import { DenoPrinter, isInDenosOrder } from './deno-printer';
import { breaksBetween, type Draft } from './draft';
import { concat, type Text } from './one-line';
import { PrettierPrinter } from './prettier-printer';
import type { Measure, Place, Printer } from './printer';
import { indentWidth, type Settings } from './settings';

/** Not ASCII, nor a Latin, Greek or Cyrillic letter, which take one column each. */
const UNUSUAL = /[^\n\r\t -~\u00c0-\u024f\u0391-\u03ce\u0400-\u0481]/gu;

/** Other characters take from none to two columns. Where both bounds agree, the true width does too. */
const BOUNDS: Measure[] = ['', '..'].map(
  (filler) => (text) => text.replace(UNUSUAL, filler).length,
);
const EXACT: Measure[] = [(text) => text.length];

function namedImport({ imported, local, importKind }: t.ImportSpecifier): Text {
  if (imported.type !== 'Identifier') return undefined;
  const alias = imported.start === local.start ? '' : ` as ${local.name}`;
  return `${importKind === 'type' || importKind === 'typeof' ? `${importKind} ` : ''}${imported.name}${alias}`;
}

function importText(node: t.ImportDeclaration, printer: Printer, place: Place): Text {
  const { settings } = printer;
  const named = node.specifiers.filter((specifier) => specifier.type === 'ImportSpecifier');
  const whole = node.specifiers.flatMap(({ type, local }) =>
    type === 'ImportSpecifier'
      ? []
      : `${type === 'ImportDefaultSpecifier' ? '' : '* as '}${local.name}`,
  );
  const names = named.map(namedImport);
  const isKnown = node.specifiers.length && !node.attributes?.length && !node.phase;
  if (!isKnown || names.includes(undefined)) return undefined;
  const keys = named.map(({ imported }) => specifierName(imported));
  if (settings.formatter === 'deno' && !isInDenosOrder(keys)) return undefined;
  const keyword = node.importKind && node.importKind !== 'value' ? `${node.importKind} ` : '';
  const statement = (...list: string[]): Text =>
    concat(
      `import ${keyword}${[...whole, ...list].join(', ')} from `,
      printer.oneLine.print(node.source),
    );
  if (!names.length) return statement();
  const space = settings.bracketSpacing ? ' ' : '';
  const line = statement(`{${space}${names.join(', ')}${space}}`);
  if (line === undefined || printer.fits(line, place)) return line;
  if (names.length === 1) return undefined;
  const { indent } = printer.below(place, 0);
  const comma = settings.trailingComma === 'none' ? '' : ',';
  return statement(`{\n${indent}${names.join(`,\n${indent}`)}${comma}\n${place.indent}}`);
}

/** `const { a, b } = require('x')`, where it fits. */
function declarationText(
  node: t.VariableDeclaration,
  draft: Draft,
  printer: Printer,
  place: Place,
): Text {
  const [{ id, init }, second] = node.declarations as [t.VariableDeclarator, unknown];
  if (second || !init || node.declare) return undefined;
  const { oneLine, settings } = printer;
  let target = oneLine.print(id);
  if (id.type === 'ObjectPattern' && id.properties.length && !id.typeAnnotation) {
    const isKeptBroken = settings.formatter === 'deno' && breaksBetween(draft, id.start!, id.end!);
    const space = settings.bracketSpacing ? ' ' : '';
    target = isKeptBroken
      ? undefined
      : concat('{', space, oneLine.items(id.properties), space, '}');
  }
  const line = concat(node.kind, ' ', target, ' = ', oneLine.print(init));
  const isJoinable = settings.formatter !== 'deno' || !breaksBetween(draft, id.end!, init.start!);
  return line !== undefined && isJoinable && printer.fits(line, place) ? line : undefined;
}

function statementText(draft: Draft, printer: Printer, place: Place): Text {
  const { node } = draft;
  if (node.type === 'ImportDeclaration') return importText(node, printer, place);
  if (node.type === 'VariableDeclaration') return declarationText(node, draft, printer, place);
  const expression =
    node.type === 'ExpressionStatement'
      ? node.expression
      : node.type === 'ReturnStatement' && node.argument;
  if (!expression || !/^(?:Call|Await)Expression$/.test(expression.type)) return undefined;
  const keyword = node.type === 'ReturnStatement' ? 'return ' : '';
  const text = printer.print(expression, { ...place, column: place.column + keyword.length });
  // Any other start may need parentheses, or a semicolon before it.
  return text !== undefined && /^[\w$]/.test(text) ? keyword + text : undefined;
}

/** The statement with LF for line breaks, or nothing if a formatter has to be asked. */
export function ownLayout(draft: Draft, settings: Settings): Text {
  const { text, start, end, indent, suffix } = draft;
  if (draft.comments.length || settings.dprint || suffix.includes('/*')) return undefined;
  const semicolon = settings.semi ? ';' : '';
  const place = { indent, column: indentWidth(indent, settings), tail: semicolon.length };
  const Kind = settings.formatter === 'deno' ? DenoPrinter : PrettierPrinter;
  const measures = text.slice(start, end).search(UNUSUAL) < 0 ? EXACT : BOUNDS;
  const results = measures.map((measure) =>
    statementText(draft, new Kind(draft, settings, measure), place),
  );
  const [first, second] = [results[0], results.at(-1)];
  // A tab in a string has no width that formatters agree on.
  return first === second && first !== undefined && !/[^\n\t]\t/.test(first)
    ? first + semicolon
    : undefined;
}
