import { describe, expect, test } from 'vitest';
import { fixtures } from '../../support/fixtures.mjs';
import { convert } from '../../support/product.mjs';

describe.each(fixtures)('$name', ({ name, input, output, options }) => {
  test('converts to its output, and reports what it leaves', () => {
    const { code, findings } = convert(input, name, options);
    expect(code).toBe(output);
    const marked = input
      .split('\n')
      .flatMap(
        (line, index) => /\/\/ left: (\S+)/.exec(line)?.[1].concat(` at ${index + 1}`) ?? [],
      );
    expect(
      findings
        .filter(({ status }) => status === 'left')
        .map(({ reason, line }) => `${reason} at ${line}`),
    ).toEqual(marked);
  });

  test('is left alone by a second run', () => {
    expect(convert(output, name, options).edits).toEqual([]);
  });

  test('converts alike with CRLF and a byte-order mark', () => {
    const saved = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
    expect(convert(saved(input), name, options).code).toBe(saved(output));
  });
});
