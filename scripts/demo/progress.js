// @ts-check
// How far the demo's start has come, for the terminal and for the page.
const fs = require('node:fs');
const path = require('node:path');
const { N8N_VERSION } = require('../../dev/n8n');
const { CACHE } = require('../../dev/n8n/cache');

/** About how many packages lie directly in n8n's node_modules. */
const EXPECTED_PACKAGES = 1000;
const LOOK_EVERY_MS = 5000;

/**
 * @typedef {object} Step
 * @property {string} title
 * @property {string} detail What a long step is doing now, or nothing
 * @property {boolean} isDone
 */

/**
 * Tells how far the installation of n8n has come. npm prints nothing of this, so its folder is read.
 * @param {string} [cache]
 */
function describeInstallation(cache = CACHE) {
	const entries = fs.existsSync(cache) ? fs.readdirSync(cache) : [];
	const partial = entries.find((entry) => entry.startsWith(`n8n-${N8N_VERSION}.partial-`));
	if (!partial) return '';
	const modules = path.join(cache, partial, 'node_modules');
	if (!fs.existsSync(modules)) return 'npm is working out which packages n8n needs.';
	// npm writes this file when it has unpacked everything.
	if (fs.existsSync(path.join(modules, '.package-lock.json'))) {
		return "All is downloaded. Two of n8n's packages are being compiled.";
	}
	// npm makes every package's folder first, and fills them as the downloads arrive.
	const unpacked = fs
		.readdirSync(modules)
		.filter((name) => fs.existsSync(path.join(modules, name, 'package.json')));
	const percent = Math.min(Math.floor((100 * unpacked.length) / EXPECTED_PACKAGES), 99);
	return `About ${percent}% of the packages have arrived.`;
}

/** @param {string[]} titles The steps, in the order in which `run` will be called */
function createProgress(titles) {
	/** @type {Step[]} */
	const steps = titles.map((title) => ({ title, detail: '', isDone: false }));
	let begun = 0;

	/**
	 * Does the next step.
	 * @template T
	 * @param {() => Promise<T>} work
	 * @param {() => string} [describe] Tells what the step is doing now
	 */
	async function run(work, describe = () => '') {
		const step = steps[begun++];
		console.log(`Step ${begun} of ${steps.length}: ${step.title}`);
		const timer = setInterval(() => {
			const detail = describe();
			if (detail && detail !== step.detail) console.log(`  ${detail}`);
			step.detail = detail;
		}, LOOK_EVERY_MS);
		const result = await work().finally(() => clearInterval(timer));
		Object.assign(step, { detail: '', isDone: true });
		return result;
	}

	return { steps, run };
}

module.exports = { createProgress, describeInstallation };
