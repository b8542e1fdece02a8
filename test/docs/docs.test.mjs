import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { DIALECTS } from '../../src/languages/javascript/dialects';
import { CONFIG_KEYS } from '../../src/run/config-keys';
import { needBuild } from '../support/build.mjs';
import { root, scratch } from '../support/product.mjs';

needBuild();
const { readExamples, withCurrentTables } = await import('../../scripts/tables.mjs');

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
const read = (page) => readFileSync(join(root, page), 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(
    ([, code]) => code,
  );

test.each(pages)('the tables in %s are current; if not, run `npm run docs`', (page) => {
  expect(read(page)).toBe(withCurrentTables(read(page)));
});

test('every dialect has a table', () => {
  const all = pages.map(read).join('');
  for (const name of Object.keys(DIALECTS)) expect(all).toContain(`<!-- table: ${name}`);
});

test.each(['nose', 'wpt', 'deno', 'node', 'chai'])(
  'every %s assertion has an example',
  (dialect) => {
    const { meanings } = DIALECTS[dialect];
    const shown = readExamples(dialect).lines.map((line) => meanings.get(/(\w+)\(/.exec(line)[1]));
    expect([...meanings.keys()].filter((name) => !shown.includes(meanings.get(name)))).toEqual([]);
  },
);

test('links lead to a page and a heading', () => {
  const anchorsIn = (page) =>
    read(page)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(join(root, target)) || (anchor && !anchorsIn(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('every flag and config key is documented', () => {
  const flags = scratch()
    .run(['--help'])
    .stdout.match(/--[a-z-]+/g);
  const keys = Object.keys(CONFIG_KEYS);
  const page = read('docs/configuration.md');
  expect([...flags, ...keys].filter((name) => !page.includes(`\`${name}`))).toEqual([]);
});

test.each([
  ['js', 'a.mjs'],
  ['python', 'a.py'],
])("the README's %s before becomes its after", (language, name) => {
  const [before, after] = blocks('README.md', language);
  expect(scratch().run(['--stdin-filename', name], { input: before }).stdout).toBe(after);
});

test('the sample config works', () => {
  const folder = scratch({
    'nose2assert.config.json': blocks('docs/configuration.md', 'json')[0],
    'test/a.mjs': "assertEquals('why', 1, n);\n",
  });
  expect(folder.run().status).toBe(0);
  expect(folder.read('test/a.mjs')).toContain("assert(n === 1, 'why');");
});

test('the sample JSON report is a real one', () => {
  const { stdout } = scratch({ 'a.js': 'ok_(a);\n' }).run(['--check', '--format', 'json']);
  expect(JSON.parse(stdout)).toEqual(JSON.parse(blocks('docs/ci.md', 'json').at(-1)));
});

test('the sample tests with tools pass', () => {
  const folder = scratch({ 'a.test.mjs': blocks('docs/failure-reports.md', 'js').at(-1) });
  const { stdout } = folder.link('nose2assert').node(['--test', '--test-reporter=tap']);
  expect(stdout).toContain('# pass 3\n# fail 0');
});
