const { addTrigger } = require('../../dev/n8n');
const { connect } = require('../../dev/n8n/instance');
const { SECRET, providers } = require('../../dev/bodies');
const { checkOutput } = require('./schema');
const { startTestN8n } = require('./start-n8n');

const TIME_TO_INSTALL_MS = 3_600_000;

/**
 * Fills an object with a server that the test files of this process use one after the other.
 * @param {'n8n' | 'queue'} kind See shared-servers.js
 */
function useShared(kind) {
	const n8n = {};
	beforeAll(async () => {
		const shared = await global.sharedServers.borrow(kind);
		// Replies that are parsed outside jest's sandbox would not be instances of its classes.
		Object.assign(n8n, shared, { api: await connect(shared.url, shared.api.cookie()) });
	}, TIME_TO_INSTALL_MS);
	afterAll(() => global.sharedServers.giveBack(kind));
	return n8n;
}

function useOwn(options) {
	const n8n = {};
	beforeAll(async () => {
		const given = typeof options === 'function' ? await options() : options;
		Object.assign(n8n, await startTestN8n(given));
	});
	afterAll(async () => {
		await n8n.stop?.();
	});
	return n8n;
}

/**
 * A real n8n for the tests of a file. The object fills before the first test.
 *
 * Without options it is a shared one, which no other file uses at the same time. The tests may
 * kill and restart it. It holds the workflows of earlier files, all unpublished.
 * With options the file gets a new one, which costs a start. The editor needs `headless: false`.
 * @param {import('../../dev/n8n/process').Options | Function} [options] Or what makes them
 * @returns {import('./start-n8n').TestN8n}
 */
const useN8n = (options) => (options ? useOwn(options) : useShared('n8n'));

/** The shared cluster in queue mode, for the tests of a file. */
const useQueue = () => useShared('queue');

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

module.exports = { triggerFor, useN8n, useQueue };
