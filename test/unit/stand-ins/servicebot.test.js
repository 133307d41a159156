const { shapeDifferences } = require('../../support/shape-differences');
const { serve } = require('../../../dev/stand-ins/server');
const { signatureOf, startServicebot } = require('../../../dev/stand-ins/servicebot');
const { useStandIn } = require('../../support/use-stand-in');

const recorded = (name) => require(`../../fixtures/replies/servicebot/${name}.json`);

async function clientOf(bot) {
	const send = (method, path, json, headers) =>
		fetch(`${bot.url}/api/v1${path}`, { method, headers, body: json && JSON.stringify(json) });
	const { token } = await (await send('POST', '/auth/token', bot.credential)).json();
	return (line, json, headers) =>
		send(...line.split(' '), json, { authorization: `JWT ${token}`, ...headers });
}

/** User 2 has a running subscription 1 with a charge, a cancelled 2 and a requested 3. */
function fill(bot) {
	const customer = bot.addCustomer();
	const subscription = bot.addSubscription({ customer });
	bot.billCharge(bot.addCharge(subscription));
	bot.refund(bot.addPayment({ subscription }), { amount: 1000 });
	bot.failPayment(bot.addInvoice({ subscription }));
	bot.addCharge(bot.addSubscription({ customer, status: 'cancelled' }));
	bot.addSubscription({ customer, status: 'requested', price: { trial_period_days: 14 } });
	return bot;
}

describe.each([
	[
		'0.9',
		[
			['user-get', 'GET /users/2'],
			['user-update', 'PUT /users/2', { name: 'New' }],
			['user-suspend', 'POST /users/2/suspend'],
			['user-invite', 'POST /users/invite', { email: 'new@example.com' }],
			['invoice-get', 'GET /invoices/1'],
			['invoices-list-after-failed-payment', 'GET /invoices?key=paid&value=false'],
			['invoice-refund', 'POST /invoices/1/refund', { amount: 100 }],
			['invoice-refund-error', 'POST /invoices/1/refund', { amount: 4000 }],
			['subscription-get', 'GET /service-instances/1'],
			['subscriptions-list', 'GET /service-instances'],
			['subscription-cancel', 'POST /service-instances/1/cancel'],
			['subscription-reactivate', 'POST /service-instances/2/reactivate'],
			['subscription-approve', 'POST /service-instances/3/approve'],
			[
				'subscription-add-charge',
				'POST /service-instances/1/add-charge',
				{ amount: 1, description: 'A' },
			],
			['charge-approve', 'POST /charge/1/approve'],
			['templates-list', 'GET /service-templates'],
		],
	],
	[
		'0.11',
		[
			['users-list.v011', 'GET /users?key=id&value=2'],
			['invoices-list.v011', 'GET /invoices'],
			['subscription-get.v011', 'GET /service-instances/1'],
			['subscription-cancel.v011', 'POST /service-instances/1/cancel'],
			['templates-list.v011', 'GET /service-templates'],
			['tiers-list.v011', 'GET /tiers'],
		],
	],
])('the stand-in of Servicebot %s', (version, replies) => {
	const bot = useStandIn(async () => fill(await startServicebot({ version, empty: true })));

	test.each(replies.map(([name, line, json]) => ({ name, line, json })))(
		'has the keys and types of $name',
		async ({ name, line, json }) => {
			const reply = await (await clientOf(bot()))(line, json);
			expect(shapeDifferences(await reply.json(), recorded(name))).toEqual([]);
		},
	);

	test('refunds all that is left for an amount of 0', async () => {
		const reply = await (await clientOf(bot()))('POST /invoices/1/refund', { amount: 0 });
		expect((await reply.json()).data).toMatchObject({ refunded: true, amount_refunded: 4900 });
	});

	test('answers 304 until the table changes, and 401 once the token is three hours old', async () => {
		const call = await clientOf(bot());
		const etag = (await call('GET /invoices')).headers.get('etag');
		const again = () =>
			call('GET /invoices', undefined, { 'if-none-match': etag, 'cache-control': 'private' });
		expect((await again()).status).toBe(304);
		bot().rewrite(bot().records.invoices.get(1));
		expect((await again()).status).toBe(200);
		bot().clock = () => Date.now() + 3 * 3_600_000;
		expect((await again()).status).toBe(401);
	});

	test('bills old charges again on a reactivation, and sends signed webhooks', async () => {
		const receiver = await serve(() => ({ body: 'OK' }));
		const call = await clientOf(bot());
		await call('POST /webhooks', { endpoint_url: receiver.url, async_lifecycle: false });
		await call('POST /service-instances/2/reactivate');
		await receiver.close();
		expect(bot().stripe.items).toHaveLength(2);
		expect(
			receiver.requests.map(({ json }) => [json.event_name, json.event_data.instance.status]),
		).toEqual([
			['pre_reactivate', 'cancelled'],
			['post_reactivate', 'cancelled'],
		]);
		expect(receiver.requests[0].headers).toMatchObject(signatureOf(receiver.requests[0].sent));
	});
});
