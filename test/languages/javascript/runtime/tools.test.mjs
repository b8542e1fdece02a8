import { readFileSync, readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { PREDICATE_TEXTS } from '../../../../src/languages/javascript/runtime/predicates.generated';
import { require, root, scratch } from '../../../support/product.mjs';

const tools = require('nose2assert/tools');
const { approx, assert_warns, assert_warns_regex, raises, timed, trap, with_setup } = tools;

const fail = (error) => () => {
  throw error;
};

describe.each([
  ['a synchronous test', (body) => body],
  [
    'an async test',
    (body) =>
      async (...args) =>
        body(...(await sleep(1, args))),
  ],
])('%s', (_, as) => {
  const outcome = async (run) => run();

  test('assert_warns', async () => {
    const { emitWarning } = process;
    const warn = as((text) => process.emitWarning(text, 'DeprecationWarning', 'D1'));
    expect(await assert_warns('DeprecationWarning', warn, 'old')).toMatchObject({
      message: 'old',
      code: 'D1',
    });
    expect(await assert_warns_regex('D1', /^o/, warn, 'old')).toBeInstanceOf(Error);
    expect(
      await assert_warns(
        RangeError,
        as(() => process.emitWarning(new RangeError())),
      ),
    ).toBeInstanceOf(RangeError);
    await expect(outcome(() => assert_warns('OtherWarning', warn, 'old'))).rejects.toThrow(
      'DeprecationWarning: old',
    );
    await expect(outcome(() => assert_warns_regex('Warning', /new/, warn, 'old'))).rejects.toThrow(
      'matching /new/',
    );
    await expect(outcome(() => assert_warns('Warning', as(fail(new TypeError()))))).rejects.toThrow(
      TypeError,
    );
    expect(process.emitWarning).toBe(emitWarning);
  });

  test('raises', async () => {
    const wrap = raises(TypeError, RangeError);
    await expect(outcome(wrap(as(fail(new RangeError()))))).resolves.toBeUndefined();
    await expect(outcome(wrap(as(fail(new SyntaxError()))))).rejects.toThrow(SyntaxError);
    await expect(outcome(wrap(as(() => {})))).rejects.toThrow(
      'Did not raise TypeError or RangeError',
    );
  });

  test('timed', async () => {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    const taking = (seconds) => timed(1)(as(() => (now += seconds * 1000)));
    await expect(outcome(taking(0.5))).resolves.toBe(500);
    await expect(outcome(taking(2))).rejects.toThrow('Time limit (1 s) exceeded');
    clock.mockRestore();
  });

  test('with_setup', async () => {
    const log = [];
    const step = (name) => as(() => log.push(name));
    await with_setup(step('up'), step('down'))(step('test'))();
    await expect(
      outcome(with_setup(null, step('down'))(as(fail(new TypeError())))),
    ).rejects.toThrow(TypeError);
    await expect(
      outcome(with_setup(as(fail(new RangeError())), step('never'))(step('never'))),
    ).rejects.toThrow(RangeError);
    await expect(
      outcome(with_setup(null, as(fail(new SyntaxError())))(step('test'))),
    ).rejects.toThrow(SyntaxError);
    expect(log).toEqual(['up', 'test', 'down', 'down', 'test']);
  });

  test('trap', async () => {
    const before = [process.stdout.write, console.log];
    const print = as((output, name) => {
      console.log('hello %s', name);
      process.stderr.write(Buffer.from('oops'));
      return output;
    });
    expect(await trap(print)('you')).toEqual({ stdout: 'hello you\n', stderr: 'oops' });
    await expect(outcome(trap(as(fail(new TypeError()))))).rejects.toThrow(TypeError);
    expect([process.stdout.write, console.log]).toEqual(before);
  });
});

test("trap does not swallow node:test's own reports", () => {
  const suite = `import { test } from 'node:test'; import { trap } from 'nose2assert/tools';
    test('first', () => {});
    test('second', trap(async (output) => { await new Promise((done) => setTimeout(done, 20)); if (output.stdout) throw new Error(output.stdout); }));
    test('third', () => {});`;
  const folder = scratch({ 'a.test.mjs': suite }).link('nose2assert');
  for (const args of [['--test'], []])
    expect(folder.node([...args, '--test-reporter=tap', 'a.test.mjs']).stdout).toMatch(
      /ok 1 - first[^]*\nok 2 - second[^]*# pass 3/,
    );
});

test('a wrapper keeps a synchronous test synchronous, with its name and this', () => {
  const wrapped = timed(9)(function named() {
    return this;
  });
  expect([wrapped.name, wrapped.call('self')]).toEqual(['named', 'self']);
});

test('approx', () => {
  const verdicts = [
    [0.1 + 0.2, 0.3],
    [1, 1.004, { places: 2 }],
    [1, 1.5, { delta: 0.5 }],
    [101, 100, { rel: 0.01 }],
    [Infinity, Infinity],
    [1, 1.01],
    [102, 100, { rel: 0.01 }],
    [1, Infinity, { rel: 1 }],
    [NaN, NaN],
    ['1', 1],
  ];
  expect(verdicts.map((args) => approx(...args))).toEqual([
    ...Array(5).fill(true),
    ...Array(5).fill(false),
  ]);
  for (const tolerance of [{ places: 1, delta: 1 }, { epsilon: 1 }, { delta: -1 }, 0.1])
    expect(() => approx(1, 1, tolerance)).toThrow(TypeError);
});

test('exports every predicate that the codemod inlines, and imports only Node', () => {
  expect([...PREDICATE_TEXTS.keys()].filter((name) => !tools[name])).toEqual([]);
  const sources = readdirSync(`${root}src/languages/javascript/runtime`)
    .filter((name) => !name.includes('.generated.'))
    .map((name) => readFileSync(`${root}src/languages/javascript/runtime/${name}`, 'utf8'));
  expect(sources.join('').match(/from '(?!node:|\.\/).*'/g)).toBeNull();
});
