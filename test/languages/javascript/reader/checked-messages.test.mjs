// A function of another module that checks a value and then makes text of it.
import { expect, test } from 'vitest';
import { convertAmong, reasonsOf } from '../../../support/product.mjs';

const BYTE = `export function assertByte(n) {
  if (!Number.isSafeInteger(n) || n > 255) throw new Error('no byte');
}`;
const IN_MESSAGE = 'const text = `${hex(a)} is not ${b}`; if (a !== b) throw new Error(text);';

const converted = (body, checks = '../test/byte.js') =>
  convertAmong({
    'test/a.js': "import { assertHexEqual } from './h.js';\nassertHexEqual(f(), g());\n",
    'test/h.js': `import { hex } from '../src/hex.js';\nexport function assertHexEqual(a, b) { ${body} }`,
    'src/hex.js': `import { assertByte } from '${checks}';
export function hex(n) { assertByte(n); return \`0x\${n.toString(16)}\`; }`,
    'test/byte.js': BYTE,
    'src/byte.js': BYTE,
    'package.json': { main: 'src/hex.js' },
  });

test('its checks stay in the verdict', () => {
  const [source] = /^function [^]*?^\}/m.exec(converted(IN_MESSAGE).code);
  const passes = new Function(`return ${source}`)();
  const verdicts = [passes(1, 1), passes(1, 2), passes(256, 256), passes('1', '1')];
  expect(verdicts).toEqual([true, false, false, false]);
});

test('checks of the code under test are not copied', () => {
  expect(reasonsOf(converted(IN_MESSAGE, './byte.js'))).toEqual(['not-understood']);
});

test('it is not copied where its text is compared', () => {
  const { code } = converted("if (hex(a) !== hex(b)) throw new Error('differ');");
  expect(code).not.toContain('isSafeInteger');
});
