// @ts-check
const fs = require('node:fs');
const path = require('node:path');
const { run } = require('./run');

/**
 * Runs `npm install` in `folder`, which becomes a project of its own, without install scripts.
 * @param {string} folder
 * @param {string[]} specs
 * @param {NodeJS.ProcessEnv} [env]
 */
async function npmInstall(folder, specs, env = process.env) {
	const manifest = path.join(folder, 'package.json');
	fs.mkdirSync(folder, { recursive: true });
	if (!fs.existsSync(manifest)) fs.writeFileSync(manifest, '{ "private": true }\n');
	const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
	await run('npm', ['install', '--prefix', folder, ...flags, ...specs], { cwd: folder, env });
}

module.exports = { npmInstall };
