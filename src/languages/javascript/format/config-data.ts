// Reads a config as data. One that is a program is parsed for its literal values, and never run.
/* eslint-disable @typescript-eslint/no-require-imports */
import { parseExpression } from '@babel/parser';
import type * as t from '@babel/types';
import type * as Toml from 'smol-toml' with { 'resolution-mode': 'import' };
import type { Disk } from '../../../model/disk';
import { lazy } from '../../../system/lazy';
import { dottedName, keyName, unwrap } from '../syntax/nodes';
import { SourceFile } from '../syntax/source-file';

export type Table = Record<string, unknown>;

export interface ConfigData {
  value: unknown;
  /** Whether the file may say more than `value` does. */
  isPartial: boolean;
}

export const tableOf = (value: unknown): Table =>
  typeof value === 'object' && value !== null ? (value as Table) : {};

export const listOf = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : value === undefined ? [] : [value];

export const stringsOf = (value: unknown): string[] =>
  listOf(value).filter((item) => typeof item === 'string');

function literalData(root: t.Node): ConfigData {
  let isPartial = false;
  const valueOf = (wrapped: t.Node | null): unknown => {
    const node = wrapped && unwrap(wrapped);
    switch (node?.type) {
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return node.value;
      case 'NullLiteral':
        return null;
      case 'ArrayExpression':
        return node.elements.map(valueOf);
      case 'ObjectExpression': {
        let entries: [string, unknown][] = [];
        for (const property of node.properties) {
          const key = property.type === 'ObjectProperty' ? keyName(property) : undefined;
          // Plugins are never loaded, so it does not matter how they are named.
          if (key === 'plugins') continue;
          if (key !== undefined) entries.push([key, valueOf((property as t.ObjectProperty).value)]);
          // A spread or a computed key may replace anything before it.
          else [entries, isPartial] = [[], true];
        }
        return Object.fromEntries(entries);
      }
    }
    isPartial = true;
    return undefined;
  };
  const value = valueOf(root);
  return { value, isPartial };
}

/** The exported expression, followed through a constant that nothing else mentions. */
function exportOf(file: SourceFile): t.Node | undefined {
  const { body } = file.program;
  const exported = body.flatMap((node) => {
    if (node.type === 'ExportDefaultDeclaration') return node.declaration;
    const expression = node.type === 'ExpressionStatement' ? node.expression : undefined;
    return expression?.type === 'AssignmentExpression' &&
      dottedName(expression.left) === 'module.exports'
      ? expression.right
      : [];
  });
  if (exported.length !== 1 || file.globalUses('module').length > 1) return undefined;
  const node = unwrap(exported[0]!);
  if (node.type !== 'Identifier') return node;
  if ((file.names.get(node.name)?.length ?? 0) > 2) return undefined;
  const declarator = body
    .flatMap((statement) =>
      statement.type === 'VariableDeclaration' ? statement.declarations : [],
    )
    .find(({ id }) => id.type === 'Identifier' && id.name === node.name);
  return declarator?.init ?? undefined;
}

function parseData(path: string, text: string): ConfigData {
  const whole = (value: unknown): ConfigData => ({ value, isPartial: false });
  if (/\.[mc]?[jt]s$/.test(path)) {
    const exported = exportOf(new SourceFile(path, text));
    return exported ? literalData(exported) : { value: {}, isPartial: true };
  }
  if (path.endsWith('.toml')) return whole((require('smol-toml') as typeof Toml).parse(text));
  try {
    return whole(JSON.parse(text));
  } catch {
    // JSON with comments and JSON5 are both JavaScript.
    if (/\.json[c5]?$/.test(path) || /^\s*[{/]/.test(text))
      return literalData(parseExpression(text));
    return whole(lazy.yaml().parse(text, { logLevel: 'error' }));
  }
}

/** Nothing when there is no such file. One that cannot be read or parsed says nothing, in part. */
export function readConfig(disk: Disk, path: string): ConfigData | undefined {
  if (!disk.stat(path)?.isFile()) return undefined;
  try {
    return parseData(path, disk.readText(path)!.replace(/^\ufeff/, ''));
  } catch {
    return { value: {}, isPartial: true };
  }
}

/** The text of an ignore file or an `.editorconfig`. */
export function readLines(disk: Disk, path: string): string[] | undefined {
  try {
    return disk.stat(path)?.isFile()
      ? disk
          .readText(path)!
          .replace(/^\ufeff/, '')
          .split(/\r?\n/)
      : undefined;
  } catch {
    return undefined;
  }
}
