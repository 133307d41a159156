import js from '@eslint/js';
import { config } from '@n8n/node-cli/eslint';
import globals from 'globals';
import { layers } from './dev/lint/layers.mjs';

export default [
	{ ignores: ['build', '.local'] },
	...config,
	{
		// A release has no scripts, and names whoever makes it. test/package lints it by all rules.
		files: ['package.json'],
		rules: {
			'@n8n/community-nodes/no-forbidden-lifecycle-scripts': 'off',
			'@n8n/community-nodes/require-homepage': 'off',
			'@n8n/community-nodes/valid-author': 'off',
			'n8n-nodes-base/community-package-json-author-missing': 'off',
		},
	},
	{
		files: ['nodes/**/*.ts'],
		plugins: { structure: { rules: { layers } } },
		rules: { 'structure/layers': 'error' },
	},
	{
		files: ['**/*.js', '**/*.mjs'],
		languageOptions: { globals: globals.node },
		rules: js.configs.recommended.rules,
	},
	{ files: ['test/**/*.js'], languageOptions: { globals: globals.jest } },
];
