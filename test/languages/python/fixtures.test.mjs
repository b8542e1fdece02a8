// `fixtures/python/name.input.py` beside `name.output.py`. A first line `# options: {…}` sets options,
// and `# left: reason` marks each line whose call must be left.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { prepare } from '../../../src/index';
import { applyEdits } from '../../../src/model/edits';
import { convert, plan, root } from '../../support/product.mjs';
import { faultsOf } from './support/cpython.mjs';

const read = (name) => readFileSync(join(root, 'fixtures/python', name), 'utf8');
const fixtures = readdirSync(join(root, 'fixtures/python'))
  .filter((name) => name.endsWith('.input.py'))
  .map((name) => ({
    name,
    input: read(name),
    output: read(name.replace('.input.', '.output.')),
    options: JSON.parse(/^# options: (.*)/.exec(read(name))?.[1] ?? '{}'),
  }));

beforeAll(() => prepare('a.py'));

describe.each(fixtures)('$name', ({ name, input, output, options }) => {
  test('converts to its output, and reports what it leaves', () => {
    const { code, findings } = convert(input, name, options);
    expect(code).toBe(output);
    const marked = input
      .split('\n')
      .map((text, index) => [/# left: (\S+)/.exec(text)?.[1], index + 1])
      .filter(([reason]) => reason);
    const left = findings.filter(({ status }) => status === 'left');
    expect(left.map(({ reason, line }) => [reason, line])).toEqual(marked);
  });

  test('is left alone by a second run', () => {
    expect(convert(output, name, options).edits).toEqual([]);
  });

  test.each([
    ['CRLF and a byte-order mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['bare carriage returns', (text) => text.replaceAll('\n', '\r')],
  ])('converts alike with %s', (_, saved) => {
    expect(convert(saved(input), name, options).code).toBe(saved(output));
  });
});

test('CPython compiles every output, with tabs too, and every call converted by itself', () => {
  const withTabs = (text) =>
    text.replace(/^(?: {4})+/gm, (indent) => '\t'.repeat(indent.length / 4));
  const results = fixtures.flatMap(({ name, input, output, options }) => {
    const whole = plan(input, name, options);
    return [
      output,
      convert(withTabs(input), name, options).code,
      ...whole.findings.map((finding) => applyEdits(input, whole.editsFor([finding]))),
    ];
  });
  expect(faultsOf(results)).toEqual([]);
});

test('the example in docs/python.md is a real one', () => {
  const page = readFileSync(join(root, 'docs/python.md'), 'utf8');
  const [before, after] = page.match(/(?<=^```python\n)[^`]*/gm);
  expect(convert(before, 'test_a.py').code).toBe(after);
});
