// Runs `npm ci` where node_modules lacks a tool that package.json names, as on a fresh clone.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { devDependencies } = require('../package.json');
const { packages: locked } = require('../package-lock.json');

const root = path.resolve(__dirname, '..');

function isInstalled(name) {
	const manifest = path.join(root, 'node_modules', name, 'package.json');
	if (!fs.existsSync(manifest)) return false;
	return JSON.parse(fs.readFileSync(manifest)).version === locked[`node_modules/${name}`]?.version;
}

// npm writes its own lockfile into node_modules last, so an interrupted install has none.
const isComplete = fs.existsSync(path.join(root, 'node_modules', '.package-lock.json'));

if (!isComplete || !Object.keys(devDependencies).every(isInstalled)) {
	console.error('Installing the build tools with npm ci (about a minute)…');
	const flags = ['--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
	const { status } = spawnSync('npm', ['ci', ...flags], { cwd: root, stdio: 'inherit' });
	process.exitCode = status ?? 1;
}
