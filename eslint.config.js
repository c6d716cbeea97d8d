import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Data flows down this list, and a folder imports only from those above it. */
const LAYERS = [
  'term',
  'core',
  'logic',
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
  'editor',
  'playground',
  'host',
  'lsp',
  'cli',
];

/** The folders that may use Node.js. The rest must run in a browser as it is. */
const NODE_LAYERS = ['host', 'lsp', 'cli'];
const SCHEME_USERS = ['scheme', 'api', 'cli'];
const NODE_GLOBALS = ['process', 'Buffer', 'global', 'require', 'module', '__dirname', '__filename', 'setImmediate'];
const NEEDS_HOST = 'Only host/, lsp/ and cli/ may use Node.js; ask the host of core/host.ts.';

/** Unlike `no-restricted-imports`, this also sees `import()`. */
const importsOf = (pattern, message) => ({
  selector: `:matches(ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType)[source.value=/^(${pattern.replaceAll('/', '\\x2F')})/]`,
  message,
});

const portable = [
  importsOf(`node:|(${builtinModules.join('|')})$`, NEEDS_HOST),
  { selector: 'MetaProperty[meta.name="import"]', message: NEEDS_HOST },
  { selector: 'TSQualifiedName[left.name="NodeJS"]', message: NEEDS_HOST },
];

const layering = LAYERS.map((layer, i) => {
  const isPortable = !NODE_LAYERS.includes(layer);
  const barred = [
    ...LAYERS.slice(i + 1).map((below) => `${below}/`),
    ...(SCHEME_USERS.includes(layer) ? [] : ['scheme/']),
    // The host gives the whole library to a companion that imports it.
    ...(layer === 'host' ? [] : ['index\\.js']),
    'vitest\\.js',
  ];
  const message = `${layer}/ may import only from the folders above it, and scheme/ is for the API; see docs/architecture.md.`;
  return {
    files: [`src/${layer}/**/*.ts`],
    ignores: ['**/*.test.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        importsOf(`(\\.\\./)+(${barred.join('|')})`, message),
        ...(isPortable ? portable : []),
      ],
      'no-restricted-globals': isPortable
        ? ['error', { globals: NODE_GLOBALS.map((name) => ({ name, message: NEEDS_HOST })), checkGlobalObject: true }]
        : 'off',
    },
  };
});

export default defineConfig(
  { ignores: ['**/dist', 'reports'] },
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
