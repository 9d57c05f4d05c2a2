import js from '@eslint/js';
import tseslint from 'typescript-eslint';
import { boundaries } from './tools/workspace/boundaries.mjs';
import { circles } from './tools/workspace/circles.mjs';

export default tseslint.config(
  { ignores: ['**/dist/', '.nx/', 'coverage/'] },
  js.configs.recommended,
  ...tseslint.configs.strict,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{packages,plugins}/*/*/src/**/*.ts', 'tools/*/src/**/*.ts'],
    plugins: { tensekit: { rules: { boundaries, circles } } },
    rules: {
      'tensekit/boundaries': 'error',
      'tensekit/circles': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  {
    files: ['**/*.{mjs,cjs,js}'],
    languageOptions: {
      globals: { process: 'readonly', console: 'readonly', URL: 'readonly', require: 'readonly', module: 'readonly' },
    },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
);
