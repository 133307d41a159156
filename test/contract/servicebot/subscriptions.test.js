const { describeContract } = require('../support/installation');
const { servicebot } = require('./product');
const { setupOf } = require('./setup');

const PAID = { amount: { kind: 'payment', decimal: '49.00', currency: 'USD' } };

describeContract(servicebot, (installation) => {
	const { item, items, writeTest } = installation;
	const { addOrder, invoicesOf } = setupOf(installation);
	const on = (operation, { subscriptionId }, parameters) =>
		item(`subscription.${operation}`, { subscriptionId, ...parameters });

	test('Get gives each subscription as Get Many does', async () => {
		const listed = await items('subscription.getAll', { limit: 3 });
		const got = await Promise.all(listed.map(({ id }) => on('get', { subscriptionId: id })));
		expect(got.map(({ summary }) => summary)).toEqual(listed.map(({ summary }) => summary));
	});

	writeTest('a new subscription has its customer, its plan and its price', async () => {
		const { customerId, subscriptionId, email, planName } = await addOrder();
		expect(await items('subscription.getAll', { filters: { customerId } })).toMatchObject([
			{
				id: subscriptionId,
				customer: { id: customerId, email },
				subscription: { status: 'active', planName, interval: 'month', intervalCount: 1 },
				amount: { decimal: '49.00', currency: 'USD' },
				warnings: [],
			},
		]);
		const plans = await items('plan.getAll', { returnAll: true });
		expect(plans.filter(({ subscription }) => subscription.planName === planName)).toMatchObject([
			{ amount: { decimal: '49.00', currency: 'USD' } },
		]);
	});

	writeTest('Approve charges the first period, and leaves a waiting charge for later', async () => {
		const order = await addOrder({ isApproved: false });
		await on('addCharge', order, { amount: 15, description: 'Setup' });
		expect(await on('approve', order)).toMatchObject({
			subscription: { status: 'active' },
			details: { outcome: 'written', chargedNow: '49.00', billedLater: '15.00' },
			warnings: [],
		});
		expect(await invoicesOf(order, 1)).toMatchObject([PAID]);
	});

	writeTest('Cancel ends an order that awaits approval', async () => {
		expect(await on('cancel', await addOrder({ isApproved: false }))).toMatchObject({
			subscription: { status: 'cancelled' },
			details: { outcome: 'written' },
		});
	});

	writeTest('0.9 cancels at once and charges for a restart, and 0.11 does neither', async () => {
		const order = await addOrder();
		await invoicesOf(order, 1);
		const [status, chargedNow, invoices] = order.hasTiers
			? ['cancelling', '0.00', [PAID]]
			: ['cancelled', '49.00', [PAID, PAID]];
		expect((await on('cancel', order)).subscription.status).toBe(status);
		expect(await on('reactivate', order)).toMatchObject({
			subscription: { status: 'active' },
			details: { outcome: 'written', chargedNow },
		});
		expect(await invoicesOf(order, invoices.length)).toMatchObject(invoices);
	});

	writeTest('a restart charges the card, and gives Stripe an old charge again', async () => {
		const order = await addOrder();
		const { customerId } = order;
		await invoicesOf(order, 1);
		await on('addCharge', order, { amount: 15, description: 'Setup', options: { bill: true } });
		await item('customer.suspend', { customerId, options: { allowCancellations: true } });
		await item('customer.unsuspend', { customerId });
		expect(await on('reactivate', order, { options: { allowOldCharges: true } })).toMatchObject({
			details: { outcome: 'written', chargedNow: '49.00', billedLater: '15.00' },
			warnings: [],
		});
		expect((await invoicesOf(order, 2))[0].details.paid).toBe(true);
	});

	writeTest('Add Charge reaches Stripe only with Bill With Next Invoice', async () => {
		const order = await addOrder();
		for (const bill of [false, true]) {
			const parameters = { amount: '12.50', description: 'Extra storage', options: { bill } };
			const { details, raw } = await on('addCharge', order, parameters);
			const charge = raw.references.charge_items.find(({ id }) => String(id) === details.chargeId);
			expect(charge).toMatchObject({
				amount: 1250,
				approved: bill,
				item_id: bill ? expect.stringMatching(/^ii_/) : null,
			});
		}
	});
});
