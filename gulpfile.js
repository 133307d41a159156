const fs = require('node:fs');
const { dest, parallel, series, src } = require('gulp');
const { run } = require('./scripts/n8n/run');

async function clean() {
	fs.rmSync('dist', { recursive: true, force: true });
}

async function compile() {
	await run(process.execPath, [require.resolve('typescript/bin/tsc')]);
}

function assets() {
	return src(['icons/*.svg', 'nodes/**/*.node.json'], { base: '.' }).pipe(dest('dist'));
}

/** Loaded late, since it reads what `build` has made. */
async function packages() {
	await require('./scripts/release/packages').buildPackages();
}

const build = series(clean, parallel(compile, assets));

module.exports = { build, release: series(build, packages) };
