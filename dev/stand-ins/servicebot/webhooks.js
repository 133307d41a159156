const { createHmac } = require('node:crypto');
const { post } = require('../post');
const { NOT_FOUND, filtered } = require('./reads');

const SIGNING_KEY = 'example-signing-key';
const FAILED = { status: 500, body: { error: 'Error creating new webhooks' } };

const signatureOf = (bytes, key = SIGNING_KEY) => ({
	'x-servicebot-signature': createHmac('sha256', key).update(bytes).digest('hex'),
});

/** Every endpoint gets every event, once. Servicebot waits only for the synchronous ones. */
function createWebhooks(bot) {
	const endpoints = [];
	const deliveries = [];
	let [all, synchronous] = [Promise.resolve(), Promise.resolve()];

	function deliver(name, data) {
		const body = { event_name: name, event_data: data };
		const bytes = JSON.stringify(body);
		const headers = {
			'content-type': 'application/json',
			accepts: 'application/json',
			'user-agent': 'node-fetch/1.0 (+https://github.com/bitinn/node-fetch)',
			...signatureOf(bytes, bot.signingKey),
		};
		for (const endpoint of endpoints) {
			const send = async () => {
				const status = await post(endpoint.endpoint_url, bytes, headers);
				endpoint.health = status === 200 ? 'OK' : String(status || 'ECONNREFUSED');
				deliveries.push({ url: endpoint.endpoint_url, body: JSON.parse(bytes), status });
			};
			const sent = endpoint.async_lifecycle ? send() : (synchronous = synchronous.then(send));
			all = all.then(() => sent);
		}
		return all;
	}

	return { endpoints, deliveries, deliver, delivered: () => all, awaited: () => synchronous };
}

function webhookRoutes({ endpoints, now }) {
	let lastId = 1;
	const indexOf = (id) => endpoints.findIndex((row) => String(row.id) === id);

	function add({ json }) {
		const url = json?.endpoint_url;
		if (!url || url.length > 255 || endpoints.some((old) => old.endpoint_url === url))
			return FAILED;
		const [id, time] = [++lastId, now().toISOString()];
		const defaults = { health: null, async_lifecycle: true, created_at: time, updated_at: time };
		endpoints.push({ ...defaults, ...json, id });
		return { body: { ...json, id } };
	}

	const ofOne = (act) => (request, id) =>
		indexOf(id) === -1 ? NOT_FOUND : act(indexOf(id), request);

	return {
		'GET /webhooks': ({ query }) => ({ body: filtered(endpoints, query) }),
		'POST /webhooks': add,
		'GET /webhooks/:id': ofOne((at) => ({ body: endpoints[at] })),
		'PUT /webhooks/:id': ofOne((at, { json }) => ({ body: Object.assign(endpoints[at], json) })),
		'DELETE /webhooks/:id': ofOne((at) => {
			endpoints.splice(at, 1);
			return { body: { message: 'Deleted' } };
		}),
	};
}

module.exports = { SIGNING_KEY, createWebhooks, signatureOf, webhookRoutes };
