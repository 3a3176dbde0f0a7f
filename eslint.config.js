import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCycles } from './scripts/no-import-cycles.js';

/** The folders of src, lowest first. Each may import only from those before it. */
const LAYERS = [
  'base',
  'kernel',
  'syntax',
  'pattern',
  'match',
  'glob',
  'git',
  'input',
  'walk',
  'search',
  'output',
  'index/format',
  'index/query',
  'schedule',
  'replace',
  'index/build',
  'index/watch',
  'options',
  'library',
  'tui',
  'cli',
  'bin',
  'launcher',
];
const MAY_TOUCH_PROCESS = ['tui', 'cli', 'bin', 'launcher'];

const layerRules = LAYERS.map((layer, rank) => {
  // Within `index`, a sibling is reached without that name.
  const indexPrefix = layer.startsWith('index/') ? '(index\\x2F)?' : 'index\\x2F';
  const above = LAYERS.slice(rank + 1)
    .join('|')
    .replaceAll('index/', indexPrefix);
  const isProcessOwner = MAY_TOUCH_PROCESS.includes(layer);
  const upward = `^(\\.\\.\\x2F)+(${above})\\x2F`;
  const message = `${layer} may import only from the layers below it.`;
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        { paths: isProcessOwner ? [] : ['node:process'], patterns: [{ regex: upward, message }] },
      ],
      'no-restricted-syntax': ['error', { selector: `ImportExpression[source.value=/${upward}/]`, message }],
      'no-restricted-globals': isProcessOwner ? 'off' : ['error', 'process', 'console'],
    },
  };
});

export default typescript.config(
  { ignores: ['build', 'dist', 'fixtures', '.cache'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'prefer-const': 'error', 'no-control-regex': 'off' },
  },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strict, typescript.configs.stylistic],
    plugins: { local: { rules: { 'no-import-cycles': noImportCycles } } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'local/no-import-cycles': 'error',
    },
  },
  {
    files: ['**/*.ts'],
    ignores: ['src/*/assembly/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  layerRules,
  { files: ['src/base/system.ts'], rules: { 'no-restricted-globals': 'off' } },
);
