import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript'
import { importX } from 'eslint-plugin-import-x'
import ts from 'typescript-eslint'

/** Each layer may import only from those after it. */
const LAYERS = [
  'cli',
  'explain',
  'schema',
  'edit',
  'stream',
  'mapper',
  'compiler',
  'sieve',
  'features',
  'engines',
  'plan',
  'declare',
  'query',
  'types',
  'codec',
  'input',
  'path',
  'data',
]

/** The same for the stages inside `src/edit`. */
const EDIT_STAGES = ['print', 'compare', 'pair', 'record', 'source']

const refusing = (names, files) => ({
  files,
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ regex: `^\\.[./]*/(${names.join('|')})(/|\\.js)` }] },
    ],
  },
})

const before = (names, name) => names.slice(0, names.indexOf(name))

const layering = [
  ...LAYERS.slice(1).map((layer) =>
    refusing(before(LAYERS, layer), [`src/${layer}/**`, `src/${layer}.ts`]),
  ),
  ...EDIT_STAGES.map((stage) =>
    refusing(
      [...before(LAYERS, 'edit'), ...before(EDIT_STAGES, stage).map((name) => `${name}(?=/)`)],
      [`src/edit/${stage}/**`],
    ),
  ),
]

const nodeGlobals = [
  'Buffer',
  'URL',
  'TextEncoder',
  'console',
  'module',
  'performance',
  'process',
  'require',
  'structuredClone',
]

export default defineConfig(
  { ignores: ['dist', '**/build', 'coverage', 'src/sieve/binary.ts'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ['src/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/only-throw-error': [
        'error',
        { allow: [{ from: 'file', name: 'Failure' }] },
      ],
    },
  },
  layering,
  {
    // Imports of types alone may form cycles, since they are gone at run time.
    files: ['src/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: { 'import-x/no-cycle': ['error', { ignoreExternal: true }] },
  },
  {
    files: ['**/*.{js,mjs,cjs}'],
    languageOptions: { globals: Object.fromEntries(nodeGlobals.map((name) => [name, 'readonly'])) },
  },
  {
    files: ['matrix/typed/**'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  {
    // Tests hand the library what no type allows, and declare members only to check their types.
    files: ['__tests__/**'],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
)
