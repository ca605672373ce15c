import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const FOLDERS = ['model', 'grammar', 'converters', 'import', 'restructure', 'emit', 'verify', 'cli', 'tests'];

/** Lets the files below `folder` import only from `allowed`, and keeps them away from the disk and the terminal. */
function layer(folder, allowed) {
  const forbidden = FOLDERS.filter((name) => !allowed.includes(name));
  return {
    files: [`${folder}/**/*.ts`],
    rules: {
      'no-console': 'error',
      'no-restricted-globals': ['error', 'process'],
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
              message: `${folder} may import only: ${allowed.join(', ') || 'nothing'}.`,
            },
            {
              regex: '^(node:)?(fs|child_process|process|readline|net|https?|worker_threads)(/|$)',
              message: 'Only cli touches the disk or the terminal.',
            },
          ],
        },
      ],
    },
  };
}

export default typescript.config(
  { ignores: ['dist', '**/generated', 'out'] },
  js.configs.recommended,
  { ignores: ['**/*.browser.js'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.browser.js', 'tests/browser/**', 'tests/bench/report*'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommended],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', 450],
    },
  },
  layer('model', []),
  layer('grammar', ['model']),
  layer('converters/import', ['model', 'grammar']),
  layer('converters/restructure', ['model']),
  layer('converters/emit', ['model', 'grammar']),
  layer('verify', ['model', 'grammar']),
);
