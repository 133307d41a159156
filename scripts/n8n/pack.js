const fs = require('node:fs');
const path = require('node:path');
const { run, step } = require('./run');
const { removeFolder, tempFolder } = require('./temp');

const ROOT = path.resolve(__dirname, '../..');
const NOT_SOURCE = new Set(['.git', '.local', 'build', 'dist', 'node_modules']);

/** Packs the package in `folder` as it stands, and returns the path of a temporary tarball. */
async function packFolder(folder) {
	const destination = tempFolder('tarball');
	await run('npm', ['pack', '--ignore-scripts', '--pack-destination', destination], {
		cwd: folder,
	});
	return path.join(destination, fs.readdirSync(destination)[0]);
}

/** Builds in a copy of the checkout, so that a build running beside it cannot empty the tarball. */
async function buildAndPack() {
	const copy = tempFolder('build');
	try {
		for (const entry of fs.readdirSync(ROOT).filter((entry) => !NOT_SOURCE.has(entry))) {
			fs.cpSync(path.join(ROOT, entry), path.join(copy, entry), { recursive: true });
		}
		fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(copy, 'node_modules'));
		await run('npm', ['run', 'build'], { cwd: copy });
		return await packFolder(copy);
	} finally {
		removeFolder(copy);
	}
}

let packing;

/** The pack's tarball: the one that BILLING_TARBALL names, or else one built now from the source. */
async function packTarball() {
	if (process.env.BILLING_TARBALL) return path.resolve(process.env.BILLING_TARBALL);
	packing ??= step('Building and packing the nodes', buildAndPack);
	return await packing;
}

module.exports = { ROOT, packFolder, packTarball };
