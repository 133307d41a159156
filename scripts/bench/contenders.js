// The workflows that the benchmark compares. Each has a function that sends one delivery.
const { randomUUID } = require('node:crypto');
const http = require('node:http');
const { addTrigger, post } = require('../n8n');
const { providers } = require('../providers');

const SECRET = 'example-secret-0123456789';
const provider = (id) => providers.find((known) => known.id === id);

/** No two are the same event, so each one is written to the memory of repeats. */
const BODIES = {
	payment: () => ({ ...provider('billabear').sample('payment_received'), id: randomUUID() }),
	unwanted: () => provider('billabear').sample('customer_updated'),
	upzelo: () => ({
		data: { ...provider('upzelo').sample('flow.started').data, nonce: randomUUID() },
	}),
};

const BY_HAND = `return $input.all().map(({ json }) => json.body)
	.filter(({ type }) => type === 'payment_received')
	.map(({ id, customer, amount }) => ({ json: { id, email: customer.email, amount: amount / 100 } }));`;

const builtIn = (next) => ({
	type: 'n8n-nodes-base.webhook',
	typeVersion: 2,
	parameters: { httpMethod: 'POST', path: randomUUID(), authentication: 'headerAuth' },
	credential: { type: 'httpHeaderAuth', data: { name: 'x-secret', value: SECRET } },
	next,
});
const withCode = () =>
	builtIn([
		{ name: 'Code', type: 'n8n-nodes-base.code', typeVersion: 2, parameters: { jsCode: BY_HAND } },
	]);
const ours = (id, parameters) => ({
	type: provider(id).trigger,
	parameters,
	credential: { type: provider(id).credential, data: { webhookSecret: SECRET } },
});

const CONTENDERS = {
	pack: [ours('billabear', { events: ['payment_received'] }), BODIES.payment],
	packUnwanted: [ours('billabear', { events: ['payment_received'] }), BODIES.unwanted],
	packUpzelo: [ours('upzelo'), BODIES.upzelo],
	webhook: [builtIn(), BODIES.payment],
	code: [withCode(), BODIES.payment],
	codeUnwanted: [withCode(), BODIES.unwanted],
	empty: [{ type: 'n8n-nodes-empty-trigger.emptyTrigger' }, BODIES.payment],
};

async function addContenders(n8n) {
	const options = {
		headers: { 'content-type': 'application/json', 'x-secret': SECRET },
		agent: new http.Agent({ keepAlive: true, timeout: 4_000 }),
	};
	const contenders = [];
	for (const [name, [spec, makeBody]] of Object.entries(CONTENDERS)) {
		const trigger = await addTrigger(n8n, spec);
		const url = spec.parameters?.path ? `${n8n.url}/webhook/${spec.parameters.path}` : trigger.url;
		async function send() {
			const { status, text } = await post(url, makeBody(), options);
			if (status !== 200) throw new Error(`${name} answered ${status}: ${text}`);
		}
		contenders.push({ name, workflowId: trigger.workflowId, send });
	}
	return contenders;
}

module.exports = { addContenders };
