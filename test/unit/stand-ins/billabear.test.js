const { shapeDifferences } = require('../../support/shape-differences');
const { startBillaBear } = require('../../../dev/stand-ins/billabear');
const { serve } = require('../../../dev/stand-ins/server');
const { useStandIn } = require('../../support/use-stand-in');

const recorded = (name) => require(`../../fixtures/replies/billabear/${name}.json`);

describe.each(['release', 'main'])("the stand-in of BillaBear's %s", (version) => {
	const bear = useStandIn(() => startBillaBear({ version, empty: true }));
	const suffix = version === 'main' ? '.main' : '';
	const call = (path, json) =>
		fetch(`${bear().url}/api/v1${path}`, {
			method: json ? 'POST' : 'GET',
			headers: { 'x-api-key': bear().credential.apiKey },
			body: json && JSON.stringify(json),
		});
	const read = async (path, json) => (await call(path, json)).json();

	test('has the keys and types of the real replies', async () => {
		expect(await read('/payment')).toEqual(recorded('list_empty'));
		const { customer } = bear().subscribe();
		bear().refund(bear().records.payments.all()[0], { amount: 100 });
		const paths = {
			[`subscription_list${suffix}`]: '/subscription',
			[`invoice_list${suffix}`]: `/customer/${customer.id}/invoices`,
			[`plan_list${suffix}`]: '/subscription/plans',
			...(suffix
				? { 'customer_list.main': '/customer' }
				: {
						customer_get: `/customer/${customer.id}`,
						payment_list_page2: '/payment',
						refund_list: '/refund',
						product_list: '/product',
					}),
		};
		for (const [name, path] of Object.entries(paths)) {
			expect(shapeDifferences(await read(path), recorded(name), name)).toEqual([]);
		}
	});

	test('has those of a standalone trial, and of a checkout', async () => {
		const { id, plan } = bear().startTrial();
		const trial = recorded(`subscription_list${suffix}`).data[1];
		expect(shapeDifferences(await read(`/subscription/${id}`), trial)).toEqual([]);
		const subscriptions = [{ plan: plan.id, price: plan.prices[0].id }];
		const checkout = await read('/checkout', { brand: 'default', permanent: true, subscriptions });
		expect(shapeDifferences(checkout, recorded('checkout_create.201'))).toEqual([]);
	});

	test('only compares last_key, and lets a bad record spoil just its page', async () => {
		const ids = [...'135'].map((digit) => `${digit}0000000-0000-4000-8000-000000000000`);
		for (const id of ids.toReversed()) bear().addCustomer({ id });
		bear().records.customers.get(ids[0]).email = null;
		expect((await call('/customer')).status).toBe(500);
		expect(await read(`/customer?limit=1&last_key=${ids[0].replace('1', '2')}`)).toMatchObject({
			data: [{ id: ids[1] }],
			has_more: true,
		});
	});

	test('charges a paid invoice again, and sends the webhook without a Content-Type', async () => {
		const receiver = await serve(() => ({ body: 'OK' }));
		bear().endpoints.push(receiver.url);
		await call(`/invoice/${bear().addInvoice({ paid: true }).id}/charge`, {});
		await receiver.close();
		const [{ id }] = bear().records.payments.all();
		expect(receiver.requests).toMatchObject([{ json: { type: 'payment_received', id } }]);
		expect(receiver.requests[0].headers).not.toHaveProperty('content-type');
	});

	test.each([
		['before', 0],
		['after', 1],
	])('can fail a write %s acting on it', async (when, refunds) => {
		bear().fail({ method: 'POST', when });
		const reply = await call(`/payment/${bear().addPayment().id}/refund`, { amount: 1 });
		expect([reply.status, bear().writes.length, bear().records.refunds.size]).toEqual([
			500,
			1,
			refunds,
		]);
	});
});
