// The tables in the docs, made from the ones that the product uses.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const { DIALECTS } = require('../dist/src/languages/javascript/dialects');
const { REASONS } = require('../dist/src/model/reasons');

const code = (text) => `\`${text}\``;
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows]
    .map((row) => `| ${row.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');

function describeForm({ write, guard }) {
  const text = write.replaceAll('$$', '').replace(/\bargs\b/, '...args');
  return (
    code(text.startsWith('assert.') ? text : `assert(${text})`) + (guard ? ` if ${guard.says}` : '')
  );
}

function dialectTable({ meanings, left }) {
  const names = new Map();
  for (const [name, meaning] of meanings) names.set(meaning, [...(names.get(meaning) ?? []), name]);
  const rows = [...names].map(([{ params, forms }, [first, ...others]]) => [
    [`${first}(${params.filter((name) => name !== 'msg').join(', ')})`, ...others]
      .map(code)
      .join('<br>'),
    forms.map(describeForm).join('<br>'),
  ]);
  const reported = left.size
    ? `\n\nReported and left: ${[...left.keys()].map(code).join(', ')}.`
    : '';
  return table(['call', 'the first form that fits'], rows) + reported;
}

const TABLES = {
  ...Object.fromEntries(
    Object.values(DIALECTS).map((dialect) => [dialect.name, () => dialectTable(dialect)]),
  ),
  'unittest-names': () => `${[...DIALECTS.unittest.meanings.keys()].map(code).join(', ')}.`,
  reasons: () =>
    table(
      ['reason', 'meaning', 'next step'],
      Object.entries(REASONS).map(([id, { message, nextStep }]) => [code(id), message, nextStep]),
    ),
};

export const withCurrentTables = (page) =>
  page.replace(
    /(<!-- table: (\S+) -->\n)[^]*?(<!-- end -->)/g,
    (_, start, name, end) => `${start}${TABLES[name]()}\n${end}`,
  );
