import { expect, test } from 'vitest';
import { IMPORT, convert, reasonsOf } from '../../../support/product.mjs';

const reasonsIn = (source) => reasonsOf(convert(source, 'a.test.mjs'));

test.each([
  "jest.mock('./db', () => ({ save(row) { ok_(row); } }));",
  "import { ok_ } from 'nose';\nvi.mock('./db', () => { ok_(a); });",
  'vi.hoisted(() => { ok_(a); });',
  'await page.evaluate(() => { list.forEach((one) => { ok_(one); }); });',
  `${IMPORT}await page.$eval('p', (element) => { ok_(element); });`,
  'function inPage() { ok_(a); }\nbrowser.execute(inPage);',
  'const work = () => { ok_(a); };\nnew Worker(`(${work})()`, { eval: true });',
  'run((function () { ok_(a); }).toString());',
  "import { vi as v } from 'vitest';\nv.hoisted(() => { ok_(a); });",
  "jest.mock('./a').mock('./db', () => { ok_(a); });",
  "const factory = () => { ok_(a); };\njest.mock('./db', factory);",
  'const steps = { first() { ok_(a); } };\npage.evaluate(steps.first);',
  'const step = slow ? () => { ok_(a); } : null;\nconst next = step;\npage.evaluate(next);',
  'chrome.scripting.executeScript({ target, func: () => { ok_(a); } });',
  "new Blob(['(', () => { ok_(a); }, ')()']);",
  'const inPage = (step) => page.evaluate(step);\ninPage(() => { ok_(a); });',
  "run('(' + function () { ok_(a); } + ')()');",
])('a call that could not see a new assert is left: %s', (source) => {
  expect(reasonsIn(source)).toEqual(['runs-elsewhere']);
});

test.each([
  "jest.mock('./db', () => { const assert = require('assert'); ok_(a); });",
  "import { ok_ } from 'nose';\ndb.execute(() => { ok_(a); });",
  'ok_(await page.evaluate(() => a));',
  'function check(body) { log(`${body}`); body(); }\ncheck(() => { ok_(a); });',
  "page.exposeFunction('report', () => { ok_(a); });",
  "jest.doMock('./db', () => { ok_(a); });",
])('one that can see it is converted: %s', (source) => {
  expect(reasonsIn(source)).toEqual(['converted']);
});
