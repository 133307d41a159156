const path = require('node:path');
const { startN8n, tempFolder } = require('../../dev/n8n');

/**
 * While the file `holdFile` exists, n8n stores no execution of a polling trigger.
 * @typedef {import('../../dev/n8n/instance').N8n & { holdFile: string }} TestN8n
 */

/**
 * Starts an n8n that is headless unless the options say otherwise.
 * @param {import('../../dev/n8n/process').Options} options
 * @returns {Promise<TestN8n>}
 */
async function startTestN8n(options) {
	const holdFile = path.join(tempFolder('hold'), 'flag');
	const env = {
		HOLD_EXECUTIONS: holdFile,
		NODE_OPTIONS: `--require "${require.resolve('./probes/hold-executions')}"`,
		...options.env,
	};
	return { ...(await startN8n({ headless: true, ...options, env })), holdFile };
}

module.exports = { startTestN8n };
