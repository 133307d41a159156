const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');
const { store } = require('../../../support/store');

const upzelo = (attempt, customer = 'cus_1') =>
	body('upzelo', 'flow.started', {
		'data.attempt': attempt,
		'data.customer.external_id': customer,
	});
const payment = (id = 'p1') => body('billabear', 'payment_received', { id });
const twice = (sent) => [sent, sent];

async function count(node, bodies, request) {
	let items = 0;
	for (const sent of bodies) items += (await node.post(sent, request)).items.length;
	return items;
}

afterEach(() => (store.failing = false));

test.each([
	['a BillaBear payment', 'billaBearTrigger', twice(payment()), 1],
	[
		'a created BillaBear customer',
		'billaBearTrigger',
		twice(body('billabear', 'customer_created')),
		1,
	],
	['a BillaBear change', 'billaBearTrigger', twice(body('billabear', 'subscription_updated')), 2],
	['a Servicebot sign-up', 'servicebotTrigger', twice(body('servicebot', 'post_provision')), 1],
	...['post_decommission', 'post_cancellation_pending'].flatMap((event) => {
		const after = (changes) => [body('servicebot', event), body('servicebot', event, changes)];
		return [
			[
				`${event} with a later write`,
				'servicebotTrigger',
				after({ 'event_data.instance.updated_at': '2026-09-01T00:00:00.000Z' }),
				1,
			],
			[
				`${event} after a restart`,
				'servicebotTrigger',
				after({ 'event_data.instance.subscribed_at': '1787889553' }),
				2,
			],
			[
				`${event} of another subscription`,
				'servicebotTrigger',
				after({ 'event_data.instance.id': 129 }),
				2,
			],
		];
	}),
	[
		'a Servicebot end booked for another day',
		'servicebotTrigger',
		[undefined, { 'event_data.end_date': '2026-08-04T10:12:33.000Z' }].map((changes) =>
			body('servicebot', 'post_cancellation_pending', changes),
		),
		2,
	],
	['a Servicebot checkout', 'servicebotTrigger', twice(body('servicebot', 'pre_provision')), 2],
	[
		'a JeraSoft event with microseconds',
		'jeraSoftTrigger',
		twice(body('jerasoft', 'clients.update')),
		1,
	],
	[
		'a JeraSoft event in whole seconds',
		'jeraSoftTrigger',
		twice(body('jerasoft', 'clients.update', { 'event.dt': '2026-01-01T00:00:00+00:00' })),
		2,
	],
	['an unconfirmed Cask body', 'caskTrigger', twice(body('cask', 'SubscriptionRenewed')), 2],
	['an Upzelo first attempt', 'upzeloTrigger', twice(upzelo(1)), 2],
	['an Upzelo event and its retry', 'upzeloTrigger', [upzelo(1), upzelo(2)], 1],
	['two Upzelo retries whose first attempt was lost', 'upzeloTrigger', [upzelo(2), upzelo(3)], 1],
	['an Upzelo event and the retry of another', 'upzeloTrigger', [upzelo(1), upzelo(2, 'cus_2')], 2],
])('%s, sent twice, on %s', async (_, type, bodies, expected) => {
	expect(await count(host(type), bodies)).toBe(expected);
	expect(await count(host(type, { options: { keepDuplicates: true } }), bodies)).toBe(2);
});

test.each([
	[132, 0],
	[211, 1],
])(
	'an Upzelo retry after %d minutes gives %d items, at any time of day',
	async (minutes, expected) => {
		for (let start = 0; start < 70; start += 3) {
			const node = host('upzeloTrigger');
			const at = async (minute, sent) => {
				const { stored } = await node.receive(sent);
				stored[0][0].json.delivery.receivedAt = new Date(
					Date.UTC(2026, 0, 1, 0, minute),
				).toISOString();
				return (await node.execute(stored))[0];
			};
			await at(start, upzelo(1));
			expect(await at(start + minutes, upzelo(7))).toHaveLength(expected);
		}
	},
);

test('a test run is neither dropped nor remembered', async () => {
	const node = host('billaBearTrigger');
	expect(await count(node, twice(payment()), { mode: 'manual' })).toBe(2);
	expect(await count(node, [payment()])).toBe(1);
	expect(await count(node, [payment()], { mode: 'manual' })).toBe(1);
});

test('a retried execution is not taken for a repeat', async () => {
	const node = host('billaBearTrigger');
	const { stored } = await node.post(payment());
	expect(await node.execute(stored, 'retry')).toMatchObject([[{ id: 'billabear:payment:p1' }]]);
});

test('while the store fails, everything passes with a warning', async () => {
	const node = host('billaBearTrigger');
	await node.post(payment());
	store.failing = true;
	expect((await node.item(payment())).warnings).toContainEqual(
		expect.stringContaining('may have come before'),
	);
});

test('twenty copies at once give one item, and forty events at once are all remembered', async () => {
	const node = host('billaBearTrigger');
	const atOnce = async (bodies) =>
		(await Promise.all(bodies.map((sent) => node.post(sent)))).flatMap(({ items }) => items).length;
	const forty = Array.from({ length: 40 }, (_, index) => payment(`many-${index}`));
	expect([
		await atOnce(Array(20).fill(payment())),
		await atOnce(forty),
		await atOnce(forty),
	]).toEqual([1, 40, 0]);
});

test.each([
	['billaBearTrigger', (index) => payment(`p${index}`)],
	['upzeloTrigger', (index) => upzelo(2, `cus_${index}`)],
])('%s remembers its latest 1,000 events', async (type, numbered) => {
	const node = host(type);
	expect(
		await count(
			node,
			Array.from({ length: 1001 }, (_, index) => numbered(index)),
		),
	).toBe(1001);
	expect(await count(node, [numbered(1)])).toBe(0);
	expect(await count(node, [numbered(0)])).toBe(1);
});
