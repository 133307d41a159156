// @ts-check
// Programs from conda-forge, for machines that have micromamba.
const fs = require('node:fs');
const path = require('node:path');
const { CACHE, cached } = require('./cache');
const { run, step } = require('./run');

/**
 * Every file of that name on the PATH, in its order.
 * @param {string} program
 */
function onPath(program) {
	const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
	return folders.map((folder) => path.join(folder, program)).filter(fs.existsSync);
}

/**
 * The folder that holds a package's `bin`, or undefined where micromamba is missing or fails.
 * @param {{ name: string, major: number, label: string }} program
 * @param {string} [cache]
 * @returns {Promise<string | undefined>}
 */
async function fromCondaForge({ name, major, label }, cache = CACHE) {
	const entry = `conda-${name}-${major}`;
	const prefix = path.join(cache, entry, 'env');
	if (!fs.existsSync(prefix) && onPath('micromamba').length === 0) return undefined;

	/** @param {string} partial */
	const fill = (partial) =>
		step(`Installing ${label} ${major} from conda-forge into ${cache}`, () =>
			run('micromamba', [
				...['create', '--yes', '--override-channels', '--channel', 'conda-forge'],
				// The programs have their own place written into them, and the cache renames the folder.
				...['--prefix', path.join(partial, 'env'), '--relocate-prefix', prefix],
				`${name}=${major}`,
			]),
		);
	try {
		await cached(entry, fill, cache);
		return prefix;
	} catch (error) {
		console.error(`conda-forge gave no ${label} ${major}. ${error}`);
		return undefined;
	}
}

module.exports = { fromCondaForge, onPath };
