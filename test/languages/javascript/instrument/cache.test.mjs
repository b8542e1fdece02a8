import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratch } from '../../../support/product.mjs';

async function cacheIn(folder) {
  vi.resetModules();
  vi.stubEnv('NOSE2ASSERT_CACHE', folder);
  onTestFinished(() => vi.unstubAllEnvs());
  return (await import('../../../../src/languages/javascript/instrument/cache')).cached;
}

test('an entry serves the same input only, and only while it is whole', async () => {
  const folder = scratch();
  const cached = await cacheIn(folder.dir);
  expect(cached('a.js', ['one'], () => 1)).toBe(1);
  expect(cached('a.js', ['one'], () => 2)).toBe(1);
  expect(cached('a.js', ['two'], () => 3)).toBe(3);
  const [entry, ...others] = readdirSync(folder.dir);
  expect(others).toEqual([]);
  folder.write(entry, folder.read(entry).slice(0, -1));
  expect(cached('a.js', ['two'], () => 4)).toBe(4);
});

test('a cache that is off, or cannot be written, does the work each time', async () => {
  for (const place of ['off', scratch({ file: '' }).path('file/cache')]) {
    const cached = await cacheIn(place);
    expect([1, 2].map((n) => cached('a.js', ['one'], () => n))).toEqual([1, 2]);
  }
});
