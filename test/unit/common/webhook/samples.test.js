const { SECRET, allEvents, body, providers } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');
const { startBillaBear } = require('../../../../dev/stand-ins/billabear');
const { TYPES } = require('../../../support/types');
const { useStandIn } = require('../../../support/use-stand-in');

const billaBear = useStandIn(startBillaBear);
const headers = { 'x-billing-trigger-sample': 'send' };
const asked = { mode: 'manual', headers };

test.each(allEvents)('a fresh %s node shows a sample of %s', async (id, event, trigger) => {
	const node = host(trigger, {
		authentication: 'secret',
		events: [event],
		options: { mode: 'live' },
	});
	expect(await node.item('', asked)).toMatchObject({ type: TYPES[id][event], testMode: true });
});

test('a sample makes no look-up, and is not remembered', async () => {
	const node = host(
		'billaBearTrigger',
		{ useSample: true, options: { lookUp: true } },
		billaBear().credential,
	);
	const sample = await node.item('', asked);
	expect(sample).toMatchObject({ customer: { name: 'Inês Duarte' }, warnings: [] });
	expect((await node.item('', asked)).id).toBe(sample.id);
	expect(billaBear().requests).toEqual([]);
});

test("a sample's body that is posted to the real URL is not looked up either", async () => {
	const node = host('billaBearTrigger', { options: { lookUp: true } }, billaBear().credential);
	const { sample } = providers.find(({ id }) => id === 'billabear');
	expect(await node.item(sample('customer_updated'))).toMatchObject({
		id: expect.stringContaining('n8n-sample'),
		testMode: true,
		customer: { name: 'Inês Duarte' },
	});
	expect(billaBear().requests).toEqual([]);
});

test.each(allEvents)('the %s sample of %s names nobody real', async (_, event, trigger) => {
	const parameters = { useSample: true, events: [event], options: { lookUp: true } };
	const { id, customer, subscription, raw } = await host(trigger, parameters).item('', asked);
	expect(id).toContain('n8n-sample');
	const names = [customer.id, customer.email, customer.reference, subscription.id];
	const inHex = Buffer.from('n8n-sample').toString('hex');
	for (const name of names.filter(Boolean)) expect(name).toMatch(RegExp(`n8n-sample|^0x${inHex}`));
	expect(JSON.stringify(raw)).not.toMatch(/@(?!n8n-sample\.invalid)/);
});

test.each(['none', 'secret'])(
	'a production run gives no sample, with authentication %s',
	async (authentication) => {
		const node = host(
			'upzeloTrigger',
			{ authentication, useSample: true },
			{ webhookSecret: SECRET },
		);
		expect(await node.post('', { headers, query: { secret: SECRET } })).toMatchObject({
			status: 400,
			items: [],
		});
	},
);

test.each([
	['refused', { query: { secret: 'wrong' } }, /refused with 401. The secret is wrong/],
	['skipped', { query: { secret: SECRET } }, /"Flow Started" is not selected/],
])('a delivery that is %s during a test ends it with the reason', async (_, request, reason) => {
	const node = host(
		'upzeloTrigger',
		{ authentication: 'secret', events: ['request.created'] },
		{ webhookSecret: SECRET },
	);
	await expect(
		node.post(body('upzelo', 'flow.started'), { ...request, mode: 'manual' }),
	).rejects.toThrow(reason);
});

test.each([
	['no credential', undefined, 'EUR'],
	["the credential's", { currency: 'JPY' }, 'JPY'],
	['a credential that names none', {}, null],
])('a sample with %s has that currency', async (_, credential, currency) => {
	const node = host('billaBearTrigger', { authentication: 'secret' }, credential, {
		typeVersion: 1.2,
	});
	expect((await node.item('', asked)).amount.currency).toBe(currency);
});

test.each([
	[{}, {}, true],
	[{ currency: 'EUR' }, {}, false],
	[{}, { currency: 'EUR' }, false],
])(
	'a test with the credential %j and the options %j warns of the Currency: %s',
	async (credential, options, warns) => {
		const parameters = { useSample: true, events: ['customer_created'], options };
		const node = host('billaBearTrigger', parameters, credential);
		await node.item('', asked);
		expect(JSON.stringify(node.hints).includes('Enter the Currency')).toBe(warns);
	},
);
