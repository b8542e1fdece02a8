// Mutates the fixtures. Set SEED and RUNS for a longer hunt.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseSource } from '../../../src/languages/javascript/syntax/parse';
import { SEED } from '../../support/expressions.mjs';
import { fixtures } from '../../support/fixtures.mjs';
import { convert } from '../../support/product.mjs';

const SNIPPETS = [
  ' /* x */ ',
  ' // y\n',
  '\n',
  '\r\n',
  '\n\n',
  ';',
  ',',
  ' ',
  '\t',
  '!',
  'assert',
  'ok_',
  'eq_(a, 1)',
  '...',
  '?.',
  'await ',
  '$0',
  'Object',
  'isIn',
  '`é${a}`',
  '\u2028',
  'const assert = 1;',
  'import "x";',
];

const mutation = fc.record({
  at: fc.nat(),
  from: fc.nat(),
  kind: fc.constantFrom(
    'insert',
    'insert',
    'insert',
    'delete',
    'replace',
    'copy',
    'parenthesise',
    'join',
  ),
  snippet: fc.constantFrom(...SNIPPETS),
});

function mutated(source, { at, from, kind, snippet }) {
  const tokens = source.match(/\/\/.*|[\w$]+|'[^'\n]*'|"[^"\n]*"|[^]/g) ?? [''];
  const index = at % tokens.length;
  const token = tokens[index];
  const changes = {
    insert: snippet + token,
    delete: '',
    replace: snippet,
    copy: tokens[from % tokens.length],
    parenthesise: `(${token})`,
    join: token,
  };
  tokens[index] = changes[kind];
  if (kind === 'join' && tokens.includes('\n', index)) tokens[tokens.indexOf('\n', index)] = ' ';
  return tokens.join('');
}

function commentsOf(name, text) {
  return parseSource(name, text)
    .comments.map(({ value }) => value.trimEnd())
    .sort();
}

test('a mutated program never crashes, loses a comment, stops parsing or needs a second run', () => {
  const property = fc.property(
    fc.constantFrom(...fixtures),
    fc.array(mutation, { minLength: 1, maxLength: 25, size: 'max' }),
    ({ name, input, options }, mutations) => {
      const parses = (text) => {
        try {
          // TypeScript is always strict, which Babel checks only in a module.
          return Boolean(
            parseSource(name, name.endsWith('ts') ? `${text}\nexport {};` : text) &&
            parseSource(name, text),
          );
        } catch {
          return false;
        }
      };
      const source = mutations.reduce(
        (text, one) => [mutated(text, one), text].find(parses),
        input,
      );
      try {
        const { code } = convert(source, name, options);
        expect(commentsOf(name, code)).toEqual(commentsOf(name, source));
        const again = convert(code, name, options).findings;
        expect(again.filter(({ status }) => status === 'converted')).toEqual([]);
      } catch (error) {
        throw new Error(`${error.stack}\n--- ${name}\n${source}`, { cause: error });
      }
    },
  );
  fc.assert(property, {
    seed: Number(process.env.SEED ?? SEED),
    numRuns: Number(process.env.RUNS ?? 400),
  });
});
