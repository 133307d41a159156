const { startN8n } = require('../../scripts/n8n');

/**
 * Runs one n8n for the tests of a file or `describe` block. The object fills before the first test.
 * @param {import('../../scripts/n8n/process').Options} [options]
 * @returns {import('../../scripts/n8n/instance').N8n}
 */
function useN8n(options, start = startN8n) {
	const n8n = {};
	beforeAll(async () => {
		Object.assign(n8n, await start(options));
	});
	afterAll(async () => {
		await n8n.stop?.();
	});
	return n8n;
}

module.exports = { useN8n };
