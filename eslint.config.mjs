import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import imports, { createNodeResolver } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layerZones } from './scripts/layers.mjs';

const root = fileURLToPath(new URL('.', import.meta.url));

export default [
  { ignores: ['dist/', 'coverage/', 'fixtures/', '**/*.generated.ts'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] } },
  {
    files: ['src/**', 'transforms/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
    },
  },
  {
    files: ['src/**'],
    plugins: { 'import-x': imports },
    settings: {
      'import-x/resolver-next': [
        createNodeResolver({
          extensions: ['.ts', '.js', '.json'],
          extensionAlias: { '.js': ['.ts', '.js'] },
        }),
      ],
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { basePath: root, zones: layerZones(root) }],
    },
  },
  {
    files: ['src/run/**', 'src/report/**', 'src/shells/cli/**', 'src/shells/lsp/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '/languages/', message: 'Go through the Language interface.' }] },
      ],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
];
