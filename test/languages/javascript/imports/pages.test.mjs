import vm from 'node:vm';
import { expect, test } from 'vitest';
import { convert, convertAmong } from '../../../support/product.mjs';

const HELPER = "function assert_equal(a, b) { if (a !== b) throw new Error('differ'); }";
const LOCAL = `function assert(ok, message) {
  if (!ok) throw Object.assign(new Error(message), { name: 'AssertionError' });
}`;
const script = (code, attributes = '') => `<script${attributes}>\n${code}\n</script>\n`;
const scriptsOf = (page) =>
  [...page.matchAll(/<script>([^]*?)<\/script>/g)].map(([, code]) => code);

test('assert goes into the first script that calls it, below its directive', () => {
  const page = (second, third) =>
    `<p>ok_(text)</p>\n${script('var a = 1;')}${script(second)}${script(third)}`;
  const { code, findings } = convert(page("'use strict';\nok_(a);", 'ok_(b);'), 'a.html');
  expect(code).toBe(page(`'use strict';\n${LOCAL}\n\nassert(a);`, 'assert(b);'));
  expect(findings).toMatchObject([{ line: 7 }, { line: 10 }]);
});

test('a script on one line, and predicates, still run', () => {
  const { code } = convert(
    '<script>assert_true(true)</script><script>assert_array_equals(list, [2]) // last</script>',
    'a.html',
  );
  const run = (list) => {
    const context = vm.createContext({ list });
    for (const one of scriptsOf(code)) vm.runInContext(one, context);
  };
  expect(() => run([2])).not.toThrow();
  expect(() => run([3])).toThrow(expect.objectContaining({ name: 'AssertionError' }));
});

test('each module of a page gets its own', () => {
  const page = (code) => script(code, ' type="module"').repeat(2);
  expect(convert(page('ok_(a);'), 'a.html').code).toBe(page(`${LOCAL}\n\nassert(a);`));
});

test('an assert in a later script is not there yet', () => {
  const { code } = convert(script('ok_(a);') + script(LOCAL), 'a.html');
  expect(code).toContain('rawAssert(a);');
});

test.each([
  ['nothing else', {}, '', false],
  ['a handler', {}, '<p onclick="list.forEach(assert_equal)">', true],
  ['a module', {}, script('list.forEach(assert_equal);', ' type="module"'), true],
  [
    'a script file',
    { 'b.js': 'list.forEach(assert_equal);' },
    '<script src="b.js"></script>',
    true,
  ],
  ['a frame', { 'frames/b.html': script('list.forEach(parent.assert_equal);') }, '', true],
])("a page's helper that is used by %s", (_, others, markup, stays) => {
  const page = script(`${HELPER}\nassert_equal(a, 1);`) + markup;
  const { code } = convertAmong({ 'a.html': page, ...others });
  expect(code).toContain('assert(a === 1);');
  expect(code.includes(HELPER)).toBe(stays);
});

test('a component keeps an import that its template uses', () => {
  const component = (template) =>
    `${script("import { ok_ } from 'nose';\nok_(a);", ' setup')}<template>${template}</template>\n`;
  expect(convert(component('<p @click="ok_(b)" />'), 'a.test.vue').code).toContain(
    'import { ok_ }',
  );
  expect(convert(component('<p />'), 'a.test.vue').code).toBe(
    `${script(`${LOCAL}\n\nassert(a);`, ' setup')}<template><p /></template>\n`,
  );
});

test("a component's assert goes where both of its scripts see it", () => {
  const component = (instance, module) => script(instance) + script(module, ' context="module"');
  expect(convert(component('ok_(a);', 'ok_(b);'), 'a.test.svelte').code).toBe(
    component('assert(a);', `${LOCAL}\n\nassert(b);`),
  );
});
