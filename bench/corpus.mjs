// Writes test files that look like real ones: about 4 kB, 14 calls, half JavaScript and half TypeScript.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const HEAD = `// Tests for the order book.
import { test } from 'node:test';
import { assert_equal, assert_true } from 'nose';
import { createBook, loadFixture } from '../src/book.js';
`;

const testCase = (id, typed) => `
test('order ${id} is matched at the best price', async () => {
  const book = createBook({ currency: 'EUR', fees: [0.1, 0.25], depth: ${id % 17} });
  const orders${typed ? ': Array<{ id: number; price: number }>' : ''} = await loadFixture(\`orders-\${book.currency}.json\`);
  // Earlier orders win a tie, so the order of insertion matters.
  for (const order of orders.filter(({ price }) => price > ${id % 5})) {
    book.add({ ...order, side: order.id % 2 ? 'buy' : 'sell' });
  }
  const trades${id} = book.match();
  assert_equal(trades${id}.length, ${id + 1}, 'one trade per pair');
  assert_true(trades${id}.every((trade) => trade.price <= book.best('sell')));
});
`;

export const fileOf = (cases, typed = false, first = 0) =>
  HEAD + Array.from({ length: cases }, (_, index) => testCase(first + index, typed)).join('');

export function writeCorpus(folder, files, cases = 7) {
  let bytes = 0;
  for (let index = 0; index < files; index++) {
    const directory = join(folder, `suite${Math.floor(index / 50)}`);
    const text = fileOf(cases, index % 2 === 1, index);
    mkdirSync(directory, { recursive: true });
    writeFileSync(join(directory, `book${index}.test.${index % 2 ? 'ts' : 'js'}`), text);
    bytes += text.length;
  }
  return bytes;
}

/** Each file calls a global helper five times, and one of its own five times. No table names either. */
export function writeUnlisted(folder, files) {
  const compare = '(got, want) {\n  if (got !== want) throw new Error("differs");\n}';
  mkdirSync(join(folder, 'test'));
  writeFileSync(join(folder, 'package.json'), '{}');
  writeFileSync(join(folder, 'test/setup.js'), `globalThis.areEqual = function ${compare};\n`);
  for (let index = 0; index < files; index++) {
    const calls = `  areEqual(price(${index}), 1);\n  same${index}(tax(${index}), 2);\n`.repeat(5);
    const text = `function same${index}${compare}\n\nit('adds up', () => {\n${calls}});\n`;
    writeFileSync(join(folder, `test/order${index}.test.js`), text);
  }
}
