import { expect, test } from 'vitest';
import { convertAmong } from '../../../support/product.mjs';

test('a module that a page reaches only by its import map gets nothing from Node', () => {
  const { code } = convertAmong({
    'test/a.js': "import { eq } from './h.js';\neq(f(), 1);\n",
    'test/h.js': "export function eq(a, b) { if (a !== b) throw new Error('differ'); }",
    'test/a.html': `<script type="importmap">{ "imports": { "suite": "./a.js" } }</script>
<script type="module">import 'suite';</script>`,
  });
  expect(code).toContain('assert(f() === 1);');
  expect(code).not.toContain('node:');
});
