const { setTimeout: sleep } = require('node:timers/promises');

/**
 * Polls until `probe` returns something truthy, and returns that.
 * @param {string | (() => string)} what What is awaited, for the error when it never comes
 */
async function waitFor(what, probe, { timeout = 120_000, interval = 100 } = {}) {
	const deadline = Date.now() + timeout;
	for (;;) {
		const result = await probe();
		if (result) return result;
		if (Date.now() > deadline) {
			const awaited = typeof what === 'function' ? what() : what;
			throw new Error(`Waited ${timeout / 1000} s for ${awaited}`);
		}
		await sleep(interval);
	}
}

module.exports = { waitFor };
