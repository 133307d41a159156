// The workflows that the benchmark compares. Each has a function that sends one delivery.
const { randomUUID } = require('node:crypto');
const http = require('node:http');
const { body } = require('../../dev/bodies');
const { addTrigger, post } = require('../../dev/n8n');
const { providers } = require('../../dev/providers');

const SECRET = 'example-secret-0123456789';
const provider = (id) => providers.find((known) => known.id === id);

/** No two are the same event, so each one is written to the memory of repeats. */
const BODIES = {
	payment: () => body('billabear', 'payment_received', { id: randomUUID() }),
	unwanted: () => body('billabear', 'customer_updated'),
	upzelo: () => body('upzelo', 'flow.started', { 'data.nonce': randomUUID() }),
};

const BY_HAND = `return $input.all().map(({ json }) => json.body)
	.filter(({ type }) => type === 'payment_received')
	.map(({ id, customer, amount }) => ({ json: { id, email: customer.email, amount: amount / 100 } }));`;

const HEADER_AUTH = { type: 'httpHeaderAuth', data: { name: 'x-secret', value: SECRET } };
const EMPTY_TRIGGER = 'n8n-nodes-empty-trigger.emptyTrigger';

const builtIn = (next) => ({
	type: 'n8n-nodes-base.webhook',
	typeVersion: 2,
	parameters: { httpMethod: 'POST', path: randomUUID(), authentication: 'headerAuth' },
	credential: HEADER_AUTH,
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
	empty: [{ type: EMPTY_TRIGGER }, BODIES.payment],
	emptyWithCredential: [{ type: EMPTY_TRIGGER, credential: HEADER_AUTH }, BODIES.payment],
};

async function addContenders(n8n, names = Object.keys(CONTENDERS)) {
	const options = {
		headers: { 'content-type': 'application/json', 'x-secret': SECRET },
		agent: new http.Agent({ keepAlive: true, timeout: 4_000 }),
	};
	const contenders = [];
	for (const name of names) {
		const [spec, makeBody] = CONTENDERS[name];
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
