import fc from 'fast-check';
import { expect, test } from 'vitest';
import { occursOutsideComments } from '../../../../src/languages/javascript/syntax/outside-comments';
import { parseSource } from '../../../../src/languages/javascript/syntax/parse';

const occurs = (text, path = 'a.ts') => occursOutsideComments(/ok_/, text, path);

test.each([
  '/** ok_(1) */ export const a = 1;',
  'const a = `x ${{ b: "`" }.b} y`; // ok_',
  'const a = /["\'`]/;\n/*\n ok_ \n*/',
  'const a = b / 2;\n// ok_\n// ok_',
])('a name that only a comment holds is no code: %j', (text) => {
  expect(occurs(text)).toBe(false);
});

test.each([
  ['// ok_\nok_(1)'],
  ['const a = `\n/**\n * ${ok_(1)}\n */`'],
  ['const a = "/*"; ok_(1); "*/"'],
  ['const a = /[/*]/; ok_(1); /* */'],
  ['if (a) /[/*]/.test(b); ok_(1); /* */'],
  ['// a\u2028ok_(1)'],
  ['const a = <p>/* {ok_(1)} */</p>', 'a.js'],
  ['<p>/*</p><script>ok_(1)</script>*/', 'a.html'],
])('a name in code is found: %j', (text, path) => {
  expect(occurs(text, path)).toBe(true);
});

test('it never takes for a comment what the parser does not', () => {
  const pieces = 'a|ok_|ok_|/|/|/*|*/|//|\n|\r|`|${|{|}|"|\'|\\|[|]|(|)|=|;|+|return| '.split('|');
  const texts = fc.array(fc.constantFrom(...pieces), { minLength: 3, maxLength: 12 });
  let skipped = 0;
  for (const text of fc.sample(texts, { seed: 15, numRuns: 60_000 }).map((all) => all.join(''))) {
    if (!text.includes('ok_') || occurs(text, 'a.js')) continue;
    let comments;
    try {
      ({ comments } = parseSource('a.js', text));
    } catch {
      continue;
    }
    skipped++;
    for (const { index } of text.matchAll(/ok_/g))
      expect(
        comments.some(({ start, end }) => start < index && index < end),
        text,
      ).toBe(true);
  }
  expect(skipped).toBeGreaterThan(300);
});
