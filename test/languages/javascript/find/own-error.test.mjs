import { expect, test } from 'vitest';
import { convertAmong, reasonsOf } from '../../../support/product.mjs';

const HELPERS = `export class Base extends Error {}
export class Oops extends Base {}
export function assertSame(a, b) { if (a !== b) throw new Oops('values differ: ' + a); }
export function assertTrue(a) { assertSame(a, true); }
export function fail(why) { throw new Error('stopped: ' + why); }`;
const HEAD = "import { Base, Oops as Mine, assertSame, fail } from './h.js';\n";
const convertWith = (code) => convertAmong({ 'test/a.js': HEAD + code, 'test/h.js': HELPERS });

test.each([
  'assert.throws(() => assertSame(1, 2), Mine);',
  'assert.throws(() => { assertSame(f(), 2); done(); }, Base);',
  'assert.throws(() => assertSame(1, 2), /1/);',
  'assert.throws(() => assertSame(1, 2), (error) => error.code === 1);',
  'const run = () => assertSame(1, 2);\nexpect(run).toThrow(Mine);',
  "expect(() => { assertSame(1, 2); done(); }).toThrow('values differ');",
  "await expect(async () => assertSame(1, 2)).rejects.toHaveProperty('message', 'x');",
  'try { assertSame(1, 2); done(); } catch (e) { if (!(e instanceof Mine)) throw e; }',
  'try { assertSame(1, 2); } catch (e) { expect(e).toBeInstanceOf(Mine); }',
  "try { assertSame(1, 2); } catch (e) { caught = e.name === 'Oops'; }",
  "try { assertSame(1, 2); done(); } catch ({ message }) { assert(message === 'values differ: 1'); }",
  'function run() { assertSame(1, 2); }\ntry { run(); } catch (e) { seen = e.message; }',
  'let error;\ntry { assertSame(1, 2); } catch (e) { error = e; }\nassert(error instanceof Mine);',
  "try { f(); fail('no'); } catch (e) { if (e.message.startsWith('stopped')) throw e; }",
  "load().then((x) => { assertSame(x, 2); }).catch((e) => assert(e.message === 'values differ: 1'));",
  'function retry(f) { for (;;) try { return f(); } catch (e) { if (!(e instanceof Base)) throw e; } }\nretry(() => { assertSame(f(), 2); });',
])('is left: %s', (code) => {
  expect(reasonsOf(convertWith(code))).toEqual(['failure-inspected']);
});

test.each([
  'assert.throws(() => assertSame(1, 2));',
  'assert.throws(() => assertSame(1, 2), Error);',
  'assert.throws(() => assertSame(parse(), 2), SyntaxError);',
  'try { assertSame(1, 2); } catch (e) { console.error(e.message); }',
  'try { assertSame(1, 2); } catch (e) { done(e); }',
  'try { assertSame(1, 2); } catch (e) { failures.push(e.message); }',
  'try { assertSame(1, 2); } catch (e) { failed++; log(`${name}: ${e.message}`); }',
  "try { parse(); fail('no'); } catch (e) { assert(e.message === 'bad input'); }",
  'load().then((x) => { assertSame(x, 2); }).catch((e) => done(e));',
  "function run(name, f) { try { f(); } catch (e) { if (e instanceof Base) console.log(name); else throw e; } }\nrun('a', () => { assertSame(f(), 2); });",
])('is converted: %s', (code) => {
  expect(reasonsOf(convertWith(code))).toEqual(['converted']);
});

test("the inside of a helper stays, since its callers' error comes from there", () => {
  expect(convertAmong({ 'test/h.js': HELPERS }).findings).toEqual([]);
});

test('a failure that quotes another stays, when a caller looks for the quoted text', () => {
  const { findings } = convertWith(`function check() {
    try { parse(); fail('no throw'); } catch (e) { assertSame(e.message, 'bad input'); }
    done();
  }
  try { check(); } catch (e) { assert(e.message.includes('no throw')); }`);
  expect(findings).toMatchObject([{ status: 'converted' }, { reason: 'failure-inspected' }]);
});
