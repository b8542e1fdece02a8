import { expect, test } from 'vitest';
import { PARTLY_COVERED, THROWING, placesIn } from '../../../support/covered.mjs';
import { built, scratch } from '../../../support/product.mjs';

const HEAD = "import assert from 'node:assert';\n";
const FAILING = `import { assert as own } from './own';
import { cart } from './cart';
it('counts', () => assert(cart.items.length === 3, 'one is missing'));
it('starts', () => assert(cart.items.includes('jam')));
it('owns', () => own(cart.items[0] === 'egg'));
`;
const TRANSFORMERS = {
  js: ['babel-jest', { plugins: ['@babel/plugin-transform-modules-commonjs'] }],
  ts: [
    'ts-jest',
    {
      tsconfig: {
        module: 'commonjs',
        target: 'es2022',
        esModuleInterop: true,
        isolatedModules: true,
      },
    },
  ],
};

test.each(Object.entries(TRANSFORMERS))(
  'jest runs .%s files as it did, and shows values',
  (extension, transformer) => {
    const folder = scratch({
      'package.json': {},
      [`a.test.${extension}`]: `${HEAD}import './part';\n${FAILING}const console = { log: (...words) => process.stdout.write(words.join(' ') + '\\n') };${THROWING}`,
      [`part.${extension}`]: HEAD + PARTLY_COVERED,
      [`cart.${extension}`]: "export const cart = { items: ['tea', 'milk'] };",
      [`own.${extension}`]:
        "export function assert(holds, text = 'no') { if (!holds) throw new Error(text); }",
    }).link(
      'nose2assert',
      'jest',
      'ts-jest',
      'typescript',
      '@babel/plugin-transform-modules-commonjs',
    );
    function run(entry) {
      const transform = { [`\\.${extension}$`]: entry };
      folder.write('jest.config.json', {
        transform,
        cacheDirectory: 'cache',
        coverageReporters: ['lcovonly'],
      });
      const result = folder.node(['node_modules/jest/bin/jest.js', '--runInBand', '--coverage']);
      expect(result.output).toContain('3 failed, 2 passed');
      return { ...result, coverage: folder.read('coverage/lcov.info') };
    }
    const plain = run(transformer);
    const shown = run(['nose2assert/jest', { transformer }]);
    expect(shown.output).toMatch(
      /one is missing\s+assert\(cart\.items\.length === 3, 'one is missing'\)/,
    );
    expect(shown.output).toMatch(/cart\.items\.length +→ +2/);
    expect(shown.output).toMatch(/cart\.items\.includes\('jam'\) +→ +false/);
    expect(shown.output).toMatch(/cart\.items\[0\] +→ +'tea'/);
    expect(plain.coverage).toMatch(/^DA:4,0$/m);
    expect(shown.coverage).toBe(plain.coverage);
    expect(placesIn({ output: plain.stdout })).toHaveLength(12);
    expect(placesIn({ output: shown.stdout })).toEqual(placesIn({ output: plain.stdout }));
  },
);

test.each([
  [{ transformer: 'no-such-jest' }, "cannot find the transformer 'no-such-jest'"],
  [{ transformer: 'node:path' }, "'node:path' is not a jest transformer"],
  [{ tsconfig: 'tsconfig.json' }, "unknown option 'tsconfig'"],
])('refuses the options %j', async (options, message) => {
  const { createTransformer } = built('languages/javascript/instrument/jest');
  await expect(createTransformer(options)).rejects.toThrow(message);
});
