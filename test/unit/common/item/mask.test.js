const { EVERYTHING, allEvents, body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');
const { CANARY, REFERENCES, REQUEST, property, triggerOf } = require('../../../support/canary');

const PERSONAL = /@example|ines|Jonas|Weber|Priya|Nair|07700|Kent|spring fair|Harbour|Carrier Desk/;
const masking = { ...EVERYTHING, options: { ...EVERYTHING.options, maskPersonalData: true } };

test.each(allEvents)(
	'leaves none in %s %s, and keeps the ids and the amount',
	async (id, event, trigger) => {
		const plain = await host(trigger, EVERYTHING).item(body(id, event));
		const item = await host(trigger, masking).item(body(id, event));
		expect(JSON.stringify(item)).not.toMatch(PERSONAL);
		expect([item.customer.id, item.subscription, item.amount]).toEqual([
			plain.customer.id,
			plain.subscription,
			plain.amount,
		]);
	},
);

test.each([
	[
		'servicebot',
		'post_provision',
		`${REFERENCES}.service_instance_properties`,
		[property({ name: 'business-name' })],
	],
	['servicebot', 'post_provision', `${REFERENCES}.users.0.phone`, CANARY],
	['servicebot', 'pre_provision', `${REQUEST}.userName`, CANARY],
	['upzelo', 'flow.started', 'data.customer.metadata', { anything: CANARY }],
	['upzelo', 'flow.started', 'data.customer.additional_id', `${CANARY}@example.com`],
	...['c_address', 'c_company', 'c_finance_details'].map((key) => [
		'jerasoft',
		'clients.create',
		`data.${key}`,
		CANARY,
	]),
	...['clients.accounts.create', 'clients.subscriptions.renew', 'accounting.payments.create'].map(
		(event) => ['jerasoft', event, 'data.clients_name', CANARY],
	),
	[
		'servicebot',
		'post_provision',
		`${REFERENCES}.service_instance_properties`,
		[property({ name: 'company' })],
	],
	['jerasoft', 'clients.custom_fields.update', 'data.owner', CANARY],
	['billabear', 'integration_crm_failure', 'exception.request.body', `{"name":"${CANARY}"}`],
	[
		'cask',
		'SubscriptionPaused',
		'args.ref',
		`0x${Buffer.from(`${CANARY}@example.com`).toString('hex').padEnd(64, '0')}`,
	],
])('reaches %s %s at %s', async (id, event, path, value) => {
	const text = JSON.stringify(
		await host(triggerOf(id), masking).item(body(id, event, { [path]: value })),
	);
	expect(text).not.toContain(CANARY);
	expect(text).not.toContain(Buffer.from(CANARY).toString('hex'));
});

test.each(['simplified', 'raw'])('applies to the %s output', async (output) => {
	const item = await host('upzeloTrigger', { ...masking, output }).item(
		body('upzelo', 'flow.started'),
	);
	expect(JSON.stringify(item)).not.toMatch(PERSONAL);
});
