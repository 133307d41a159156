const { addTrigger, startN8n } = require('../../scripts/n8n');
const { SECRET, providers } = require('./bodies');
const { checkOutput } = require('./schema');

/**
 * Runs one n8n for the tests of a file. The object fills before the first test.
 * @param {import('../../scripts/n8n/process').Options | Function} [options] Or what makes them
 * @returns {import('../../scripts/n8n/instance').N8n}
 */
function useN8n(options, start = startN8n) {
	const n8n = {};
	beforeAll(async () => {
		Object.assign(n8n, await start(typeof options === 'function' ? await options() : options));
	});
	afterAll(async () => {
		await n8n.stop?.();
	});
	return n8n;
}

/** `addTrigger` for a provider's node behind a secret. Its items are checked against the schema. */
async function triggerFor(n8n, id, { parameters, credential, ...rest } = {}) {
	const provider = providers.find((known) => known.id === id);
	const trigger = await addTrigger(n8n, {
		type: provider.trigger,
		parameters: { authentication: 'secret', ...parameters },
		credential:
			credential === null
				? undefined
				: { type: provider.credential, data: { webhookSecret: SECRET, ...credential } },
		...rest,
	});
	return {
		...trigger,
		items: async (...args) => checkOutput(await trigger.items(...args), parameters),
	};
}

module.exports = { triggerFor, useN8n };
