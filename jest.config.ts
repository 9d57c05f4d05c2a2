/** @jest-config-loader esbuild-register */
import type { Config } from 'jest';
import { compilerOptions } from './tsconfig.base.json';

const config: Config = {
  roots: ['<rootDir>/packages', '<rootDir>/plugins', '<rootDir>/tools'],
  testMatch: ['<rootDir>/{packages,plugins}/*/*/test/**/*.test.ts', '<rootDir>/tools/*/test/**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/.*/dist/'],
  moduleNameMapper: {
    '^@tensekit/([^/]+)$': compilerOptions.paths['@tensekit/*'].map(
      (path) => `<rootDir>/${path.slice(2).replace('*', '$1')}`,
    ),
  },
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2023',
          parser: { syntax: 'typescript', decorators: true },
          transform: { legacyDecorator: true },
        },
      },
    ],
  },
  // Tests assert results, never speed; this only stops one that hangs on a busy machine.
  testTimeout: 120_000,
};

export default config;
