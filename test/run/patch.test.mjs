import { applyPatch } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdits } from '../../src/model/edits';
import { createPatch } from '../../src/run/patch';

const patchOf = (text, edits, isNew) =>
  createPatch('a', { text, encoding: 'utf8' }, edits, isNew).toString();
const text = (maxLength) =>
  fc.string({ unit: fc.constantFrom('a', 'é', '\n', '\n', '-'), maxLength, size: 'max' });

test('a patch does what its edits do', () => {
  const cuts = fc.array(fc.tuple(fc.nat(80), fc.nat(80), text(20)), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(text(80), cuts, (before, chosen) => {
      const places = chosen
        .flatMap(([a, b]) => [a, b].map((place) => Math.min(place, before.length)))
        .sort((a, b) => a - b);
      const edits = chosen.map(([, , text], index) => ({
        start: places[2 * index],
        end: places[2 * index + 1],
        text,
      }));
      expect(applyPatch(before, patchOf(before, edits))).toBe(applyEdits(before, edits));
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('neighbouring lines read as one change, and lines that stay inside an edit are context', () => {
  const edit = (start, end, text) => ({ start, end, text });
  expect(patchOf('a\nb\n', [edit(0, 1, 'A'), edit(2, 3, 'B')])).toBe(
    '--- a/a\n+++ b/a\n@@ -1,2 +1,2 @@\n-a\n-b\n+A\n+B\n',
  );
  expect(patchOf('a\n1\n2\n3\nb\n', [edit(0, 9, 'A\n1\n2\n3\nB')])).toContain(
    '-a\n+A\n 1\n 2\n 3\n-b\n+B\n',
  );
  expect(patchOf('', [edit(0, 0, 'new\n')], true)).toBe(
    '--- /dev/null\n+++ b/a\n@@ -0,0 +1,1 @@\n+new\n',
  );
});
