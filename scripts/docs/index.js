// `npm run docs`: rewrites the files that follow from the code. With --check it only compares.
const fs = require('node:fs');
const prettier = require('prettier');
const { catalogue } = require('./events');
const { operationsCatalogue } = require('./operations');
const { withPins } = require('./pins');

const generators = [
	['docs/reference/events.md', catalogue],
	['docs/reference/operations.md', operationsCatalogue],
	...fs.readdirSync('workflows').map((file) => [`workflows/${file}`, withPins]),
];

async function main() {
	for (const [filepath, generate] of generators) {
		const stored = fs.existsSync(filepath) ? fs.readFileSync(filepath, 'utf8') : '';
		const current = await prettier.format(generate(stored), {
			...(await prettier.resolveConfig(filepath)),
			filepath,
		});
		if (current === stored) continue;
		if (process.argv.includes('--check')) {
			console.error(`${filepath} is out of date. Run "npm run docs".`);
			process.exitCode = 1;
		} else {
			fs.writeFileSync(filepath, current);
		}
	}
}

main();
