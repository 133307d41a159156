const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { step } = require('./run');
const { waitFor } = require('./wait');

const CACHE = path.join(
	process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'),
	'n8n-nodes-billing-triggers',
);

function isRunning(pid) {
	try {
		return process.kill(pid, 0);
	} catch {
		return false;
	}
}

/** Removes what interrupted processes left of an entry, and tells whether one is still at work. */
function isBeingFilled(name, cache) {
	const prefix = `${name}.partial-`;
	let busy = false;
	for (const entry of fs.readdirSync(cache).filter((entry) => entry.startsWith(prefix))) {
		const pid = Number(entry.slice(prefix.length));
		if (pid !== process.pid && isRunning(pid)) busy = true;
		else fs.rmSync(path.join(cache, entry), { recursive: true, force: true });
	}
	return busy;
}

/**
 * Returns the cache's folder `name`, after `fill(folder)` has made it where it was missing.
 * A folder gets its name only once it is complete, so an interrupted install is never used.
 */
async function cached(name, fill, cache = CACHE) {
	const folder = path.join(cache, name);
	if (fs.existsSync(folder)) return folder;

	fs.mkdirSync(cache, { recursive: true });
	if (isBeingFilled(name, cache)) {
		await step(`Waiting for another process to fill ${folder}`, () =>
			waitFor(folder, () => !isBeingFilled(name, cache), { timeout: 3_600_000, interval: 1000 }),
		);
		return await cached(name, fill, cache);
	}

	const partial = `${folder}.partial-${process.pid}`;
	fs.mkdirSync(partial);
	try {
		await fill(partial);
		fs.renameSync(partial, folder);
	} catch (error) {
		// Two processes that start in the same instant both fill, and the slower one yields.
		if (!fs.existsSync(folder)) throw error;
	} finally {
		fs.rmSync(partial, { recursive: true, force: true });
	}
	return folder;
}

module.exports = { CACHE, cached };
