// Files put together from loads, helpers, comments and calls must do the same once converted.
import assert from 'node:assert';
import { basename } from 'node:path';
import vm from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEED } from '../../../support/expressions.mjs';
import { convert } from '../../../support/product.mjs';

const GUARD = "{ if (a !== b) throw new Error('differ') }";
const MODULES = {
  'quiet.js': `exports.assert_equal = function (a, b) ${GUARD}\nexports.other = 1`,
  'loud.js': `log('loud')\nexports.eq_ = function (a, b) ${GUARD}`,
  'lib.js': "log('lib')",
};
const host = {
  readFile: (path) => MODULES[basename(path)],
  resolve: (specifier) =>
    MODULES[basename(specifier)] ? `/test/${basename(specifier)}` : undefined,
};

const LOADS = [
  ["const { assert_equal } = require('./quiet.js')", 'assert_equal'],
  ["const { other, assert_equal: same } = require('./quiet.js')", 'same'],
  ["const {\n  // eslint-disable-next-line\n  eq_\n} = require('./loud.js')", 'eq_'],
  ["var lib = require('./lib.js'), h = require('./quiet.js')", 'h.assert_equal'],
  ["const fs = require('fs')"],
  ["require('./lib.js')"],
];
const DEFINITIONS = [
  [`function assertSame(a, b) ${GUARD}`, 'assertSame'],
  [`const assertIs = (a, b) => ${GUARD}`, 'assertIs'],
  [
    `function assertInner(a, b) {\n  // Why.\n  const c = a\n  if (c !== b) throw 1\n}`,
    'assertInner',
  ],
  ["[1].forEach(() => log('array'))"],
  ["log('plain')"],
];

const decorated = (pieces) =>
  fc.shuffledSubarray(pieces).chain((some) =>
    fc.tuple(
      ...some.map(([code, callee]) =>
        fc.record({
          code: fc.constant(code),
          callee: fc.constant(callee),
          above: fc.constantFrom(
            '',
            '',
            '// A note.\n',
            '/** Doc. */\n',
            '// @ts-ignore\n',
            '/* a */ ',
          ),
          after: fc.constantFrom('\n', '\n', '\n\n', ' // Why.\n', '; '),
        }),
      ),
    ),
  );

const files = fc.record({
  head: fc.constantFrom('', "'use strict'\n", '// Copyright A\n', '// Tests.\n\n'),
  loads: decorated(LOADS),
  definitions: decorated(DEFINITIONS),
  semicolon: fc.constantFrom(';', ''),
  newline: fc.constantFrom('\n', '\r\n'),
  callsComeFirst: fc.boolean(),
  isPage: fc.boolean(),
});

function sourceOf({ head, loads, definitions, semicolon, newline, callsComeFirst, isPage }) {
  const pieces = isPage ? definitions : [...loads, ...definitions];
  const calls = pieces.flatMap(({ callee }) =>
    callee ? [1, 2].map((n) => `later(() => { ${callee}(id(1), ${n}) })${semicolon}\n`) : [],
  );
  const textOf = ({ code, above, after }) =>
    above +
    code.replace(/^\[/, ';[') +
    (code.startsWith('function') || after === '; ' ? '' : semicolon) +
    after;
  const parts = [definitions.map(textOf).join(''), calls.join('')];
  const code =
    head +
    (isPage ? '' : loads.map(textOf).join('')) +
    (callsComeFirst ? parts.reverse() : parts).join('');
  return (isPage ? `<script>\n${code}</script>\n` : code).replaceAll('\n', newline);
}

function eventsOf(text) {
  const [events, pending, loaded] = [[], [], new Map()];
  const log = (event) => events.push(event);
  const require = (specifier) => {
    const code = MODULES[basename(specifier)];
    if (code && !loaded.has(code)) {
      loaded.set(code, {});
      vm.compileFunction(code, ['exports', 'log'])(loaded.get(code), log);
    }
    return loaded.get(code) ?? assert;
  };
  const code = `${text.replace(/<\/?script>/g, '')}\nlog((function () { return !this; })());`;
  const names = { require, log, id: (value) => value, later: (run) => pending.push(run) };
  vm.compileFunction(code, Object.keys(names))(...Object.values(names));
  for (const run of pending) {
    try {
      run();
      log('passed');
    } catch (error) {
      log(error instanceof ReferenceError ? 'broken' : 'failed');
    }
  }
  return events;
}

test('a converted file loads the same modules in the same order, and gives the same verdicts', () => {
  const property = fc.property(files, (parts) => {
    const source = sourceOf(parts);
    const name = parts.isPage ? '/test/a.html' : '/test/a.test.cjs';
    const { code, findings } = convert(source, name, { host });
    const shown = `${source}\n--- became\n${code}`;
    expect(
      findings.filter(({ status }) => status === 'left'),
      shown,
    ).toEqual([]);
    expect(eventsOf(code), shown).toEqual(eventsOf(source));
    expect(code.replaceAll('\r', ''), shown).not.toMatch(/^\n|\n\n\n/);
    expect(code, shown).not.toMatch(parts.newline === '\n' ? /\r/ : /[^\r]\n/);
    expect(convert(code, name, { host }).edits, shown).toEqual([]);
  });
  fc.assert(property, {
    seed: SEED,
    numRuns: Number(process.env.RUNS ?? 150),
    includeErrorInReport: true,
  });
});
