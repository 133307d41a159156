// Prints, for each pair of a file and what it imports, whether the rule of layers objects.
import path from 'node:path';
import { Linter } from 'eslint';
import { layers } from '../../../dev/lint/layers.mjs';

const config = {
	files: ['**/*.ts'],
	plugins: { structure: { rules: { layers } } },
	rules: { 'structure/layers': 'error' },
};
const verdicts = JSON.parse(process.argv[2]).map(([file, specifier]) =>
	new Linter()
		.verify(`import '${specifier}';`, config, path.resolve('nodes', file))
		.map(({ ruleId }) => ruleId),
);
console.log(JSON.stringify(verdicts));
