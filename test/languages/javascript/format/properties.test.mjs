// Random files that a formatter accepts must still be accepted once they are converted.
import { readFileSync } from 'node:fs';
import { createFromBuffer } from '@dprint/formatter';
import { getPath } from '@dprint/typescript';
import fc from 'fast-check';
import * as prettier from 'prettier';
import { expect, test } from 'vitest';
import { createFileSystemHost } from '../../../../src/index';
import { SEED } from '../../../support/expressions.mjs';
import { convert, plan, scratch } from '../../../support/product.mjs';

const RUNS = Number(process.env.RUNS ?? 40);

const words = (text) => fc.constantFrom(...text.split(' '));
const name = words('a id rows owner response repository theExpectedTotalOfTheOrder');
const atom = fc.oneof(
  name,
  words('1 -2 0.5 1.0 0xFF 1e21 10n true null /b+/gi "x" "it\'s" "é" "日本" "🙂" [] {} `t${id}`'),
  fc.constantFrom('"a rather long string with several words in it"', '`one\n  two`'),
);
const { value } = fc.letrec((tie) => {
  const inner = tie('value');
  const some = (item) => fc.array(item, { maxLength: 4 }).map((items) => items.join(', '));
  const entry = fc.tuple(fc.oneof(name, words('"a-b" "c"')), inner).map((pair) => pair.join(': '));
  const forms = [
    fc
      .tuple(name, words('. ?.'), name, some(inner))
      .map(([a, dot, b, c]) => `${a}${dot}${b}(${c})`),
    some(inner).map((items) => `[${items}]`),
    some(words('1 -20 300000 4000000000')).map((items) => `[${items}, 5]`.replace('[,', '[')),
    fc.tuple(fc.constantFrom('', '\n'), some(entry)).map(([gap, items]) => `{${gap}${items}}`),
    fc.tuple(inner, words('+ % && ?? === <'), inner).map(([a, sign, b]) => `(${a}) ${sign} (${b})`),
    fc
      .tuple(
        fc.constantFrom(
          ...['await (#)', '!(#)', '(#) as Row', 'new Map(#)', 'a ? (#) : id', 'rows.at(#)!.id'],
          ...['rows.map((row) => (#))', 'a.b().c(#).d()', 'run(() => { log(#); })', '/* c */ #'],
        ),
        inner,
      )
      .filter(([form, code]) => !(form.includes('=>') && code.includes('await')))
      .map(([form, code]) => form.replace('#', () => code)),
  ];
  return {
    value: fc.oneof({ maxDepth: 3, depthSize: 'medium' }, { arbitrary: atom, weight: 4 }, ...forms),
  };
});

const statement = (calls) =>
  fc
    .tuple(
      fc.constantFrom(...calls),
      fc.array(value, { minLength: 2, maxLength: 2 }),
      fc.constantFrom(
        '#;',
        '#;',
        '#;',
        '#; // why',
        'if (a) #;',
        '{\n#;\n}',
        '[a].forEach(async (id) => #);',
      ),
    )
    .map(([call, values, around]) =>
      around.replace('#', () => call.replace(/#/g, () => values.pop())),
    );

const fileOf = (header, calls) =>
  fc
    .array(statement(calls), { minLength: 1, maxLength: 5 })
    .map((lines) => `${header}\n\nit("works", async () => {\n${lines.join('\n')}\n});\n`);

const shared = {
  width: fc.constantFrom(40, 60, 80, 100),
  indent: fc.constantFrom(2, 4),
  useTabs: fc.boolean(),
  singleQuote: fc.boolean(),
  semi: fc.boolean(),
};

async function expectStillFormatted(configs, draft, format) {
  const source = await format(await format(draft));
  fc.pre(source === (await format(source)));
  const path = scratch(configs).path('a.test.ts');
  const options = { host: createFileSystemHost() };
  const { code, findings } = convert(source, path, options);
  expect(code).toBe(await format(code));
  expect(code.match(/`one\n[^`]*`/g)).toEqual(source.match(/`one\n[^`]*`/g));

  // As in an editor: one call at a time.
  let text = source;
  for (let left = findings.filter(({ status }) => status === 'converted').length; left; left--) {
    const step = plan(text, path, options);
    text = step.convert([step.findings.find(({ status }) => status === 'converted')]).code;
    expect(text).toBe(await format(text));
  }
  expect(text).toBe(code);
}

test('a file that Prettier accepts is still accepted', async () => {
  const calls = [
    'assert_equal(#, #)',
    'assert_is(#, #)',
    'assert_true(#)',
    'assert_false(#)',
    'assert_less(#, #, "why")',
    'assert_in(#, #)',
  ];
  const rules = fc.record({
    ...shared,
    trailingComma: words('all es5 none'),
    bracketSpacing: fc.boolean(),
    arrowParens: words('always avoid'),
    quoteProps: words('as-needed consistent preserve'),
  });
  const property = fc.asyncProperty(
    rules,
    fileOf('import { it } from "node:test";', calls),
    ({ width, indent, ...rest }, draft) => {
      const config = { ...rest, printWidth: width, tabWidth: indent };
      return expectStillFormatted({ '.prettierrc': config }, draft, (text) =>
        prettier.format(text, { ...config, parser: 'typescript' }),
      );
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
}, 600_000);

test('a file that the formatter of Deno accepts is still accepted', async () => {
  const dprint = createFromBuffer(readFileSync(getPath()));
  const calls = [
    'assertEquals(#, #)',
    'assertEquals(\n#, #)',
    'assertStrictEquals(\n#, #)',
    'assertFalse(#)',
    'assertEquals(#, #, "why")',
  ];
  const property = fc.asyncProperty(
    fc.record(shared),
    fileOf('import { assertEquals, assertFalse, assertStrictEquals } from "@std/assert";', calls),
    ({ width, indent, useTabs, singleQuote, semi }, draft) => {
      const sizes = { lineWidth: width, indentWidth: indent, useTabs };
      const quoteStyle = singleQuote ? 'preferSingle' : 'preferDouble';
      dprint.setConfig(
        {},
        { deno: true, ...sizes, quoteStyle, semiColons: semi ? 'prefer' : 'asi' },
      );
      return expectStillFormatted(
        { 'deno.json': { fmt: { ...sizes, singleQuote, semiColons: semi } } },
        draft,
        (fileText) => dprint.formatText({ filePath: 'a.ts', fileText }),
      );
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
}, 600_000);
