// Random definitions of a helper, and random calls of it.

/** A small seeded generator (mulberry32). */
export function randomFrom(seed) {
  let state = seed >>> 0;
  const next = () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  return {
    chance: (share) => next() < share,
    below: (limit) => Math.floor(next() * limit),
    pick: (list) => list[Math.floor(next() * list.length)],
  };
}

const CONSTANTS = ['0', '1', '-1', 'null', 'undefined', 'true', 'false', "''", "'a'", 'NaN', 'EPS'];
const TYPES = ['string', 'number', 'object', 'function', 'undefined', 'boolean'];

// `V` is a value, `N` a variable, `K` a constant, `T` a type's name, `C` a condition, `F` a failure,
// `S` a statement, and `L` a new local.
const VALUES = [
  ...Array(14).fill('N'),
  'K',
  'N.length',
  'N?.length',
  'N[0]',
  'typeof N',
  'Math.abs(N - N)',
  'String(N)',
  'JSON.stringify(N)',
  '(N || K)',
  '(N ?? K)',
  '(N || 1)',
  '(N ?? 1)',
  '(C ? N : V)',
  'N.probe()',
  'N.probe(N)',
  'N()',
  'Array.from(N)',
  'Array.from(N).sort()[0]',
  'N.pop()',
  '[...N].length',
  'noisy(N)',
  'Object.keys(N)',
  'kindOf(N)',
  'arguments[0]',
  'arguments.length',
];

const CONDITIONS = [
  ...['===', '!==', '===', '!==', '==', '!=', '<', '>='].map((operator) => `V ${operator} V`),
  'N === K',
  'N !== K',
  'N == null',
  'N',
  '!N',
  '!(C)',
  '(C && C)',
  '(C || C)',
  '(C) === (C)',
  "typeof N === 'T'",
  "typeof N !== 'T'",
  'typeof N === typeof N',
  '1 / N === 1 / N',
  'N !== N',
  'isNaN(N)',
  'Number.isNaN(N)',
  'Number.isFinite(N)',
  'Object.is(V, V)',
  'Array.isArray(N)',
  'N instanceof Error',
  'N instanceof Array',
  'N instanceof N',
  'N.includes(N)',
  'N.indexOf(N) < 0',
  'N.toString() === N.toString()',
  '/a/.test(N)',
  'STICKY.test(N)',
  'N.some((x) => x === N)',
  'N.every((a, i) => a === N[i])',
  '[N, N].every((x) => x !== K)',
  'same(V, V)',
  'deep(N, N)',
  'noisy(N)',
  'isStrict',
];

const CHECKS = [
  ...Array(5).fill('if (C) F'),
  'if (!(C)) F',
  'if (C) return;',
  'if (C) return; F',
  'if (C) { S } else { S }',
  'if (C) { S S }',
  'const L = V; S',
  'const L = C; if (!N) F',
  'let L = V; if (C) N = V; S',
  'if (C) { var L = V; } S',
  'if (N === undefined) N = K; S',
  'if (arguments.length < 2) N = K; S',
  'b = arguments[0]; S',
  'a = b; if (arguments[0] === N) F',
  'const [L, L] = [N, N]; S',
  'const { length: L } = N; S',
  'switch (typeof N) { case "T": S break; case "T": S default: S }',
  'for (let i = 0; i < N.length; i++) if (N[i] !== N[i]) F',
  'for (const L of N) if (C) F',
  'for (const L of N) if (C) return; F',
  'for (const L of [N, N]) { S }',
  'let L = true; for (var j = 0; j < N.length; j++) { if (N[j] !== N) { N = false; break; } } if (!N) F',
  'let L = false; for (const y of N) if (y === N) N = true; if (C) F',
  'if (!Array.isArray(N)) F N.forEach((L) => { S });',
  'const L = () => C; if (N()) F',
  'const L = []; if (C) N.push(1); if (N.length) F',
  'try { S } catch (e) { F }',
  'try { S } catch { return; }',
  'let L = true; try { S } catch { N = false; } if (!N) F',
  'for (const L in N) if (C) F',
  'assert.throws(N, TypeError);',
  'for (const L of N) { S }',
  'let L = false; try { N(); } catch (e) { N = e instanceof TypeError; } if (C) F',
  'try { N(); } catch (L) { if (C) F return; } F',
  "try { N(); throw new Error('none'); } catch (e) { if (e.message === 'none') throw e; }",
  'check(C);',
  'check(C, `${show(N)} and ${N}`);',
  'C || fail("no");',
  'assert(C, msg);',
  'assert.strictEqual(V, V);',
  'assert.notEqual(V, V, msg);',
  'assert.deepStrictEqual(V, V);',
  'assert.match(N, /a/);',
  'assert.strictEqual(K, K);',
  'if (C) { S assert.ok(false); }',
  'N = N || 2; if (Math.abs(N - N) > N) F',
];

/** What a careless reader would take for harmless. */
const TRAPS = [
  'N.probe();',
  'N.length;',
  'N.guarded;',
  'const L = N.guarded;',
  'const L = N.probe();',
  'const L = N - 1;',
  'N();',
  '[N, N].map(mustBeNumber);',
  'mustBeNumber(N);',
  'noisy(N);',
  'JSON.stringify(N);',
  'JSON.parse(N);',
  'N.sort();',
  'N.pop();',
  'N.length = 0;',
  'note("helper");',
  'const L = "got " + N.length;',
  'const L = `got ${N.probe()}`;',
  'while (C) F',
  'try { S } finally { note("finally"); }',
];

const SIGNATURES = [
  ...Array(4).fill(['a, b, msg', '']),
  ['msg, a, b', ''],
  ['a, b = 1, msg = "differs"', ''],
  ['a, b = a, msg', ''],
  ['...all', 'let [a, b, msg] = all;'],
  ['...all', 'let [msg, a, b] = all.length === 3 ? all : ["", ...all];'],
  ['msg, a, b', 'if (arguments.length < 3) { b = a; a = msg; msg = ""; }'],
];

const THROWS = [
  'throw new Error(msg);',
  'throw new Error(msg);',
  '{ fail(`${msg}: ${show(a)}`); }',
  '{ let text = ""; for (const k in [1]) text += k; throw new Error(text); }',
];

export const SUPPORT = `
const assert = require('node:assert');
const EPS = 1e-9;
const STICKY = /a/g;
let isStrict = true;
let passed = 0;
let failed = 0;
const fail = (text) => { throw new Error(text); };
function check(holds, text) { if (!holds) fail(text); }
const same = (x, y) => x === y || (x !== x && y !== y);
const kindOf = (x) => (x === null ? 'null' : Array.isArray(x) ? 'array' : typeof x);
const show = (x) => (Array.isArray(x) ? '[' + x.map(show).join() + ']' : String(x));
function deep(x, y) { if (!Array.isArray(x) || !Array.isArray(y)) return x === y; let i = 0; while (i < x.length && deep(x[i], y[i])) i++; return i === y.length; }
let ticks = 0;
function noisy(x) { note('noisy'); ticks++; return !x; }
function tally(holds) { if (holds) passed++; else failed++; }
function mustBeNumber(x) { if (typeof x !== 'number') throw new TypeError('no number'); }
const reset = (strict) => { isStrict = strict; failed = ticks = 0; STICKY.lastIndex = 0; };
`;

export function randomDefinition(random) {
  const names = ['a', 'b'];
  const isSoft = random.chance(0.1);
  let locals = 0;

  function expand(pattern, depth) {
    const known = names.length;
    // Right after a declaration, `N` is that local more often than not.
    const variable = () =>
      names.length > known && random.chance(0.6) ? names.at(-1) : random.pick(names);
    let pending = [];
    const fillers = {
      N: variable,
      K: () => random.pick(CONSTANTS),
      T: () => random.pick(TYPES),
      V: () => expand(depth > 2 ? 'N' : random.pick(VALUES), depth + 1),
      C: () => expand(depth > 2 ? 'N === N' : random.pick(CONDITIONS), depth + 1),
      F: () => (isSoft ? 'failed++;' : random.pick(THROWS)),
      S: () => statement(depth + 1),
      L: () => pending.at(pending.push(`local${locals++}`) - 1),
    };
    const code = pattern.replace(/\b[NKTVCFSL]\b|;|\) /g, (hole) => {
      if (fillers[hole]) return fillers[hole]();
      names.push(...pending);
      pending = [];
      return hole;
    });
    if (!/var L/.test(pattern)) names.length = known;
    return code;
  }

  function statement(depth) {
    if (isSoft && random.chance(0.3)) return expand('tally(C);', depth);
    const isTrap = random.chance(0.08);
    return expand(
      isTrap ? random.pick(TRAPS) : depth > 1 ? 'if (C) F' : random.pick(CHECKS),
      depth,
    );
  }

  const [params, prologue] = random.pick(SIGNATURES);
  const body = Array.from({ length: 1 + random.below(2) }, () => statement(0));
  const code = `function assert_equal(${params}) { ${prologue} ${body.join(' ')} }`;
  return { code, isSoft, isMessageFirst: /^msg|\[msg/.test(params + prologue) };
}

const LITERALS = [
  ...CONSTANTS.slice(0, -1),
  '-0',
  '2',
  "'b'",
  '[]',
  '[1]',
  '[2, 1]',
  '{}',
  '/a/',
  'TypeError',
];
const HIDDEN = [
  'given(#)',
  'given(#)',
  'x#',
  'x#',
  '!given(#)',
  'typeof x#',
  '[x#]',
  '() => x#()',
  '() => ticks++',
  'ticks',
  'x#?.length',
];

/** In which `x0`, `x1` and `given(n)` are the values under test. */
export function randomCall(random, { isMessageFirst }) {
  const operand = (index) =>
    random.chance(0.3) ? random.pick(LITERALS) : random.pick(HIDDEN).replace('#', index);
  const args = random.chance(0.1) ? [operand(0)] : [operand(0), operand(1)];
  if (random.chance(isMessageFirst ? 0.8 : 0.3)) args[isMessageFirst ? 'unshift' : 'push']("'why'");
  return `assert_equal(${args.join(', ')})`;
}

/** Makers of values, since a call may change one. */
export function valuesWith(note) {
  const probing = (name, result) => () => ({ probe: () => (note(name), result), length: 1, 0: 1 });
  const plain = [
    0,
    -0,
    1,
    1,
    2,
    NaN,
    Infinity,
    '',
    'a',
    '1',
    'ab',
    true,
    false,
    null,
    undefined,
    Error,
  ];
  return [
    ...plain.map((value) => () => value),
    ...[[], [1], [1], [1, 2], [2, 1], [NaN], ['a'], [null], [[1]]].map(
      (list) => () => structuredClone(list),
    ),
    () => Array(1),
    () => new Set([1]),
    () => [1, 2].values(),
    () => new TypeError('a'),
    probing('one', 1),
    probing('zero', 0),
    () => () => (note('returns'), 1),
    ...[new TypeError('a'), new RangeError('none'), undefined].map((error) => () => () => {
      note('throws');
      throw error;
    }),
  ];
}

/** Text cannot be made of these. */
export const UNPRINTABLE = [
  () => Symbol.iterator,
  () => 1n,
  () => Object.create(null),
  () => ({
    get guarded() {
      throw new Error('getter');
    },
  }),
];
