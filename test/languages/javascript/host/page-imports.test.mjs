import { describe, expect, test } from 'vitest';
import { convertAmong, reasonsOf } from '../../../support/product.mjs';

const GUARD = "(a, b) { if (a !== b) throw new Error('differ'); }";
const LOOSE = "(a, b) { if (a != b) throw new Error('differ'); }";
const reasons = (code, others) => reasonsOf(convertAmong({ 'test/a.js': code, ...others }));

describe("a page's import map", () => {
  const CODE = "import { eq } from 'checks';\neq(f(), 1);\n";
  const HELPER = { 'test/lib/h.js': `export function eq${GUARD}` };
  const page = (imports, script) =>
    `<script type="importmap">${JSON.stringify({ imports })}</script>\n${script}\n`;
  const LOADS = '<script type="module" src="all.js"></script>';
  const ALL = { 'test/all.js': "import './a.js';", ...HELPER };

  test.each(['./lib/h.js', '/test/lib/h.js'])('leads an inline module to %s', (checks) => {
    const html = page({ checks }, `<script type="module">\n${CODE}</script>`);
    expect(reasonsOf(convertAmong({ 'test/a.html': html, ...HELPER }))).toEqual(['converted']);
  });

  test('holds for the modules that the page reaches, which get nothing from Node', () => {
    const html = page({ checks: './lib/h.js' }, LOADS);
    const { code } = convertAmong({ 'test/a.js': CODE, 'test/a.html': html, ...ALL });
    expect(code).toContain('assert(f() === 1);');
    expect(code).not.toContain('node:');
  });

  test('is not followed where two pages disagree', () => {
    const others = {
      'test/a.html': page({ checks: './lib/h.js' }, LOADS),
      'test/b.html': page({ checks: './lib/loose.js' }, LOADS),
      'test/lib/loose.js': `export function eq${LOOSE}`,
    };
    expect(reasons(CODE, { ...others, ...ALL })).toEqual(['not-understood']);
  });
});
