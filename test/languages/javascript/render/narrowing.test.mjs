// Generated test bodies, with the compiler as the judge: what compiled before must compile after.
import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { SEED } from '../../../support/expressions.mjs';
import { convert } from '../../../support/product.mjs';

const AMBIENT = `
declare module 'node:assert' {
  function assert(value: unknown, message?: string): asserts value;
  namespace assert {
    function strictEqual<T>(actual: unknown, expected: T): asserts actual is T;
    function deepStrictEqual<T>(actual: unknown, expected: T): asserts actual is T;
    function notDeepStrictEqual(actual: unknown, expected: unknown): void;
  }
  export default assert;
}
declare module 'node:util' { export function isDeepStrictEqual(a: unknown, b: unknown): boolean; }
declare function assert_true(a: unknown): void;
declare function assert_false(a: unknown): void;
declare function assert_is_none(a: unknown): void;
declare function assert_is_not_none<T>(a: T): asserts a is NonNullable<T>;
declare function assert_equal(a: unknown, b: unknown): void;
declare function assert_not_equal(a: unknown, b: unknown): void;
declare function assert_greater(a: unknown, b: unknown): void;
declare function assert_is_instance(a: unknown, b: unknown): void;
declare function use(a: unknown): void;
declare function same<T>(a: T): T;
declare const chance: boolean;
declare class Item { id: number }
type Result = { ok: true; size: number; error?: undefined } | { ok: false; size: number; error: Error };
declare const result: Result;
interface Store { n: number; open: boolean; mode: 'a' | 'b'; last: Item | undefined; xs: string[]; step(): void }
`;

/** What each subject can be compared with, and what else a test may do with it. */
const SUBJECTS = [
  {
    names: ['result.ok'],
    values: ['true', 'false'],
    uses: [
      'use(result.size.toFixed())',
      'use(result.error?.message)',
      'assert_equal(result.size, 1)',
      'assert_is_instance(result.error, Error)',
      'if (!%) use(result.error.message)',
      'use(result)',
      'assertOk(result)',
    ],
  },
  {
    names: ['c.n', 'n'],
    values: ['0', '1', '2', 'xs.length - 1'],
    uses: ['use(%.toFixed())', 'assert_greater(%, 0)', '%++'],
  },
  { names: ['c.open', 'open'], values: ['true', 'false'], uses: ['use(%.valueOf())'] },
  {
    names: ['c.mode', 'mode'],
    values: ["'a'", "'b'"],
    uses: ['use(%.length)', "switch (%) { case 'a': }", "use(% as 'b')"],
  },
  {
    names: ['c.last', 'last'],
    values: ['undefined', 'new Item()'],
    uses: [
      'use(%?.id)',
      'use(%!.id)',
      'use(%.id)',
      'assert_is_instance(%, Item)',
      'assert_is_not_none(%)',
      'assert_is_none(%)',
    ],
  },
  {
    names: ['c.xs', 'xs'],
    values: ['[]', "['a']"],
    uses: [
      "%.push('b')",
      'for (const x of %) use(x.length)',
      ...['assertLength(%, 0)', 'assertLength(%, 1)', 'assertLength(%, 2)'],
      ...['assert_equal(%.length, 0)', 'assert_equal(%.length, 1)', 'use(%.length === 1)'],
    ],
  },
];
const ANYWHERE = [
  ...Array(4).fill('assert_equal(%, @)'),
  'assert_not_equal(%, @)',
  'assert_true(%)',
  'assert_false(%)',
  'assert_true(% === @)',
  'use(% === @)',
  'use(%)',
  '% = @',
  '{ let copy = %; copy = @; }',
  '{ let copy = same(%); copy = @; }',
  'c.step()',
];
const PLACES = [
  ...Array(6).fill('#;'),
  'if (chance) { #; }',
  'for (const _ of [1]) { #; }',
  'use(() => { #; });',
];

const body = fc
  .constantFrom(...SUBJECTS)
  .chain(({ names, values, uses }) =>
    fc
      .tuple(
        fc.constantFrom(...names),
        fc.array(
          fc.tuple(
            fc.constantFrom(...PLACES),
            fc.constantFrom(...ANYWHERE, ...uses),
            fc.constantFrom(...values),
          ),
          { minLength: 2, maxLength: 6 },
        ),
      )
      .map(([name, steps]) =>
        steps
          .map(([place, step, value]) =>
            place.replace('#', step.replaceAll('%', name).replaceAll('@', value)),
          )
          .join(' '),
      ),
  );

/** Their forms narrow a property that the call does not mention. */
const HELPERS = `
export function assertLength(list: unknown[], n: number) { if (list.length !== n) throw new Error(); }
export function assertOk(one: Result) { if (!one.ok) throw new Error(); }
`;

const fileOf = (bodies) =>
  HELPERS +
  bodies
    .map(
      (code, index) =>
        `export function f${index}(c: Store, n: number, open: boolean, mode: 'a' | 'b', last: Item | undefined, xs: string[]) { ${code} }\n`,
    )
    .join('');

const OPTIONS = { strict: true, lib: ['lib.es2015.d.ts'], types: [], skipLibCheck: true };
const libraries = new Map();

/** The compiler's complaints, by the number of the function that they are in. */
function errorsIn(code) {
  const files = { 'a.ts': code, 'ambient.d.ts': AMBIENT };
  const host = ts.createCompilerHost(OPTIONS);
  const { getSourceFile } = host;
  host.getSourceFile = (name, version) =>
    name in files
      ? ts.createSourceFile(name, files[name], version)
      : (libraries.get(name) ?? libraries.set(name, getSourceFile(name, version)).get(name));
  const program = ts.createProgram(Object.keys(files), OPTIONS, host);
  return new Map(
    program.getSemanticDiagnostics(program.getSourceFile('a.ts')).map(({ start, messageText }) => {
      const from = code.lastIndexOf('export function f', start);
      const text = ts.flattenDiagnosticMessageText(messageText, ' ');
      return [parseInt(code.slice(from + 'export function f'.length)), text];
    }),
  );
}

test('generated tests that compiled still do', () => {
  const numRuns = Number(process.env.RUNS ?? 500);
  const generated = fc.sample(body, { seed: Number(process.env.SEED ?? SEED), numRuns });
  const broken = errorsIn(fileOf(generated));
  const bodies = generated.filter((_, index) => !broken.has(index));
  const host = { resolve: () => undefined, readFile: () => undefined };
  const declared = /declare function assert_is_not_none.*\n/.exec(AMBIENT)[0];
  const { code, findings } = convert(declared + fileOf(bodies), 'a.ts', { host });
  const after = code.split('export function f').slice(1);
  const failures = [...errorsIn(code)].map(
    ([index, error]) =>
      `${bodies[index]} => ${after[index]?.replace(/^.*?\) /, '').replace(/\s+/g, ' ')} => ${error}`,
  );
  expect(failures).toEqual([]);
  const converted = findings.filter(({ status }) => status === 'converted');
  expect(converted.length).toBeGreaterThan(Math.max(numRuns, 0.98 * findings.length));
});

test.each([
  [
    'a later check gives way',
    'assert_equal(c.n, 0); assert_equal(c.n, 1);',
    'assert(c.n === 0); assert(Object.is(c.n, 1));',
  ],
  [
    'an earlier check gives way',
    'assert_equal(c.n, 1); assert_equal(c.n, 0);',
    'assert(Object.is(c.n, 1)); assert(c.n === 0);',
  ],
  [
    'the same value twice',
    'assert_equal(c.n, 1); assert_equal(c.n, 1);',
    'assert(c.n === 1); assert(c.n === 1);',
  ],
  [
    'an assignment ends it',
    'assert_equal(c.n, 0); c = f(); c.n === 1;',
    'assert(c.n === 0); c = f(); c.n === 1;',
  ],
  [
    'a branch ends it',
    'if (a) assert_equal(c.n, 0); c.n === 1;',
    'if (a) assert(c.n === 0); c.n === 1;',
  ],
  [
    'a callback does not see it',
    'assert_equal(c.n, 0); f(() => c.n === 1);',
    'assert(c.n === 0); f(() => c.n === 1);',
  ],
  [
    'a question about state',
    'assert_false(c.isEmpty()); c.pop();',
    'assert(!c.isEmpty()); c.pop();',
  ],
  [
    'zero has no other form',
    'assert_equal(c.n, 0); c.n === 1;',
    'assert((c.n as unknown) === 0); c.n === 1;',
  ],
])('%s', (_, before, after) => {
  expect(convert(before, 'a.ts').code).toContain(after);
});
