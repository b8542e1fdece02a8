// The tables in the docs, made by running the built product.
import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const { convert } = require('../dist/src');
const { DIALECTS } = require('../dist/src/languages/javascript/dialects');
const { REASONS } = require('../dist/src/model/reasons');

const EXAMPLES = new URL('examples/', import.meta.url);

const code = (text) => `\`${text}\``;
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows]
    .map((row) => `| ${row.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');

/**
 * A file in examples/ starts with a line of JSON: a `file` name, `options`, and a `head` for the file, in
 * which NAME is the callee. Each further line is a call; an indented one is a rarer form of the one above.
 */
export function readExamples(name) {
  const [first, ...lines] = readFileSync(new URL(`${name}.txt`, EXAMPLES), 'utf8')
    .trim()
    .split('\n');
  return { ...JSON.parse(first), lines };
}

function rewrite(call, { file, options, head = '' }) {
  const [, callee] = /^(?:await )?([\w.]+)/.exec(call);
  const source = `${head.replace('NAME', callee)}\nbefore();\n${call};\nafter();\n`;
  const result = convert(source, file, options);
  if (result.findings.some(({ status }) => status === 'left')) return 'reported and left';
  if (!result.findings.length) return 'stays';
  const [, written] = /before\(\);\n([^]*);\nafter\(\)/.exec(result.code);
  return code(written.replace(/,?\n\s*(?=\))|(?<=\()\n\s*/g, '').replace(/\n\s*/g, ' '));
}

function exampleTable(name) {
  const { lines, ...setting } = readExamples(name);
  const rows = lines.map((line) => [
    (line.startsWith(' ') ? '↳ ' : '') + code(line.trim()),
    rewrite(line.trim(), setting),
  ]);
  return table(['before', 'after'], rows);
}

function otherNames(name) {
  const { meanings, left } = DIALECTS[name];
  const firstName = (meaning) => [...meanings].find(([, one]) => one === meaning)[0];
  const aliases = [...meanings]
    .filter(([alias, meaning]) => alias !== firstName(meaning))
    .map(([alias, meaning]) => `${code(alias)} (as ${code(firstName(meaning))})`);
  return [
    aliases.length ? `\n\nAlso: ${aliases.join(', ')}.` : '',
    left.size ? `\n\nReported and left: ${[...left.keys()].map(code).join(', ')}.` : '',
  ].join('');
}

const TABLES = {
  ...Object.fromEntries(
    readdirSync(EXAMPLES)
      .map((file) => file.replace(/\.txt$/, ''))
      .map((name) => [name, () => exampleTable(name) + otherNames(name)]),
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
