const { body } = require('../support/bodies');
const { host } = require('../support/host');
const { startBillaBear } = require('../support/stand-ins/billabear');
const { HTML, serve, useStandIn } = require('../support/stand-ins/server');
const { startServicebot } = require('../support/stand-ins/servicebot');

const billaBear = useStandIn(startBillaBear);
const servicebot = useStandIn(startServicebot);
const options = { lookUp: true, currency: 'EUR' };

describe('BillaBear', () => {
	const itemOf = (event, changes, credential) =>
		host('billaBearTrigger', { options }, { ...billaBear().credential, ...credential }).item(
			body('billabear', event, changes),
		);
	const others = (count) => Array.from({ length: count }, (_, index) => ({ id: `other-${index}` }));

	test("a payment gets its currency, time and name, and keeps the event's amount and email", async () => {
		expect(
			await itemOf('payment_received', {}, { baseUrl: ` ${billaBear().url}/api/v1/ ` }),
		).toMatchObject({
			occurredAt: '2026-06-18T09:30:00.000Z',
			summary: 'Payment of 7900 JPY received from Inês Duarte (ines.duarte@example.com)',
			customer: { name: 'Inês Duarte', reference: 'crm-88' },
			warnings: [],
		});
	});

	test("a subscription gets its price, interval and period end, and keeps the event's status", async () => {
		expect(await itemOf('subscription_created')).toMatchObject({
			subscription: {
				status: 'active',
				planId: 'plan-1',
				interval: 'month',
				periodEndsAt: '2026-07-18T09:30:00.000Z',
			},
			amount: { kind: 'price', decimal: '79.00', currency: 'EUR' },
		});
	});

	test("another plan's price is not used", async () => {
		expect(await itemOf('subscription_created', { 'subscription.plan_name': 'Old' })).toMatchObject(
			{
				amount: { value: null },
				customer: { name: 'Inês Duarte' },
				warnings: [expect.stringContaining('another plan')],
			},
		);
	});

	test.each([
		[999, 'JPY'],
		[1000, 'EUR'],
	])('a payment behind %d others has the currency %s', async (count, currency) => {
		billaBear().records.payments.unshift(...others(count));
		expect((await itemOf('payment_received')).amount.currency).toBe(currency);
		expect(billaBear().requests.filter(({ path }) => path.endsWith('/payment'))).toHaveLength(10);
	});

	test('a record that shows a moment late is waited for', async () => {
		billaBear().interruptions.push({ status: 404, body: [] });
		expect(await itemOf('customer_created')).toMatchObject({
			customer: { name: 'Inês Duarte' },
			warnings: [],
		});
	});

	test.each([
		['7', [7000], 0],
		['3600', [], 1],
	])('Retry-After: %s leads to the waits %j', async (seconds, waits, warnings) => {
		billaBear().interruptions.push({ status: 429, headers: { 'retry-after': seconds }, body: {} });
		expect((await itemOf('customer_created')).warnings).toHaveLength(warnings);
		expect(global.waits).toEqual(waits);
	});

	test.each(['../../admin', 'a?b=c', '..', 'a/b'])('the id %s is not looked up', async (id) => {
		expect((await itemOf('customer_created', { 'customer.id': id })).warnings).toEqual([
			expect.stringContaining('malformed'),
		]);
		expect(billaBear().requests).toEqual([]);
	});
});

describe('Servicebot', () => {
	const itemOf = (event) =>
		host('servicebotTrigger', { options }, servicebot().credential).item(body('servicebot', event));

	test('an event without references gets the email and name, and no more of the record', async () => {
		const item = await itemOf('pre_decommission');
		expect(item).toMatchObject({
			customer: { email: 'jonas.weber@example.com', name: 'Jonas Weber' },
			summary: expect.stringContaining('Jonas Weber'),
		});
		expect(JSON.stringify(item)).not.toMatch(/example-hash|9931/);
	});

	test('an event that has them asks nothing', async () => {
		await itemOf('post_decommission');
		expect(servicebot().requests).toEqual([]);
	});
});

describe.each([
	['billaBearTrigger', billaBear, body('billabear', 'customer_created'), /API Key/],
	['servicebotTrigger', servicebot, body('servicebot', 'pre_decommission'), /Admin Password/],
])('when the look-up of %s fails', (type, standIn, sent, wrongKey) => {
	test.each([
		['401', { status: 401, body: [] }, wrongKey, 1],
		['429', { status: 429, body: {} }, /429/, 3],
		['500', { status: 500, body: 'example-api-key example-admin-password' }, /500/, 3],
		['a web page', HTML, /Base URL/, 1],
	])('with %s, the event comes out with a warning', async (_, reply, warning, attempts) => {
		standIn().override = () => reply;
		const trigger = host(type, { options }, standIn().credential);
		const item = await trigger.item(sent);
		expect(item.warnings).toEqual([expect.stringMatching(warning)]);
		expect(standIn().requests).toHaveLength(attempts);
		expect(JSON.stringify([item, trigger.logged])).not.toMatch(/example-api-key|example-admin/);
	});

	test('with a redirect, the key does not follow it', async () => {
		const elsewhere = await serve(() => ({ body: {} }));
		standIn().override = () => ({ status: 307, headers: { location: elsewhere.url }, body: '' });
		const item = await host(type, { options }, standIn().credential).item(sent);
		await elsewhere.close();
		expect([item.warnings, elsewhere.requests]).toEqual([
			[expect.stringContaining('redirects')],
			[],
		]);
	});

	test('for want of API fields, the warning names them', async () => {
		expect((await host(type, { options }).item(sent)).warnings).toEqual([
			expect.stringContaining('Base URL'),
		]);
	});
});
