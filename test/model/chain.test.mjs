import fc from 'fast-check';
import { expect, test } from 'vitest';
import { composeEdits } from '../../src/model/chain';
import { applyEdits } from '../../src/model/edits';
import { SEED } from '../support/expressions.mjs';

const steps = fc.array(fc.tuple(fc.nat(4), fc.nat(4), fc.constantFrom('', 'X', 'YZ', 'PQRS')));

function editsOn(text, list) {
  let cursor = 0;
  return list
    .map(([gap, length, inserted]) => ({
      start: (cursor += gap),
      end: (cursor += length),
      text: inserted,
    }))
    .filter(({ end }) => end <= text.length);
}

test('composed edits do what the two lists do in turn', () => {
  const text = 'abcdefghijklmnopqrstuvwxyz';
  fc.assert(
    fc.property(steps, steps, (one, other) => {
      const first = editsOn(text, one);
      const middle = applyEdits(text, first);
      const second = editsOn(middle, other);
      expect(applyEdits(text, composeEdits(text, first, second))).toBe(applyEdits(middle, second));
    }),
    { seed: SEED, numRuns: 2000 },
  );
});
