import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** From the top down. A folder imports only from those after it; docs/architecture.md says what each is for. */
const FLOORS = [
  'bridge',
  'cli',
  'page',
  'draw',
  'datasets',
  'generate',
  'parallel',
  'importance',
  'oracles',
  'eccentricity',
  'separators',
  'rounds',
  'robust',
  'cycles',
  'join',
  'ranges',
  'spanning',
  'components',
  'paths',
  'spanners',
  'neighbours',
  'graphs',
  'shapes',
  'spatial',
  'formats',
  'geometry',
  'kernels',
  'base',
];
const USES_NODE = ['cli', 'bridge', 'datasets', 'parallel'];

// The bridge offers Python the whole library, so it is the one floor above the entry points.
const floorRules = FLOORS.map((floor, level) => ({
  files: [`src/${floor}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${[...FLOORS.slice(0, level).map((above) => `${above}/`), 'index\\.js', 'node\\.js'].join('|')})`,
            message: `${floor}/ may import only from the floors below it.`,
          },
          ...(USES_NODE.includes(floor) ? [] : [{ regex: '^node:', message: `${floor}/ must load in a browser.` }]),
        ],
      },
    ],
  },
})).slice(1);

export default defineConfig(
  { ignores: ['dist', 'python', 'sample', 'temp'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/require-await': 'off',
      // A function without options reads `arguments` to warn of any that it is given, and keeps its signature.
      'prefer-rest-params': 'off',
    },
  },
  // AssemblyScript has integers of 64 bits.
  { files: ['src/kernels/assembly/*.ts'], rules: { 'no-loss-of-precision': 'off' } },
  floorRules,
);
