import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

const electron = { regex: '^electron(/|$)', message: 'Only main/ and preload/ use Electron.' };
const node = { regex: '^node:', message: 'This code must run without Node.' };
const privileged = { regex: '^#(electron|artifacts)/|\\./electron/', message: 'Use shared/.' };
const renderer = { regex: '\\./renderer/', message: 'Nothing imports the renderer.' };
const schemas = { regex: '^(zod|ethers)$|schemas?$', message: 'It would slow every launch.' };
const entryPoints = {
  regex: '(^#electron|\\.)/(main|preload|cli|services)/',
  message: 'A module is handed what it needs; it does not import those who assemble it.',
};

/** Lowest first. A folder may import only from those before it. */
const LAYERS =
  'support link storage sandbox audit accounts vault backup signing evm chain preview sending payments game party rules rpc'.split(
    ' ',
  );

const layerRules = LAYERS.slice(0, -1).map((layer, index) => {
  const regex = `(^#electron|\\.\\.)/(${LAYERS.slice(index + 1).join('|')})/`;
  const message = `${layer}/ stands below that folder.`;
  return {
    files: [`electron/${layer}/**`],
    rules: {
      '@typescript-eslint/no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
    },
  };
});

export default defineConfig(
  globalIgnores(['out', 'dist', 'contracts/artifacts', 'test-results']),
  js.configs.recommended,
  {
    files: ['{electron,renderer,shared,scripts}/**/*.{ts,tsx,js}', '*.config.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      'no-undef': 'off',
      'max-lines': ['error', 330],
      '@typescript-eslint/no-unsafe-type-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },

  // The boundaries of docs/architecture.md.
  { files: ['shared/**'], rules: forbid(electron, node, privileged, renderer) },
  {
    files: ['renderer/**'],
    extends: [reactHooks.configs.flat.recommended],
    rules: {
      ...forbid(electron, node, privileged, schemas),
      // It only reports what React Compiler would skip, and that is not used here.
      'react-hooks/incompatible-library': 'off',
    },
  },
  { files: ['electron/**'], rules: forbid(electron, renderer, entryPoints) },
  layerRules,
  { files: ['electron/{cli,services}/**'], rules: forbid(electron, renderer) },
  { files: ['electron/main/**'], rules: forbid(renderer) },
  { files: ['electron/preload/**'], rules: forbid(node, privileged, renderer) },
  {
    files: ['electron/**'],
    ignores: ['electron/accounts/**', 'electron/signing/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'MemberExpression[property.name=/^sign(Transaction|Message|TypedData)$/]',
          message: 'Every signature goes through signing/.',
        },
      ],
    },
  },
);
