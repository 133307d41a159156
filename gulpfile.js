const fs = require('node:fs');
const { dest, parallel, series, src } = require('gulp');
const { run } = require('./dev/n8n/run');

async function clean() {
	fs.rmSync('dist', { recursive: true, force: true });
}

async function compile() {
	await run(process.execPath, [require.resolve('typescript/bin/tsc')]);
}

function assets() {
	return src(['icons/*.svg', 'nodes/**/*.json'], { base: '.' }).pipe(dest('dist'));
}

// These two are loaded late, since they read what the steps before them have made.
async function schemas() {
	require('./scripts/schemas').writeSchemas();
}

async function packages() {
	await require('./scripts/release/packages').buildPackages();
}

const build = series(clean, parallel(compile, assets), schemas);

module.exports = { build, release: series(build, packages) };
