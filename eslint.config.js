import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Data flows down this list, and a folder imports only from those above it. */
const LAYERS = [
  'term',
  'core',
  'syntax',
  'lower',
  'machine',
  'abstract',
  'cfg',
  'analysis',
  'scheme',
  'generate',
  'check',
  'report',
  'api',
  'cli',
];

const layering = LAYERS.map((layer, i) => ({
  files: [`src/${layer}/**/*.ts`],
  ignores: ['**/*.test.ts'],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${[...LAYERS.slice(i + 1).map((below) => `${below}/`), 'index\\.js'].join('|')})`,
            message: `${layer}/ may import only from the folders above it; see docs/architecture.md.`,
          },
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist', 'reports'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly' } } },
  {
    files: ['src/**/*.ts'],
    ignores: ['**/*.test.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layering,
);
